use std::fmt::Write;

use indexmap::IndexMap;

use super::traffic::{self, Centre};
use super::{ProjectArgs, Verdict, lookup, report};
use crate::diagram::notation;
use crate::finding::{Error, Result};
use crate::model::{self, Catalog, Definition};
use crate::naming::{counted, printable};

/// Show what can link to a type, what it can link to, and who sends and receives it
#[derive(clap::Args)]
#[command(after_help = "Example:\n  eventbook links ShipmentBooked --format mermaid")]
pub(super) struct Links {
    /// A name, an id or an abbreviation, in any letter case; or a service, or a channel's address
    #[arg(value_name = "TYPE")]
    name: String,
    /// Answer for this edition instead of the latest versions
    #[arg(long, value_name = "TAG")]
    edition: Option<String>,
    /// The form of the answer
    #[arg(long, default_value = "text")]
    format: Format,
    #[command(flatten)]
    project: ProjectArgs,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    Text,
    Json,
    Dot,
    Mermaid,
}

#[derive(serde::Serialize)]
struct Answer<'a> {
    #[serde(flatten)]
    links: model::Links<'a>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    traffic: Vec<traffic::Row<'a>>,
    #[serde(skip)]
    centre: Centre,
    #[serde(skip)]
    text: String,
}

impl Links {
    pub(super) fn run(self) -> Result<Verdict> {
        let project = self.project.load()?;
        let catalog = project.catalog();
        let answer = match service_or_channel(catalog, &self.name) {
            Some(_) if self.edition.is_some() => {
                return Err(Error::Usage(
                    "editions have no services or channels; leave --edition out".to_owned(),
                ));
            }
            Some(answer) => answer,
            None => self.of_type(catalog)?,
        };
        let drawn = |Answer { mut links, traffic, centre, .. }| {
            traffic.iter().for_each(|row| row.draw(centre, &mut links));
            links
        };
        match self.format {
            Format::Text => report::lines(answer.text),
            Format::Json => report::json(&answer),
            Format::Dot => report::lines(notation::dot(&drawn(answer))),
            Format::Mermaid => report::lines(notation::mermaid(&drawn(answer), &[], &|_| None)),
        }
    }

    fn of_type<'a>(&self, catalog: &'a Catalog) -> Result<Answer<'a>> {
        let view = lookup::view(catalog, self.edition.as_deref())?;
        let ty = lookup::find_type(catalog, &self.name)?;
        let definition = view.definition(ty).ok_or_else(|| {
            let edition = self.edition.as_deref().unwrap_or_default();
            Error::Usage(format!("`{}` is not in the edition `{edition}`", ty.label()))
        })?;
        let (links, traffic) = (view.links(definition), traffic::rows(|way| ty.all_traffic(way)));
        let mut text = text(definition, &links, view.definitions().count());
        if catalog.has_services() && ty.is_event() {
            text += &traffic::text(&traffic, Centre::Event);
        }
        Ok(Answer { links, traffic, centre: Centre::Event, text })
    }
}

/// A type of that name comes first, unless `service:` or `channel:` is in front.
fn service_or_channel<'a>(catalog: &'a Catalog, name: &str) -> Option<Answer<'a>> {
    let bare = catalog.find(name).is_none().then_some(name);
    let service =
        name.strip_prefix("service:").or(bare).and_then(|name| catalog.find_service(name));
    let channel = || catalog.find_channel(name.strip_prefix("channel:").or(bare)?);
    let (name, centre, kind, traffic) = match service {
        Some(service) => {
            (service.name(), Centre::Service, "service", traffic::rows(|way| service.traffic(way)))
        }
        None => {
            let channel = channel()?;
            (channel.name(), Centre::Channel, "channel", traffic::rows(|way| channel.traffic(way)))
        }
    };
    let text = format!("{} ({kind})\n{}", printable(name), traffic::text(&traffic, centre));
    Some(Answer {
        links: model::Links { name, incoming: Vec::new(), outgoing: Vec::new() },
        traffic,
        centre,
        text,
    })
}

fn text(definition: Definition, links: &model::Links, events: usize) -> String {
    let mut open = IndexMap::<_, Vec<_>>::new();
    let mut incoming = Vec::new();
    for one in &links.incoming {
        match one.any_type {
            true => open.entry(one.link).or_default().push(one.from),
            false => incoming.push((
                one.link,
                format!(
                    "from {}{}",
                    one.from,
                    one.kind.map(|kind| format!(" ({kind})")).unwrap_or_default()
                ),
            )),
        }
    }
    incoming.sort();
    incoming.extend(open.into_iter().map(|(link, sources)| {
        let sources = match sources.len() {
            count if count == events && count > 1 => format!("all {}", counted(count, "event")),
            _ => sources.join(", "),
        };
        (link, format!("from {sources} (may target any event)"))
    }));
    let outgoing = links.outgoing.iter().map(|one| {
        let targets = if one.any_type { "any event".to_owned() } else { one.to.join(", ") };
        let kind = one.kind.map(|kind| format!("{kind}, ")).unwrap_or_default();
        let required = format!("{kind}{}", if one.required { "required" } else { "optional" });
        (
            one.link,
            format!("to {targets} ({required}{})", if one.multiple { ", multiple" } else { "" }),
        )
    });
    let outgoing: Vec<_> = outgoing.collect();

    let width =
        incoming.iter().chain(&outgoing).map(|(link, _)| link.chars().count()).max().unwrap_or(0);
    let abbreviation = definition.of().abbreviation().map(|short| format!(" ({short})"));
    let mut text = printable(&format!(
        "{}{} {}",
        links.name,
        abbreviation.unwrap_or_default(),
        definition.version()
    )) + "\n";
    for (title, rows) in [("Links in", incoming), ("Links out", outgoing)] {
        let _ = writeln!(text, "\n{title}{}", if rows.is_empty() { "\n  none" } else { "" });
        rows.iter().for_each(|(link, rest)| {
            text += &(printable(&format!("  {link:width$}  {rest}")) + "\n")
        });
    }
    text
}
