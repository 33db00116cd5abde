//! A Markdown file for each type, and an index, to be read on GitHub.

use std::collections::HashSet;

use rayon::prelude::*;
use serde::Serialize;
use serde_json::json;
use tera::Context;

use crate::config::{MarkdownOptions, WebUrl};
use crate::diagram::notation;
use crate::finding::Finding;
use crate::markdown::{encode_url, heading_anchor, plain, relink};
use crate::model::{
    Definition, Destination, Envelope, Fact, Incoming, Label, Link, Row, Section, Topic, Type, View,
};
use crate::output::Files;
use crate::schema::{Location, Schema, Shape};
use crate::source::number::Portable;
use crate::source::{GENERATED, SourcePath};
use crate::theme::Theme;

const INDEX: &str = "README.md";

pub(super) struct Writer<'a> {
    pub(super) view: View<'a>,
    pub(super) options: &'a MarkdownOptions,
    pub(super) repository: Option<&'a WebUrl>,
    /// The way from the files to the project's root.
    pub(super) to_root: String,
}

/// The links that may target any event. Every event's page has them.
struct OpenLinks<'a> {
    listed: Vec<(Definition<'a>, &'a Link)>,
    /// The link types that have too many sources to list, each with their number.
    crowds: Vec<(&'a str, usize)>,
    events: usize,
}

impl<'a> OpenLinks<'a> {
    fn of(view: View<'a>) -> Self {
        const MOST_LISTED: usize = 60;
        let (listed, crowds): (Vec<_>, Vec<_>) = view
            .any_type_links()
            .into_iter()
            .partition(|(_, sources)| sources.len() <= MOST_LISTED);
        OpenLinks {
            listed: listed.into_iter().flat_map(|(_, sources)| sources).collect(),
            crowds: crowds.into_iter().map(|(name, sources)| (name, sources.len())).collect(),
            events: view.definitions().count(),
        }
    }
}

#[derive(Serialize)]
struct TypeLink<'a> {
    name: &'a str,
    abbreviation: Option<&'a str>,
    url: String,
}

#[derive(Serialize)]
struct Field<'a> {
    /// `data` in an event's payload, `meta` or `links` in the rest of its envelope, and else empty.
    section: &'a str,
    heading: String,
    /// How many `#` its heading has.
    level: usize,
    #[serde(rename = "type")]
    type_name: String,
    reference: Option<TypeLink<'a>>,
    /// None for what is not a field.
    required: Option<bool>,
    flags: Vec<&'static str>,
    form: String,
    facts: Vec<Fact>,
    description: String,
}

fn file(ty: Type) -> String {
    file_of(ty.slug())
}

fn file_of(slug: &str) -> String {
    if slug.eq_ignore_ascii_case("README") {
        format!("{slug}.type.md")
    } else {
        format!("{slug}.md")
    }
}

