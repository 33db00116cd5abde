//! The prose of a project, the guides and files that it links to, and where each link leads.

use std::collections::{BTreeMap, HashMap};
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use super::{DefinitionId, Topic, TypeId};
use rustc_hash::FxHashMap;

use crate::markdown::Markup;
use crate::schema::{Identity, Schema};
use crate::source::{Part, SourcePath};

#[derive(Debug, Default)]
pub(crate) struct Library {
    /// By the value that holds the Markdown.
    pub(crate) passages: FxHashMap<Identity, Arc<Prose>>,
    /// By the value that holds an example's URL.
    pub(crate) examples: HashMap<Identity, Destination>,
    /// By what a note is about, and the URL in it.
    pub(crate) note_links: HashMap<(Topic, String), Destination>,
    /// Those that the configuration lists come first, in its order.
    pub(crate) guides: Vec<Guide>,
    pub(crate) attachments: Vec<Attachment>,
    /// The example files that were found for each definition.
    pub(crate) samples: BTreeMap<DefinitionId, Vec<Sample>>,
    pub(crate) title: String,
    pub(crate) description: Prose,
    /// An attachment.
    pub(crate) logo: Option<usize>,
}

impl Library {
    /// Where the example whose URL is in `holder` is.
    pub(crate) fn example(&self, holder: Schema) -> &Destination {
        self.examples.get(&holder.identity()).unwrap_or(&Destination::Nowhere)
    }

    pub(crate) fn prose(&self, holder: Schema) -> Option<&Prose> {
        self.prose_in(holder.value)
    }

    /// The first sentence of the Markdown in `holder`, as plain text.
    pub(crate) fn summary_of(&self, holder: Option<&Part>) -> String {
        let prose = holder.and_then(|holder| self.prose_in(holder.value()));
        prose.map(|prose| prose.markup.summary()).unwrap_or_default()
    }

    /// The Markdown in `holder`, as plain text.
    pub(crate) fn text_in(&self, holder: &serde_json::Value) -> String {
        self.prose_in(holder).map(|prose| prose.markup.text()).unwrap_or_default()
    }

    pub(crate) fn prose_in(&self, holder: &serde_json::Value) -> Option<&Prose> {
        self.passages.get(&Identity::of(holder)).map(Arc::as_ref)
    }
}

/// Markdown whose links have been followed.
#[derive(Debug, Default)]
pub(crate) struct Prose {
    pub(crate) markup: Arc<Markup>,
    /// One for each of the markup's references.
    pub(crate) destinations: Vec<Destination>,
}

/// Equal texts nearly always share their markup, so this tells passages that look alike without reading them.
impl Hash for Prose {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        (Arc::as_ptr(&self.markup), &self.destinations).hash(hasher);
    }
}

#[derive(Clone, Debug, PartialEq, Hash)]
pub(crate) enum Destination {
    /// A URL with a harmless scheme.
    External(String),
    Type(TypeId, Option<String>),
    Definition(DefinitionId),
    Schema(DefinitionId),
    Guide(usize, Option<String>),
    Attachment(usize),
    /// The page of a module, or of the application.
    Topic(Topic),
    /// A file or folder of the project that the site does not carry.
    Source(SourcePath),
    /// A path below the repository's web address, such as `tree/v2`.
    Repository(String),
    Nowhere,
}

#[derive(Debug)]
pub(crate) struct Guide {
    pub(crate) path: SourcePath,
    /// Its path among the guides, without an extension.
    pub(crate) slug: String,
    pub(crate) title: String,
    pub(crate) prose: Prose,
}

/// An image, example or other file that the site carries because something links to it.
#[derive(Debug)]
pub(crate) struct Attachment {
    pub(crate) path: SourcePath,
    /// Its path among the attachments.
    pub(crate) slug: String,
    pub(crate) content: Vec<u8>,
}

/// An example file that no definition lists, and that fits its type.
#[derive(Debug)]
pub(crate) struct Sample {
    pub(crate) path: SourcePath,
    /// Its path among the attachments.
    pub(crate) slug: String,
    /// With the files that it pulls in.
    pub(crate) value: serde_json::Value,
}

impl Attachment {
    pub(crate) fn text(&self) -> Option<&str> {
        std::str::from_utf8(&self.content).ok()
    }
}
