//! Parses the Markdown in schemas, link types and version histories, and then follows its links.
//!
//! A *link type* is a kind of link that one event may have to another, and has a description. Each
//! piece of Markdown is a *passage*, and the JSON value that has it is its *holder*. The work has
//! two steps. Parsing is done in parallel, and its result is kept until the file changes. Links
//! depend on the rest of the project, so they are followed anew for each catalog.

use std::sync::Arc;

use rayon::prelude::*;

use super::link::Origin;
use super::linker::Linker;
use crate::finding::{Code, Finding};
use crate::markdown::{Markup, Placement};
use crate::model::{Catalog, Definition, Library, Prose};
use crate::schema::{DESCRIPTION, FORM, HashedAs, Identity, Schema, VALUE_DESCRIPTIONS};
use crate::source::{Digest, Memo, digest_of};

/// These are all the passages of a catalog, before their links are followed.
pub(crate) struct Passages<'a> {
    sections: Vec<(Section<'a>, Arc<ParsedSection>)>,
}

/// This is a part of one file whose passages are parsed, and cached, together.
#[derive(Clone, Copy)]
enum Section<'a> {
    /// The section is this schema, with all the schemas inside it.
    Schema(Schema<'a>),
    /// The section is this definition's link types and history, which are in its schema's file.
    Definition(Definition<'a>),
}

#[derive(Default)]
struct ParsedSection {
    /// Each passage is paired with the identity of its holder. Its links have not been followed
    /// yet.
    passages: Vec<(Identity, Arc<Prose>)>,
    /// This is true if [`needs_linking`] is true of some passage.
    needs_linking: bool,
    findings: Vec<Finding>,
}

/// `Schema::derive` caches one result of each Rust type for a schema. The section of a definition
/// is cached with the definition's schema, which may be a section too, so it needs a type of its
/// own.
struct ParsedDefinition(Arc<ParsedSection>);

/// This finds a parsed passage by the digest of its text. The versions of a type repeat most of
/// their text, so parsing each text only once saves much of the time that loading takes.
type ProseByText = Memo<Digest, Arc<Prose>>;

impl<'a> Passages<'a> {
    pub(crate) fn parse(catalog: &'a Catalog) -> Self {
        let schemas = catalog.schemas.starts().into_iter().map(Section::Schema);
        let definitions = catalog.definitions().map(Section::Definition);
        let sections: Vec<_> = schemas.chain(definitions).collect();

        let by_text = ProseByText::new();
        let parsed =
            sections.into_par_iter().map(|section| (section, section.parse_cached(&by_text)));
        Passages { sections: parsed.collect() }
    }

    /// Adds the passages to `library`, and follows their links.
    pub(super) fn collect(
        self,
        catalog: &Catalog,
        linker: &mut Linker,
        library: &mut Library,
        findings: &mut Vec<Finding>,
    ) {
        let count = self.sections.iter().map(|(_, parsed)| parsed.passages.len()).sum();
        library.passages.reserve(count);

        for (section, parsed) in self.sections {
            findings.extend_from_slice(&parsed.findings);
            library.passages.extend(parsed.passages.iter().cloned());
            if !parsed.needs_linking {
                continue;
            }

            // `holders` would only repeat `parsed.findings`, so its findings are discarded.
            let holders = section.holders(&mut Vec::new());
            for holder in holders {
                if let Some(prose) = library.passages.get_mut(&holder.identity())
                    && needs_linking(&prose.markup)
                {
                    let markup = prose.markup.clone();
                    *prose = Arc::new(link_passage(holder, markup, catalog, linker, findings));
                }
            }
        }
    }
}

/// Returns whether the linker has anything to do for `markup`: a link to follow, or a diagram to
/// report.
fn needs_linking(markup: &Markup) -> bool {
    !markup.references.is_empty() || !markup.undrawn_diagrams.is_empty()
}

fn link_passage(
    holder: Schema,
    markup: Arc<Markup>,
    catalog: &Catalog,
    linker: &mut Linker,
    findings: &mut Vec<Finding>,
) -> Prose {
    // A document may be assembled from several files. Paths start at the one that has the passage.
    let document = holder.source();
    let file = document.origin_of(holder.value).document.path();
    let owner = catalog.owner(holder).map(|definition| definition.id.of);

    linker.link(Origin::Definition { file, owner }, markup, |url, fault| {
        findings.push(document.mark_within(holder.value, url, fault));
    })
}

impl<'a> Section<'a> {
    /// Parses the section, unless that has been done since its file last changed.
    ///
    /// `by_text` only saves work and never changes the result, so it is no part of the cache's key.
    fn parse_cached(self, by_text: &ProseByText) -> Arc<ParsedSection> {
        match self {
            Section::Schema(schema) => {
                let input = HashedAs { value: by_text, key: () };
                schema.derive(input, |schema, input| Section::Schema(schema).parse(input.value))
            }
            Section::Definition(definition) => {
                // The file decides where its link types and its history are. But the same file may
                // later be read in a format that has neither, so the key has how many there are of
                // each.
                let data = definition.data();
                let counts = (data.links.len(), data.history.len());
                let input = HashedAs { value: (self, by_text), key: counts };

                let cached = definition.schema().derive(input, |_, input| {
                    let (section, by_text) = input.value;
                    ParsedDefinition(Arc::new(section.parse(by_text)))
                });
                let ParsedDefinition(parsed) = &*cached;
                parsed.clone()
            }
        }
    }

    fn parse(self, by_text: &ProseByText) -> ParsedSection {
        let mut parsed = ParsedSection::default();
        for holder in self.holders(&mut parsed.findings) {
            let Some(text) = holder.source().scalar_text(holder.value) else { continue };
            let prose = by_text.get_or_insert_with(digest_of(&text), || {
                let markup = Arc::new(Markup::parse(&text, Placement::Passage));
                Arc::new(Prose { markup, destinations: Vec::new() })
            });

            parsed.needs_linking |= needs_linking(&prose.markup);
            parsed.passages.push((holder.identity(), prose));
        }
        parsed
    }

    /// Returns the values that should be Markdown, and reports each description that is not text.
    fn holders(self, findings: &mut Vec<Finding>) -> Vec<Schema<'a>> {
        match self {
            Section::Schema(start) => holders_in_schema(start, findings),
            Section::Definition(definition) => holders_in_definition(definition),
        }
    }
}

