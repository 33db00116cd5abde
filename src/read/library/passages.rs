//! The Markdown in schemas, link types and histories.

use std::sync::Arc;

use rayon::prelude::*;

use super::resolve::{Linker, Origin};
use crate::finding::{Code, Finding};
use crate::markdown::{Markup, Placement};
use crate::model::{Catalog, Definition, Library, Prose};
use crate::schema::{DESCRIPTION, FORM, HashedAs, Identity, Location, Schema, VALUE_DESCRIPTIONS};
use crate::source::{Digest, Memo, digest_of};

/// A part of one document that has Markdown in it.
#[derive(Clone, Copy)]
enum Section<'a> {
    /// With the schemas inside it.
    Schema(Schema<'a>),
    /// Its link types and its history, which are in the file of its schema.
    Definition(Definition<'a>),
}

/// The passages of one section, before their links are followed.
#[derive(Default)]
struct Parsed {
    passages: Vec<(Identity, Arc<Prose>)>,
    needs_linking: bool,
    faults: Vec<Finding>,
}

/// A definition and its schema are the same value, so their results must differ in type.
struct OfDefinition(Arc<Parsed>);

/// Versions of a type repeat most of their text, which is parsed once.
type ByText = Memo<Digest, Arc<Prose>>;

/// All the passages of a catalog, before their links are followed.
pub(crate) struct Passages<'a>(Vec<(Section<'a>, Arc<Parsed>)>);

impl<'a> Passages<'a> {
    pub(crate) fn parse(catalog: &'a Catalog) -> Self {
        let schemas = catalog.schemas.starts().into_iter().map(Section::Schema);
        let sections: Vec<_> =
            schemas.chain(catalog.definitions().map(Section::Definition)).collect();
        let by_text = ByText::new();
        Passages(
            sections.into_par_iter().map(|section| (section, section.parsed(&by_text))).collect(),
        )
    }
}

pub(super) fn collect<'a>(
    Passages(sections): Passages<'a>,
    catalog: &'a Catalog,
    linker: &mut Linker<'a>,
    library: &mut Library,
    findings: &mut Vec<Finding>,
) {
    library.passages.reserve(sections.iter().map(|(_, parsed)| parsed.passages.len()).sum());
    for (section, parsed) in sections {
        findings.extend_from_slice(&parsed.faults);
        library.passages.extend(parsed.passages.iter().cloned());
        if parsed.needs_linking {
            for value in section.values(&mut Vec::new()) {
                link(value, catalog, linker, library, findings);
            }
        }
    }
}

fn needs_linking(markup: &Markup) -> bool {
    !(markup.references.is_empty() && markup.undrawn_diagrams.is_empty())
}

fn link<'a>(
    held: Schema<'a>,
    catalog: &'a Catalog,
    linker: &mut Linker<'a>,
    library: &mut Library,
    findings: &mut Vec<Finding>,
) {
    let prose = library.passages.get_mut(&held.identity());
    let Some(prose) = prose.filter(|prose| needs_linking(&prose.markup)) else { return };
    let owner = catalog.owner(held).map(|owner| owner.id.of);
    let origin = Origin::Definition(held.source().origin_of(held.value).document.path(), owner);
    *prose = Arc::new(linker.link(origin, prose.markup.clone(), &mut |url, fault| {
        findings.push(held.source().mark_within(held.value, url, fault));
    }));
}

impl<'a> Section<'a> {
    fn parsed(self, by_text: &ByText) -> Arc<Parsed> {
        match self {
            Section::Schema(schema) => {
                let input = HashedAs { value: by_text, key: () };
                schema.derive(input, |schema, by_text| Section::Schema(schema).parse(by_text.value))
            }
            Section::Definition(definition) => {
                // The file says where they are, unless it is read in a dialect that has none.
                let counts = (definition.data().links.len(), definition.data().history.len());
                let input = HashedAs { value: (self, by_text), key: counts };
                let parsed = definition.schema().derive(input, |_, input| {
                    let (section, by_text) = input.value;
                    OfDefinition(Arc::new(section.parse(by_text)))
                });
                parsed.0.clone()
            }
        }
    }

    fn parse(self, by_text: &ByText) -> Parsed {
        let mut parsed = Parsed::default();
        for held in self.values(&mut parsed.faults) {
            let Some(text) = held.source().scalar_text(held.value) else { continue };
            let prose = by_text.get_or_insert_with(digest_of(&text), || {
                let markup = Arc::new(Markup::parse(&text, Placement::Passage));
                Arc::new(Prose { markup, destinations: Vec::new() })
            });
            parsed.needs_linking |= needs_linking(&prose.markup);
            parsed.passages.push((held.identity(), prose));
        }
        parsed
    }

    /// The values that should be Markdown. Each that is not text gets a finding.
    fn values(self, findings: &mut Vec<Finding>) -> Vec<Schema<'a>> {
        match self {
            Section::Schema(start) => values_in(start, findings),
            Section::Definition(definition) => {
                locations(definition).map(|at| definition.catalog.schemas.at(at)).collect()
            }
        }
    }
}

fn locations(definition: Definition<'_>) -> impl Iterator<Item = &Location> {
    let data = definition.data();
    let of_links = data.links.iter().map(|link| &link.description);
    let of_history = data.history.iter().flat_map(|entry| [&entry.changes, &entry.introduced_in]);
    of_links.chain(of_history).flatten()
}

fn values_in<'a>(start: Schema<'a>, findings: &mut Vec<Finding>) -> Vec<Schema<'a>> {
    let mut values = Vec::new();
    start.walk(&mut |schema| {
        for (key, value) in schema.value.as_object().into_iter().flatten() {
            if !(DESCRIPTION.contains(&key.as_str()) || FORM.contains(&key.as_str())) {
                continue;
            }
            if value.is_array() || value.is_object() {
                let finding =
                    Finding::new(Code::InvalidDefinition, format!("`{key}` must be text")).help(
                        "put quotes around text that contains `: `, or begins with `[` or `{`",
                    );
                findings.push(schema.with(value).mark(finding));
            }
            values.push(schema.with(value));
        }
        for key in VALUE_DESCRIPTIONS {
            values.extend(schema.entries(key).map(|(_, words)| words).chain(schema.list(key)));
        }
    });
    values
}
