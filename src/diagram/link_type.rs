//! One link type between its sources and its targets.

use indexmap::IndexMap;

use super::layout::Direction;
use super::{Diagram, Look, Node, Sketch, Style, Subject};
use crate::model::{Definition, Link, Type};

const CROWD: usize = 12;
const MOST_PARTS: usize = 8;

/// Sources that declare the link alike share one part of the picture.
pub(crate) fn link_type(name: &str, declarations: &[(Definition, &Link)]) -> Diagram {
    let mut alike = IndexMap::<_, Vec<Type>>::new();
    for (definition, link) in declarations {
        let mut targets = link.targets.clone();
        targets.sort();
        alike.entry((targets, link.any_type, link.required)).or_default().push(definition.of());
    }
    let mut sketch = Sketch::default();
    let left_out: usize = alike.values().skip(MOST_PARTS).map(Vec::len).sum();
    for ((targets, any_type, required), sources) in alike.into_iter().take(MOST_PARTS) {
        let catalog = sources[0].catalog;
        let label = sketch.add(Node::new(name, Look::Label, Subject::Nothing));
        let targets: Vec<_> = targets.iter().map(|id| catalog.get(*id)).collect();
        let mut targets = Node::several(targets.iter().copied(), CROWD, &Subject::Nothing);
        targets.extend(any_type.then(|| Node::new("Any event", Look::Crowd, Subject::Nothing)));
        let [sources, targets] =
            [Node::several(sources.iter().copied(), CROWD, &Subject::Nothing), targets]
                .map(|nodes| nodes.into_iter().map(|node| sketch.add(node)).collect::<Vec<_>>());
        sketch.through(&sources, label, &targets, Style::link(required));
    }
    if left_out > 0 {
        sketch.add(Node::new(&format!("and {left_out} more"), Look::Crowd, Subject::Nothing));
    }
    sketch.arrange(format!("The sources and targets of {name}"), Direction::Right)
}
