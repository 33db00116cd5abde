//! A type's links in the notations of other tools: Graphviz and Mermaid.

use indexmap::{IndexMap, IndexSet};

use crate::model::Links;
use crate::naming::counted;

/// Names, and the lines between their indices.
struct Lines {
    names: IndexSet<String>,
    lines: Vec<(usize, usize, String, bool)>,
}

/// `crowds` are more link types that may target it, each with its number of sources.
fn lines(links: &Links, crowds: &[(&str, usize)]) -> Lines {
    /// More sources than this for one link type are drawn as one box.
    const CROWD: usize = 7;
    let mut names = IndexSet::from([links.name.to_owned()]);
    let mut number = |name: &str| names.insert_full(name.to_owned()).0;
    let mut by_link = IndexMap::<_, Vec<_>>::new();
    for one in &links.incoming {
        by_link.entry((one.link, one.any_type)).or_default().push(one);
    }
    let mut lines = Vec::new();
    for ((link, any_type), sources) in by_link {
        if any_type && sources.len() > CROWD {
            lines.push((number(&counted(sources.len(), "event")), 0, link.to_owned(), false));
        } else {
            lines.extend(
                sources.iter().map(|one| (number(one.from), 0, link.to_owned(), one.required)),
            );
        }
    }
    lines.extend(
        crowds
            .iter()
            .map(|(link, count)| (number(&counted(*count, "event")), 0, (*link).to_owned(), false)),
    );
    for one in &links.outgoing {
        let targets = one.to.iter().copied().chain(one.any_type.then_some("Any event"));
        lines.extend(targets.map(|to| (0, number(to), one.link.to_owned(), one.required)));
    }
    // A link to its own type is both incoming and outgoing.
    let lines: IndexSet<_> = lines.into_iter().collect();
    Lines { names, lines: lines.into_iter().collect() }
}

pub(crate) fn dot(links: &Links) -> String {
    let quoted = |text: &str| {
        format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\"").replace('\n', " "))
    };
    let Lines { names, lines } = lines(links, &[]);
    let mut dot = format!("digraph {} {{\n", quoted(links.name));
    dot += "  rankdir=LR;\n  node [shape=box, style=rounded];\n";
    dot += &format!("  {} [style=\"rounded,bold\"];\n", quoted(links.name));
    for (from, to, label, required) in lines {
        let (from, to, style) =
            (quoted(&names[from]), quoted(&names[to]), if required { "solid" } else { "dashed" });
        dot += &format!("  {from} -> {to} [label={}, style={style}];\n", quoted(&label));
    }
    dot + "}\n"
}

/// `address` says where the box with a name leads, if anywhere.
pub(crate) fn mermaid(
    links: &Links,
    crowds: &[(&str, usize)],
    address: &dyn Fn(&str) -> Option<String>,
) -> String {
    let quoted = |text: &str| {
        let letters = text.chars().map(|letter| match letter {
            _ if letter.is_alphanumeric() || " _-.".contains(letter) => letter.to_string(),
            _ => format!("#{};", u32::from(letter)),
        });
        format!("\"{}\"", if text.is_empty() { " ".to_owned() } else { letters.collect() })
    };
    let Lines { names, lines } = lines(links, crowds);
    let mut mermaid = "flowchart LR\n".to_owned();
    for (index, name) in names.iter().enumerate() {
        mermaid += &format!("  n{index}[{}]\n", quoted(name));
        mermaid.extend(address(name).map(|url| format!("  click n{index} \"{url}\"\n")));
    }
    for (from, to, label, required) in lines {
        mermaid += &format!(
            "  n{from} {}|{}| n{to}\n",
            if required { "-->" } else { "-.->" },
            quoted(&label)
        );
    }
    mermaid + "  style n0 stroke-width:3px\n"
}
