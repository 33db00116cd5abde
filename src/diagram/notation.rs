//! Writes the links of one type in the notations of two other tools, Graphviz and Mermaid.

use indexmap::{IndexMap, IndexSet};

use crate::model::{Incoming, Links};
use crate::naming::counted;

/// If more sources than this have a link that may target any event, one box counts them.
const MAX_SOURCES: usize = 7;

/// The index of the box of the type that the links are about.
const CENTRE: usize = 0;

/// Returns `links` in Graphviz's DOT language.
pub(crate) fn dot(links: &Links) -> String {
    let graph = LinkGraph::new(links, &[]);
    let centre = quote_for_dot(links.name);

    let mut dot = format!("digraph {centre} {{\n");
    dot += "  rankdir=LR;\n  node [shape=box, style=rounded];\n";
    dot += &format!("  {centre} [style=\"rounded,bold\"];\n");

    for edge in &graph.edges {
        let from = quote_for_dot(&graph.names[edge.from]);
        let to = quote_for_dot(&graph.names[edge.to]);
        let label = quote_for_dot(edge.label);
        let style = if edge.required { "solid" } else { "dashed" };
        dot += &format!("  {from} -> {to} [label={label}, style={style}];\n");
    }
    dot + "}\n"
}

/// Returns `links` as a Mermaid flowchart.
///
/// `counted_links` are more link types that lead to the type, each with its number of sources.
/// `address` gives the URL that the box with a name links to, if any.
pub(crate) fn mermaid(
    links: &Links,
    counted_links: &[(&str, usize)],
    address: &dyn Fn(&str) -> Option<String>,
) -> String {
    let graph = LinkGraph::new(links, counted_links);
    let mut mermaid = "flowchart LR\n".to_owned();

    for (index, name) in graph.names.iter().enumerate() {
        mermaid += &format!("  n{index}[{}]\n", quote_for_mermaid(name));
        if let Some(url) = address(name) {
            mermaid += &format!("  click n{index} \"{url}\"\n");
        }
    }

    for edge in &graph.edges {
        let arrow = if edge.required { "-->" } else { "-.->" };
        let label = quote_for_mermaid(edge.label);
        mermaid += &format!("  n{} {arrow}|{label}| n{}\n", edge.from, edge.to);
    }
    mermaid + &format!("  style n{CENTRE} stroke-width:3px\n")
}

/// The boxes and arrows that both notations show.
struct LinkGraph<'a> {
    /// The text of each box.
    names: IndexSet<String>,
    /// This is a set because a link from a type to itself is both incoming and outgoing.
    edges: IndexSet<LinkEdge<'a>>,
}

#[derive(PartialEq, Eq, Hash)]
struct LinkEdge<'a> {
    from: usize,
    to: usize,
    label: &'a str,
    required: bool,
}

impl<'a> LinkGraph<'a> {
    fn new(links: &'a Links, counted_links: &[(&'a str, usize)]) -> LinkGraph<'a> {
        let names = IndexSet::from([links.name.to_owned()]);
        let mut graph = LinkGraph { names, edges: IndexSet::new() };

        let mut sources_by_link = IndexMap::<(&str, bool), Vec<&Incoming>>::new();
        for source in &links.incoming {
            sources_by_link.entry((source.link, source.any_type)).or_default().push(source);
        }
        for ((link, any_type), sources) in sources_by_link {
            if any_type && sources.len() > MAX_SOURCES {
                graph.add_source(&counted(sources.len(), "event"), link, false);
            } else {
                for source in sources {
                    graph.add_source(source.from, link, source.required);
                }
            }
        }
        for &(link, count) in counted_links {
            graph.add_source(&counted(count, "event"), link, false);
        }

        for outgoing in &links.outgoing {
            for target in &outgoing.to {
                graph.add_target(target, outgoing.link, outgoing.required);
            }
            if outgoing.any_type {
                graph.add_target("Any event", outgoing.link, outgoing.required);
            }
        }
        graph
    }

    fn add_source(&mut self, name: &str, label: &'a str, required: bool) {
        let (from, _) = self.names.insert_full(name.to_owned());
        self.edges.insert(LinkEdge { from, to: CENTRE, label, required });
    }

    fn add_target(&mut self, name: &str, label: &'a str, required: bool) {
        let (to, _) = self.names.insert_full(name.to_owned());
        self.edges.insert(LinkEdge { from: CENTRE, to, label, required });
    }
}

fn quote_for_dot(text: &str) -> String {
    let escaped = text.replace('\\', "\\\\").replace('"', "\\\"").replace('\n', " ");
    format!("\"{escaped}\"")
}

/// Quotes `text`, and writes each character that might be syntax by its number, as in `#60;`.
fn quote_for_mermaid(text: &str) -> String {
    // Mermaid does not accept an empty label.
    if text.is_empty() {
        return "\" \"".to_owned();
    }

    let mut escaped = String::new();
    for character in text.chars() {
        if character.is_alphanumeric() || " _-.".contains(character) {
            escaped.push(character);
        } else {
            escaped += &format!("#{};", u32::from(character));
        }
    }
    format!("\"{escaped}\"")
}
