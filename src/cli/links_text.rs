//! Lays out the answer of `eventbook links` as text: a heading, and then sections of two columns.
//!
//! A *link* is a way in which one type points to another. *Traffic* is what services send and
//! receive, on channels such as topics or queues.

use indexmap::IndexMap;

use crate::model::{Definition, Direction, Incoming, Links, Outgoing};
use crate::naming::{counted, printable};
use crate::project::{Connections, LinksSubject, TrafficRow};

/// One line of a section.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Row<'a> {
    name: &'a str,
    details: String,
}

pub(super) fn render(connections: &Connections) -> String {
    let name = printable(connections.links.name);
    match connections.subject {
        LinksSubject::Service => format!("{name} (service)\n{}", traffic_sections(connections)),
        LinksSubject::Channel => format!("{name} (channel)\n{}", traffic_sections(connections)),
        LinksSubject::Type { definition, type_count, may_have_traffic } => {
            let mut text = type_heading(connections.links.name, definition);
            text += &link_sections(&connections.links, type_count);
            if may_have_traffic {
                text += &traffic_sections(connections);
            }
            text
        }
    }
}

fn type_heading(name: &str, definition: Definition) -> String {
    let version = definition.version();
    let heading = match definition.of().abbreviation() {
        Some(abbreviation) => format!("{name} ({abbreviation}) {version}"),
        None => format!("{name} {version}"),
    };
    printable(&heading) + "\n"
}

/// Returns the sections "Links in" and "Links out", whose columns line up with each other.
fn link_sections(links: &Links, type_count: usize) -> String {
    let incoming = incoming_rows(&links.incoming, type_count);
    let outgoing: Vec<_> = links.outgoing.iter().map(outgoing_row).collect();

    let width = name_width(&incoming).max(name_width(&outgoing));
    section("Links in", &incoming, width) + &section("Links out", &outgoing, width)
}

/// Returns a row for each link that names this type as a target. The links that may target any
/// event come after those, with one row for each link type.
fn incoming_rows<'a>(links: &[Incoming<'a>], type_count: usize) -> Vec<Row<'a>> {
    let mut rows = Vec::new();
    let mut sources_by_open_link = IndexMap::<_, Vec<_>>::new();
    for link in links {
        if link.any_type {
            sources_by_open_link.entry(link.link).or_default().push(link.from);
        } else {
            let kind = link.kind.map(|kind| format!(" ({kind})")).unwrap_or_default();
            rows.push(Row { name: link.link, details: format!("from {}{kind}", link.from) });
        }
    }
    rows.sort();

    for (name, sources) in sources_by_open_link {
        let sources = if sources.len() == type_count && type_count > 1 {
            format!("all {}", counted(type_count, "event"))
        } else {
            sources.join(", ")
        };
        rows.push(Row { name, details: format!("from {sources} (may target any event)") });
    }
    rows
}

fn outgoing_row<'a>(link: &Outgoing<'a>) -> Row<'a> {
    let targets = if link.any_type { "any event".to_owned() } else { link.to.join(", ") };

    let mut properties = Vec::from_iter(link.kind);
    properties.push(if link.required { "required" } else { "optional" });
    if link.multiple {
        properties.push("multiple");
    }

    Row { name: link.link, details: format!("to {targets} ({})", properties.join(", ")) }
}

/// Returns a section for what is sent, and one for what is received.
fn traffic_sections(connections: &Connections) -> String {
    let mut text = String::new();
    for direction in Direction::BOTH {
        let title = match (connections.subject, direction) {
            (LinksSubject::Service, Direction::Send) => "Sends",
            (LinksSubject::Service, Direction::Receive) => "Receives",
            (_, Direction::Send) => "Sent by",
            (_, Direction::Receive) => "Received by",
        };
        let rows: Vec<_> = connections
            .traffic
            .iter()
            .filter(|traffic| traffic.direction == direction)
            .map(|traffic| traffic_row(traffic, connections.subject))
            .collect();
        text += &section(title, &rows, name_width(&rows));
    }
    text
}

fn traffic_row<'a>(traffic: &TrafficRow<'a>, subject: LinksSubject) -> Row<'a> {
    let on_channel = traffic.channel.map(|channel| format!("on {channel}"));
    match subject {
        LinksSubject::Type { .. } => {
            Row { name: traffic.service, details: on_channel.unwrap_or_default() }
        }
        LinksSubject::Channel => {
            Row { name: traffic.service, details: traffic.event_label().to_owned() }
        }
        LinksSubject::Service => {
            let mut details = Vec::from_iter(on_channel);
            if !traffic.peers.is_empty() {
                let preposition = if traffic.direction == Direction::Send { "to" } else { "from" };
                details.push(format!("{preposition} {}", traffic.peers.join(", ")));
            }
            Row { name: traffic.event_label(), details: details.join(", ") }
        }
    }
}

/// Returns the number of characters in the longest name of `rows`.
fn name_width(rows: &[Row]) -> usize {
    rows.iter().map(|row| row.name.chars().count()).max().unwrap_or(0)
}

/// Returns `rows` under `title`, with their names padded to `width`.
fn section(title: &str, rows: &[Row], width: usize) -> String {
    let mut text = format!("\n{title}\n");
    if rows.is_empty() {
        text += "  none\n";
    }
    for Row { name, details } in rows {
        text += &printable(format!("  {name:width$}  {details}").trim_end());
        text.push('\n');
    }
    text
}
