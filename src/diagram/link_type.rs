//! The diagram on a link type's page: the types that have the link, and those that it may target.
//!
//! A link type, such as `CAUSE`, is a named way for an event to point at earlier events. Its
//! *sources* are the types that declare it. Sources that declare the link in the same way share one
//! part of the diagram, with one label.

use indexmap::IndexMap;

use super::layout::Orientation;
use super::node::{Node, Subject};
use super::sketch::{Diagram, Sketch};
use super::style::{NodeKind, Style};
use crate::model::{Definition, Link, Type, TypeId};

/// More sources or targets than this in one part are drawn as one box that counts them.
const MAX_TYPES: usize = 12;
const MAX_PARTS: usize = 8;

/// What one source says about the link.
#[derive(PartialEq, Eq, Hash)]
struct Rule {
    /// The targets, sorted.
    targets: Vec<TypeId>,
    any_type: bool,
    required: bool,
}

/// Draws the link type `name`. Each of `declarations` is a source, with the link as it declares it.
pub(crate) fn link_type(name: &str, declarations: &[(Definition, &Link)]) -> Diagram {
    let mut sources_by_rule = IndexMap::<Rule, Vec<Type>>::new();
    for (source, link) in declarations {
        let mut targets = link.targets.clone();
        targets.sort();
        let rule = Rule { targets, any_type: link.any_type, required: link.required };
        sources_by_rule.entry(rule).or_default().push(source.of());
    }

    let mut sketch = Sketch::default();
    for (rule, sources) in sources_by_rule.iter().take(MAX_PARTS) {
        add_part(&mut sketch, name, rule, sources);
    }

    let left_out: usize = sources_by_rule.values().skip(MAX_PARTS).map(Vec::len).sum();
    if left_out > 0 {
        sketch.add(Node::summary(&format!("and {left_out} more"), Subject::Nothing));
    }
    sketch.arrange(format!("The sources and targets of {name}"), Orientation::LeftToRight)
}

/// Adds `sources`, the targets of their `rule`, and the label between them.
fn add_part(sketch: &mut Sketch, name: &str, rule: &Rule, sources: &[Type]) {
    let catalog = sources[0].catalog;
    let label = sketch.add(Node::new(name, NodeKind::Label, Subject::Nothing));

    let source_nodes = Node::of_types(sources.iter().copied(), MAX_TYPES, &Subject::Nothing);
    let source_boxes = sketch.add_all(source_nodes);

    let targets = rule.targets.iter().map(|id| catalog.get(*id));
    let mut target_nodes = Node::of_types(targets, MAX_TYPES, &Subject::Nothing);
    if rule.any_type {
        target_nodes.push(Node::summary("Any event", Subject::Nothing));
    }
    let target_boxes = sketch.add_all(target_nodes);

    sketch.join_through(&source_boxes, label, &target_boxes, Style::link(rule.required));
}
