//! This file has the [`Library`], which holds a project's prose and the files that it links to.
//!
//! *Prose* is Markdown that has been parsed, and whose links have been followed. It comes from the
//! descriptions in schemas and from *guides*, which are Markdown files that get a page of their
//! own. The library records what each link leads to, and each page turns that into a relative URL.

use std::collections::{BTreeMap, HashMap};
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use rustc_hash::FxHashMap;
use serde_json::Value;

use super::{DefinitionId, Topic, TypeId};
use crate::markdown::Markup;
use crate::schema::{Identity, Schema};
use crate::source::{Part, SourcePath};

/// This holds the prose, the guides and the linked files of a project.
///
/// Prose is looked up by its *holder*, which is the JSON string that has the Markdown. It is the
/// holder's place in its document that counts, because equal text may link elsewhere from another
/// folder.
#[derive(Debug, Default)]
pub(crate) struct Library {
    /// This maps each holder of Markdown to its prose.
    pub(crate) passages: FxHashMap<Identity, Arc<Prose>>,
    /// This maps each holder of an example's URL to what the URL leads to.
    pub(crate) examples: HashMap<Identity, Destination>,
    /// This maps a type, a module or the application, together with a URL in its notes, to what the
    /// URL leads to.
    pub(crate) note_links: HashMap<(Topic, String), Destination>,
    /// The guides that the configuration lists come first, in its order.
    pub(crate) guides: Vec<Guide>,
    pub(crate) attachments: Vec<Attachment>,
    /// These are the example files that were found for each definition.
    pub(crate) samples: BTreeMap<DefinitionId, Vec<Sample>>,
    /// This is the title of the site.
    pub(crate) title: String,
    /// This is the description of the site.
    pub(crate) description: Prose,
    /// This is the index of the site's logo in `attachments`.
    pub(crate) logo: Option<usize>,
}

impl Library {
    /// Returns the prose that was made from the Markdown in `holder`.
    pub(crate) fn prose(&self, holder: Schema) -> Option<&Prose> {
        self.prose_in(holder.value)
    }

    /// Returns the prose of `holder`, which must be borrowed from its parsed document. Prose is
    /// found by the value's address, so a clone finds nothing.
    pub(crate) fn prose_in(&self, holder: &Value) -> Option<&Prose> {
        self.passages.get(&Identity::of(holder)).map(Arc::as_ref)
    }

    /// Returns the first sentence of the Markdown in `holder` as plain text, or else an empty
    /// string.
    pub(crate) fn summary_of(&self, holder: Option<&Part>) -> String {
        let prose = holder.and_then(|holder| self.prose_in(holder.value()));
        prose.map(|prose| prose.markup.summary()).unwrap_or_default()
    }

    /// Returns all the Markdown in `holder` as plain text, or else an empty string.
    pub(crate) fn text_in(&self, holder: &Value) -> String {
        self.prose_in(holder).map(|prose| prose.markup.text()).unwrap_or_default()
    }

    /// Returns what the URL of an example leads to. `holder` is the value that has the URL.
    pub(crate) fn example(&self, holder: Schema) -> &Destination {
        self.examples.get(&holder.identity()).unwrap_or(&Destination::Nowhere)
    }
}

/// This is parsed Markdown whose links have been followed.
#[derive(Debug, Default)]
pub(crate) struct Prose {
    pub(crate) markup: Arc<Markup>,
    /// This has an entry for each link and image of the markup.
    pub(crate) destinations: Vec<Destination>,
}

/// Equal texts nearly always share one `Markup`. Hashing its address therefore finds the passages
/// that look alike without reading them.
impl Hash for Prose {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        Arc::as_ptr(&self.markup).hash(hasher);
        self.destinations.hash(hasher);
    }
}

/// This is what a link leads to.
#[derive(Clone, Debug, PartialEq, Hash)]
pub(crate) enum Destination {
    /// The link leaves the site, by a URL whose scheme is harmless.
    External(String),
    /// The link leads to the page of a type, and perhaps to an anchor there.
    Type(TypeId, Option<String>),
    /// The link leads to the page of one version.
    Definition(DefinitionId),
    /// The link leads to the published schema of one version.
    Schema(DefinitionId),
    /// The link leads to the guide at this index in [`Library::guides`], and perhaps to an anchor
    /// there.
    Guide(usize, Option<String>),
    /// The link leads to the file at this index in [`Library::attachments`].
    Attachment(usize),
    /// The link leads to the page of a module, or of the application.
    Topic(Topic),
    /// The link leads to a file or a folder of the project that the site does not carry.
    Source(SourcePath),
    /// The link leads to a path below the repository's web address, such as `tree/v2`.
    Repository(String),
    /// The link is broken or unsafe, so only its text is shown.
    Nowhere,
}

/// This is a Markdown file that has a page in the site.
#[derive(Debug)]
pub(crate) struct Guide {
    pub(crate) path: SourcePath,
    /// This is the guide's path among the site's guides, without an extension.
    pub(crate) slug: String,
    pub(crate) title: String,
    pub(crate) prose: Prose,
}

/// This is an image, an example or another file that the site carries because something links to
/// it.
#[derive(Debug)]
pub(crate) struct Attachment {
    pub(crate) path: SourcePath,
    /// This is the file's path among the site's attachments.
    pub(crate) slug: String,
    pub(crate) content: Vec<u8>,
}

impl Attachment {
    /// Returns the content, if it is UTF-8.
    pub(crate) fn text(&self) -> Option<&str> {
        std::str::from_utf8(&self.content).ok()
    }
}

/// This is an example file that no definition lists. It was found in the project, and fits its
/// type.
#[derive(Debug)]
pub(crate) struct Sample {
    pub(crate) path: SourcePath,
    /// This is the file's path among the site's attachments.
    pub(crate) slug: String,
    /// This is the example, with the files that it includes written into it.
    pub(crate) value: Value,
}
