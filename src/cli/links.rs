use std::fmt::Write;

use indexmap::IndexMap;

use super::{ProjectArgs, Verdict, lookup, report};
use crate::diagram::notation;
use crate::error::{Error, Result};
use crate::model::{self, Definition};
use crate::naming::{counted, printable};

/// Show what can link to a type, and what it can link to
#[derive(clap::Args)]
#[command(after_help = "Example:\n  eventbook links ShipmentBooked --format mermaid")]
pub(super) struct Links {
    /// A name, an id or an abbreviation, in any letter case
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

impl Links {
    pub(super) fn run(self) -> Result<Verdict> {
        let project = self.project.load()?;
        let view = lookup::view(project.catalog(), self.edition.as_deref())?;
        let ty = lookup::find_type(project.catalog(), &self.name)?;
        let definition = view.definition(ty).ok_or_else(|| {
            Error::Usage(format!(
                "`{}` is not in the edition `{}`",
                ty.label(),
                self.edition.unwrap_or_default()
            ))
        })?;
        let links = view.links(definition);
        match self.format {
            Format::Text => report::lines(text(definition, &links, view.definitions().count())),
            Format::Json => report::json(&links),
            Format::Dot => report::lines(notation::dot(&links)),
            Format::Mermaid => report::lines(notation::mermaid(&links, &[], &|_| None)),
        }
    }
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
