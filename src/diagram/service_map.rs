//! Services, and what flows between them.

use std::cmp::Reverse;
use std::collections::{BTreeMap, HashMap};

use super::layout::Direction;
use super::{Arrow, Diagram, Look, Node, Sketch, Style, Subject};
use crate::model::{Catalog, Color, Direction as Way, Service, ServiceFlow, ServiceId};
use crate::naming::counted;

/// With more lines than this, the events' names are left to the lines' titles.
const MOST_LABELLED: usize = 14;
/// With more lines than this for each box, only the busiest are drawn.
const LINES_PER_BOX: usize = 2;
const MOST_BOXES: usize = 48;

pub(crate) struct ServiceMap {
    pub(crate) diagram: Diagram,
    /// Whether the boxes are areas rather than services.
    pub(crate) is_grouped: bool,
    /// How many of the least connected boxes there was no room for.
    pub(crate) left_out: usize,
    /// How many of the lines that carry the fewest events there was no room for.
    pub(crate) hidden_flows: usize,
}

impl ServiceMap {
    /// Every service, or if they are many, their areas. Scripts need lines without labels.
    pub(crate) fn whole(catalog: &Catalog, has_labels: bool) -> ServiceMap {
        let title = format!("The services of {}", catalog.library.title);
        if catalog.areas().is_empty() {
            return ServiceMap::of(
                catalog,
                catalog.services().map(|one| one.id).collect(),
                has_labels,
                title,
            );
        }
        let mut sketch = Sketch::default();
        let mut boxes = HashMap::new();
        for (index, area) in catalog.areas().iter().enumerate() {
            let mut node = Node::new(&area.name, Look::Crowd, Subject::Area(index));
            node.lines.push(counted(area.members.len(), "service"));
            sketch.add(Node { color: Color::SERVICE, ..node });
            boxes.extend(area.members.iter().map(|id| (*id, index)));
        }
        let mut counts = BTreeMap::<_, usize>::new();
        for flow in catalog.flows() {
            *counts.entry((boxes[&flow.from], boxes[&flow.to])).or_default() += flow.count;
        }
        let mut lines: Vec<_> = counts.into_iter().filter(|((from, to), _)| from != to).collect();
        let hidden_flows = keep_busiest(&mut lines, sketch.nodes.len(), |line| *line);
        sketch.arrows.extend(
            lines.into_iter().map(|((from, to), count)| {
                Arrow::new(from, to, Style::FLOW, counted(count, "event"))
            }),
        );
        ServiceMap {
            diagram: sketch.arrange(title, Direction::Down),
            is_grouped: true,
            left_out: 0,
            hidden_flows,
        }
    }

    pub(crate) fn area(catalog: &Catalog, index: usize) -> ServiceMap {
        let area = &catalog.areas()[index];
        ServiceMap::of(
            catalog,
            area.members.clone(),
            true,
            format!("The services of {}", area.name),
        )
    }

    fn of(
        catalog: &Catalog,
        mut members: Vec<ServiceId>,
        has_labels: bool,
        title: String,
    ) -> ServiceMap {
        let is_inside = |members: &[ServiceId], flow: &ServiceFlow| {
            [flow.from, flow.to].iter().all(|id| members.binary_search(id).is_ok())
        };
        let mut flows: Vec<_> =
            catalog.flows().iter().filter(|flow| is_inside(&members, flow)).collect();
        let left_out = members.len().saturating_sub(MOST_BOXES);
        if left_out > 0 {
            members.sort_by_cached_key(|id| {
                Reverse(flows.iter().filter(|flow| flow.from == *id || flow.to == *id).count())
            });
            members.truncate(MOST_BOXES);
            members.sort();
            flows.retain(|flow| is_inside(&members, flow));
        }
        let place = |id: ServiceId| members.partition_point(|other| *other < id);
        let (loops, mut flows): (Vec<_>, Vec<_>) =
            flows.into_iter().partition(|flow| flow.from == flow.to);
        let mut sketch = Sketch::default();
        for service in members.iter().map(|id| catalog.service(*id)) {
            let mut node = Node::of_service(service, Look::Service);
            node.lines.extend(flows.is_empty().then(|| amounts(service)));
            sketch.add(node);
        }
        let events = |flow: &ServiceFlow| {
            Vec::from_iter(flow.events.iter().map(|event| catalog.get(event.sent)))
        };
        for flow in loops {
            sketch.nodes[place(flow.from)]
                .loops
                .extend(events(flow).iter().map(|ty| ty.short_name().to_owned()));
        }
        let hidden_flows = keep_busiest(&mut flows, members.len(), |flow| {
            ((place(flow.from), place(flow.to)), flow.count)
        });
        let has_labels = has_labels && flows.len() <= MOST_LABELLED;
        for flow in flows {
            let mut label = Node::of_events(&events(flow));
            if flow.count > flow.events.len() {
                label = Node::label(&[counted(flow.count, "event")]);
            }
            if has_labels {
                let label = sketch.add(label);
                sketch.through(&[place(flow.from)], label, &[place(flow.to)], Style::FLOW);
            } else {
                sketch.arrows.push(Arrow::new(
                    place(flow.from),
                    place(flow.to),
                    Style::FLOW,
                    label.title,
                ));
            }
        }
        ServiceMap {
            diagram: sketch.arrange(title, Direction::Down),
            is_grouped: false,
            left_out,
            hidden_flows,
        }
    }
}

fn amounts(service: Service) -> String {
    let [sent, received] = Way::BOTH.map(|way| service.traffic(way).len());
    format!("{received} in · {sent} out")
}

/// Drops the lines that carry the least, but never the busiest one of a box, and says how many went.
/// `ends_and_count` gives a line's ends and its number of events.
fn keep_busiest<T>(
    lines: &mut Vec<T>,
    boxes: usize,
    ends_and_count: impl Fn(&T) -> ((usize, usize), usize),
) -> usize {
    let (count, most) = (lines.len(), (LINES_PER_BOX * boxes).max(2 * MOST_LABELLED));
    if count <= most {
        return 0;
    }
    lines.sort_by_key(|line| Reverse(ends_and_count(line).1));
    let mut has_line = vec![false; boxes];
    let mut room = most - boxes;
    lines.retain(|line| {
        let ((from, to), _) = ends_and_count(line);
        let is_needed = !has_line[from] || !has_line[to];
        if !is_needed && room == 0 {
            return false;
        }
        room -= usize::from(!is_needed);
        (has_line[from], has_line[to]) = (true, true);
        true
    });
    count - lines.len()
}
