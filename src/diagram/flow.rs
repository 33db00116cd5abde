//! Real events, joined by their links.

use std::collections::BTreeMap;

use super::layout::Direction;
use super::{Arrow, Diagram, Look, Node, Sketch, Style, Subject};
use crate::model::{Catalog, Flow};

/// Past this many, only the bad links get labels; the rest are named by their titles.
const MOST_LABELS: usize = 60;
const MOST_ARROWS: usize = 400;

pub(crate) fn flow(catalog: &Catalog, flow: &Flow, title: String) -> Diagram {
    let mut sketch = Sketch::default();
    for event in &flow.events {
        let mut node = match event.ty {
            Some(id) => Node { key: None, ..Node::of(catalog.get(id), Look::Plain) },
            None => Node::new("Unknown type", Look::Crowd, Subject::Nothing),
        };
        // Ids that are made up for examples differ at their ends.
        let tail = event.id.char_indices().rev().nth(5).map_or(0, |(at, _)| at);
        let mark = if event.is_faulty { "✕ " } else { "" };
        node.lines.push(format!("{mark}{}{}", if tail > 0 { "…" } else { "" }, &event.id[tail..]));
        node.title = format!("{} {}", node.title, event.id);
        sketch.add(Node { is_bad: event.is_faulty, ..node });
    }
    let mut alike = BTreeMap::<_, Vec<usize>>::new();
    for link in &flow.links {
        alike.entry((link.to, &link.name, link.required, link.fault)).or_default().push(link.from);
    }
    let has_room = alike.len() <= MOST_LABELS;
    for ((to, name, required, fault), mut sources) in alike {
        sources.dedup();
        let mut label = Node::new(name, Look::Label, Subject::LinkType(name.clone()));
        if let Some(fault) = fault {
            label.lines.push(format!("✕ {fault}"));
            (label.title, label.is_bad) = (format!("{name}: {fault}"), true);
        }
        let style = if label.is_bad { Style::BAD } else { Style::link(required) };
        if has_room || label.is_bad || sources.contains(&to) {
            let label = sketch.add(label);
            sketch.through(&sources, label, &[to], style);
        } else {
            sketch
                .arrows
                .extend(sources.iter().map(|from| Arrow::new(*from, to, style, name.clone())));
        }
    }
    // Bad links first, should there be more than can be laid out.
    sketch.arrows.sort_by_key(|arrow| arrow.style.stroke != Style::BAD.stroke);
    sketch.arrows.truncate(MOST_ARROWS);
    sketch.arrange(title, Direction::Down)
}