impl<'a> Writer<'a> {
    fn definition(&self, ty: Type<'a>) -> Option<Definition<'a>> {
        self.view.definition(ty).or((!ty.is_main()).then(|| ty.latest()))
    }

    fn link(&self, ty: Type<'a>) -> TypeLink<'a> {
        let url =
            if self.definition(ty).is_some() { encode_url(&file(ty)) } else { INDEX.to_owned() };
        TypeLink { name: ty.label(), abbreviation: ty.abbreviation(), url }
    }

    fn url(&self, destination: &Destination) -> Option<String> {
        let (catalog, library) = (self.view.catalog, &self.view.catalog.library);
        let source = |path: &SourcePath| encode_url(&format!("{}{}", self.to_root, path.as_str()));
        let at = |anchor: &Option<String>| {
            anchor.as_ref().map(|anchor| format!("#{}", encode_url(anchor))).unwrap_or_default()
        };
        Some(match destination {
            Destination::External(url) => {
                url.replace([' ', '<', '>'], "%20").replace('(', "%28").replace(')', "%29")
            }
            Destination::Type(id, anchor) => {
                self.link(catalog.get(*id)).url
                    + &at(&anchor
                        .as_ref()
                        .map(|own| heading_anchor(own.trim_start_matches("link-"))))
            }
            Destination::Definition(id) | Destination::Schema(id) => {
                self.link(catalog.get(id.of)).url
            }
            Destination::Guide(index, anchor) => source(&library.guides[*index].path) + &at(anchor),
            Destination::Attachment(index) => source(&library.attachments[*index].path),
            Destination::Source(path) => source(path),
            Destination::Topic(_) => INDEX.to_owned(),
            Destination::Repository(inside) => {
                self.repository.map_or("../../../", |url| &url.0).to_owned() + inside
            }
            Destination::Nowhere => return None,
        })
    }

    fn prose(&self, held: Option<&serde_json::Value>) -> String {
        let Some((held, prose)) =
            held.and_then(|held| Some((held, self.view.catalog.library.prose_in(held)?)))
        else {
            return String::new();
        };
        let text = held.as_str().map_or_else(|| held.to_string(), str::to_owned);
        relink(text.trim(), &prose.markup, |index| self.url(&prose.destinations[index]))
    }

    fn prose_at(&self, location: &Option<Location>) -> String {
        self.prose(location.as_ref().map(|at| self.view.catalog.schemas.at(at).value))
    }

    fn field(&self, definition: Definition<'a>, row: &Row<'a>, section: &'a str) -> Field<'a> {
        let words = |find: fn(&Shape<'a>) -> Option<Schema<'a>>| {
            self.prose(row.layers.iter().find_map(find).map(|held| held.value))
        };
        let mut facts = row.facts(definition);
        for layer in &row.layers {
            let described =
                layer.values().into_iter().flatten().filter_map(|value| {
                    Some((value, layer.value_description(value)?.value.as_str()?))
                });
            facts.extend(
                described.map(|(value, text)| Fact::words(&crate::model::literal(value), text)),
            );
        }
        Field {
            section,
            heading: row.role_name().map_or_else(
                || row.path.clone(),
                |role| format!("{} {role} {}", row.path, row.name()).trim().to_owned(),
            ),
            level: (row.depth + if section.is_empty() { 2 } else { 1 }).min(6),
            type_name: row.type_name(),
            reference: row.refers_to(definition).map(|other| self.link(other.of())),
            required: matches!(row.label, Label::Field(_)).then_some(row.required),
            flags: row.flags(),
            form: words(Shape::form),
            facts,
            description: if row.label == Label::Root {
                String::new()
            } else {
                words(Shape::description)
            },
        }
    }

    fn page(&self, definition: Definition<'a>, open: &OpenLinks<'a>) -> Context {
        let (ty, catalog) = (definition.of(), self.view.catalog);
        let rows = definition.field_rows();
        let mut fields = Vec::new();
        for branch in rows.get(1..).unwrap_or_default().chunk_by(|_, next| next.depth > 1) {
            // The usual envelope's fields each have a section, which stands for their own rows.
            let is_usual = definition.envelope() == Envelope::usual().as_ref();
            let (section, inside) = match (branch[0].label, definition.section(branch[0].name())) {
                (Label::Field(name), Section::Payload | Section::Common(_)) if is_usual => {
                    (name, &branch[1..])
                }
                (Label::Field(_), Section::Payload) => ("data", branch),
                (Label::Field(_), Section::Common(_)) => ("meta", branch),
                _ => ("", branch),
            };
            fields.extend(inside.iter().map(|row| self.field(definition, row, section)));
        }
        let links = definition.data().links.iter().map(|link| {
            let targets: Vec<_> =
                link.targets.iter().map(|id| self.link(catalog.get(*id))).collect();
            json!({
                "name": link.name,
                "required": link.required,
                "multiple": link.multiple,
                "experimental": link.experimental,
                "any_type": link.any_type,
                "targets": targets,
                "description": self.prose_at(&link.description),
            })
        });
        let mut neighbours = self.view.typed_links(definition);
        let crowds = if ty.is_filed_as_event() { &open.crowds[..] } else { &[] };
        if ty.is_filed_as_event() {
            neighbours.incoming.extend(open.listed.iter().copied().map(Incoming::any_type_link));
        }
        let mut incoming = indexmap::IndexMap::<_, Vec<_>>::new();
        for one in &neighbours.incoming {
            incoming
                .entry((one.link, one.any_type))
                .or_default()
                .extend(catalog.named(one.from).map(|from| self.link(from)));
        }
        let everyone = open.events;
        let incoming = incoming.into_iter().map(|((name, any_type), sources)| {
            json!({
                "name": name,
                "any_type": any_type,
                "from_all": any_type && sources.len() == everyone,
                "sources": sources,
                "count": sources.len(),
            })
        });
        let of_crowds = crowds.iter().map(|(name, count)| json!({"name": name, "any_type": true, "from_all": *count == everyone, "sources": [], "count": count}));
        let incoming = incoming.chain(of_crowds);
        let history = definition.data().history.iter().map(|entry| {
            let edition = entry.introduced_in.as_ref().and_then(|at| catalog.edition_named_at(at));
            let tree = edition.map(|edition| format!("tree/{}", encode_url(&edition.tag)));
            let url = tree.and_then(|tree| self.url(&Destination::Repository(tree)));
            let linked =
                edition.zip(url).map(|(edition, url)| format!("[{}]({url})", plain(&edition.tag)));
            json!({
                "version": entry.version,
                "edition": linked.unwrap_or_else(|| self.prose_at(&entry.introduced_in)),
                "changes": self.prose_at(&entry.changes),
            })
        });
        let examples = definition.data().examples.iter().map(|example| {
            json!({
                "title": example.title,
                "url": self.url(catalog.library.example(catalog.schemas.at(&example.url))),
            })
        });
        let samples = catalog.library.samples.get(&definition.id).into_iter().flatten();
        let inline: Vec<_> = samples
            .map(|one| &one.value)
            .chain(definition.inline_examples().map(|one| one.value))
            .map(|value| format!("{value:#}"))
            .collect();
        let address = |name: &str| {
            let other = catalog.named(name)?;
            self.options.diagram_links.then(|| self.link(other).url)
        };
        let has_neighbours = !(crowds.is_empty()
            && neighbours.incoming.is_empty()
            && neighbours.outgoing.is_empty());
        let content = json!({
            "type": self.link(ty),
            "info": super::info::info(definition),
            "is_versioned": definition.version().is_numbered(),
            "experimental": definition.version().is_experimental(),
            "description": self.prose(definition.description_holder().map(|held| held.value)),
            "notes": self.notes(Topic::Type(ty.id)),
            "diagram": has_neighbours.then(|| notation::mermaid(&neighbours, crowds, &address)),
            "value": (rows.len() == 1).then(|| self.field(definition, &rows[0], "")),
            "fields": fields,
            "links": Vec::from_iter(links),
            "links_in": Vec::from_iter(incoming),
            "history": Vec::from_iter(history),
            "examples": Vec::from_iter(examples),
            "inline_examples": inline,
        });
        Context::from_serialize(&Portable(&content)).expect("content is a mapping")
    }

    /// Tags, todos and links, as the items of a list.
    fn notes(&self, topic: Topic) -> Vec<String> {
        let Some(notes) = self.view.catalog.notes(topic) else { return Vec::new() };
        let tags = notes.tags.iter().map(|tag| {
            plain(
                &tag.value
                    .as_ref()
                    .map_or_else(|| tag.name.clone(), |value| format!("{}: {value}", tag.name)),
            )
        });
        let links = notes.links.iter().map(|(text, written)| {
            let url = self
                .view
                .catalog
                .library
                .note_links
                .get(&(topic, written.clone()))
                .and_then(|to| self.url(to));
            url.map_or_else(|| plain(text), |url| format!("[{}]({url})", plain(text)))
        });
        let problems =
            notes.problems.iter().filter(|problem| !self.view.catalog.is_excluded(topic, problem));
        let others = notes
            .todos
            .iter()
            .map(|todo| format!("To do: {}", plain(todo)))
            .chain(problems.map(|p| format!("Error: {}", plain(&p.text))));
        tags.chain(links).chain(others).collect()
    }

    fn index(&self) -> Context {
        let catalog = self.view.catalog;
        let about = |topic| {
            self.prose(
                catalog.module(topic).and_then(|module| module.document.value.get("description")),
            )
        };
        let groups = catalog.groups.iter().enumerate().map(|(index, group)| {
            let members =
                group.members.iter().filter_map(|id| self.definition(catalog.get(*id))).map(
                    |one| {
                        json!({
                            "type": self.link(one.of()),
                            "version": one.version().as_str(),
                            "summary": one.summary(),
                        })
                    },
                );
            json!({
                "name": group.name,
                "description": about(Topic::Group(index)),
                "notes": self.notes(Topic::Group(index)),
                "types": Vec::from_iter(members),
            })
        });
        let lead = plain(&catalog.library.description.markup.first_paragraph);
        let content = json!({
            "title": catalog.library.title,
            "description": lead + &about(Topic::Application),
            "notes": self.notes(Topic::Application),
            "groups": Vec::from_iter(groups),
        });
        Context::from_serialize(&content).expect("content is a mapping")
    }

    pub(super) fn export(&self, theme: &Theme) -> Result<Files, Finding> {
        let open = OpenLinks::of(self.view);
        let definitions: Vec<_> =
            self.view.catalog.types().filter_map(|ty| self.definition(ty)).collect();
        let pages = definitions
            .into_par_iter()
            .map(|one| Ok((file(one.of()), theme.render("type.md", &self.page(one, &open))?)));
        let mut files = Files::from_pairs(
            pages.collect::<Vec<_>>().into_iter().collect::<Result<Vec<_>, Finding>>()?,
        );
        files.insert(INDEX, theme.render("index.md", &self.index())?);
        let taken: HashSet<_> = files.iter().map(|(path, _)| path.to_lowercase()).collect();
        for old in self
            .view
            .catalog
            .moved_types()
            .filter(|old| !taken.contains(&file_of(&old.slug).to_lowercase()))
        {
            if let Some(now) = old.now(self.view.catalog).map(|now| self.link(now.of())) {
                let text = format!(
                    "<!-- {GENERATED} -->\n\nThis page has moved to [{}]({}).\n",
                    plain(now.name),
                    now.url
                );
                files.insert(file_of(&old.slug), text);
            }
        }
        Ok(files)
    }
}
