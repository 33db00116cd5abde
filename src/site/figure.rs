//! This file makes figures. A *figure* is a diagram on a page, with what its legend says and the
//! links beside it. The diagrams themselves are laid out by `diagram/`.

use serde::Serialize;

use super::page::{NamedLink, Page};
use crate::diagram::{self, Diagram, LegendEntry, Medium, Overview, ServiceMap};
use crate::model::{Destination, address};
use crate::schema::HashedAs;
use crate::source::get_or_make;
use crate::validate::validate_attachment;

/// This is a diagram with its legend.
#[derive(Default, Serialize)]
pub(super) struct Figure<'a> {
    /// This is the diagram, as an `<svg>` element.
    pub(super) svg: String,
    /// This leads to the diagram in a file of its own.
    pub(super) download_url: Option<String>,
    /// This opens what the diagram shows in the graph explorer.
    pub(super) explore_url: Option<String>,
    /// This explains each kind of line in the diagram.
    pub(super) legend: Vec<LegendEntry>,
    /// This is true if a box of an overview is marked as linking to itself.
    pub(super) has_loops: bool,
    /// The diagram leaves out the link types that have these names.
    pub(super) hidden_links: Vec<&'a str>,
    /// Most boxes would have a line to these types and groups, so those lines are left out.
    pub(super) common: Vec<NamedLink<'a>>,
    /// This is true if each box of an overview is a group, and not a type.
    pub(super) is_grouped: bool,
    /// This is the number of boxes that there was no room for.
    pub(super) left_out: usize,
    /// These are further sentences for the legend.
    pub(super) remarks: Vec<String>,
}

impl<'a> Page<'a> {
    /// Returns the figure for a diagram that leaves nothing out. A diagram without lines has none.
    pub(super) fn plain_figure(&self, diagram: &Diagram) -> Option<Figure<'a>> {
        if !diagram.has_arrows() {
            return None;
        }

        let svg = self.svg(diagram, Medium::Inline);
        Some(Figure { svg, legend: diagram.legend(), ..Figure::default() })
    }

    /// Returns the same as [`Page::plain_figure`], for a diagram that the site keeps because
    /// several pages show it. Its SVG is kept too.
    pub(super) fn shared_figure(&self, diagram: &'a Diagram) -> Option<Figure<'a>> {
        if !diagram.has_arrows() {
            return None;
        }

        // The diagram lives as long as the site and its cache do, so its address identifies it.
        let input = HashedAs { value: diagram, key: std::ptr::from_ref(diagram) };
        let svg = self.shared_html(input, |page, diagram| page.svg(diagram.value, Medium::Inline));
        Some(Figure { svg: svg.to_string(), legend: diagram.legend(), ..Figure::default() })
    }

    /// Returns the figure for an overview of many types.
    pub(super) fn overview_figure(&self, overview: &Overview) -> Option<Figure<'a>> {
        // Boxes without a line between them say less than the list of types below them.
        if !overview.says_something {
            return None;
        }

        let diagram = &overview.diagram;
        Some(Figure {
            svg: self.svg(diagram, Medium::Inline),
            download_url: None,
            explore_url: Some(self.url(address::EXPLORER)),
            legend: diagram.legend(),
            has_loops: diagram.has_loops(),
            hidden_links: self.site.hidden_links.clone(),
            common: self.common_targets(overview),
            is_grouped: overview.is_grouped,
            left_out: overview.left_out,
            remarks: Vec::new(),
        })
    }

    /// Lists the types and groups that most boxes of `overview` would have a line to. A type is not
    /// listed if its whole group is.
    fn common_targets(&self, overview: &Overview) -> Vec<NamedLink<'a>> {
        let mut links = Vec::new();
        for id in &overview.common {
            let ty = self.catalog.get(*id);
            if !overview.common_groups.contains(&ty.group_index()) {
                links.push(self.named_link(ty.short_name(), &address::of_type(ty)));
            }
        }
        for index in &overview.common_groups {
            links.push(self.group_link(*index));
        }
        links
    }

    /// Returns the figure for a map of which services send events to which.
    pub(super) fn service_map_figure(&self, map: &ServiceMap) -> Figure<'a> {
        let mut remarks = Vec::new();
        if map.is_grouped {
            remarks.push("Each box is a set of services, and opens its own map".to_owned());
        }
        if !map.diagram.has_arrows() && map.crowded_events.is_empty() {
            remarks.push("None of these receives what another sends".to_owned());
        }
        if map.diagram.has_loops() {
            remarks.push("↻ receives its own events".to_owned());
        }
        if map.hidden_flows > 0 {
            let count = map.hidden_flows;
            remarks.push(format!("The {count} lines that carry the fewest events are left out"));
        }
        for &id in &map.crowded_events {
            let name = self.catalog.get(id).label();
            remarks.push(format!(
                "{name} has too many senders and receivers to draw; its page lists them"
            ));
        }

        Figure {
            svg: self.svg(&map.diagram, Medium::Inline),
            explore_url: Some(self.url(address::EXPLORER)),
            legend: map.diagram.legend(),
            left_out: map.left_out,
            remarks,
            ..Figure::default()
        }
    }

    /// Returns the figure for a *flow*, which is a file of several events with links between them.
    /// There is none unless `destination` is such a file.
    pub(super) fn flow_figure(&self, destination: &Destination) -> Option<Figure<'a>> {
        let Destination::Attachment(index) = *destination else { return None };

        let cell = &self.site.caches.flow_diagrams[index];
        let diagram = get_or_make(cell, || self.flow_diagram(index)).as_ref()?;
        self.shared_figure(diagram)
    }

    fn flow_diagram(&self, attachment_index: usize) -> Option<Diagram> {
        let site = self.site;
        let file = &self.catalog.library.attachments[attachment_index];

        let flow = validate_attachment(&site.event_validator, file, None, site.config.limits).flow;
        if flow.events.len() < 2 || flow.links.is_empty() {
            return None;
        }
        Some(diagram::flow(self.catalog, &flow, format!("The events of {}", file.path)))
    }
}