fn holders_in_schema<'a>(start: Schema<'a>, findings: &mut Vec<Finding>) -> Vec<Schema<'a>> {
    let mut holders = Vec::new();
    start.walk(&mut |schema| {
        for (key, value) in schema.value.as_object().into_iter().flatten() {
            if !DESCRIPTION.contains(&key.as_str()) && !FORM.contains(&key.as_str()) {
                continue;
            }

            let holder = schema.with(value);
            if value.is_array() || value.is_object() {
                let message = format!("`{key}` must be text");
                let hint = "put quotes around text that contains `: `, or begins with `[` or `{`";
                findings
                    .push(holder.mark(Finding::new(Code::InvalidDefinition, message).help(hint)));
            }
            holders.push(holder);
        }

        // The values of an `enum` may be described in a mapping or in a list.
        for key in VALUE_DESCRIPTIONS {
            holders.extend(schema.entries(key).map(|(_, holder)| holder));
            holders.extend(schema.list(key));
        }
    });
    holders
}

fn holders_in_definition(definition: Definition<'_>) -> Vec<Schema<'_>> {
    let data = definition.data();
    let of_links = data.links.iter().map(|link| &link.description);
    let of_history = data.history.iter().flat_map(|entry| [&entry.changes, &entry.introduced_in]);

    let locations = of_links.chain(of_history).flatten();
    locations.map(|location| definition.catalog.schemas.at(location)).collect()
}
