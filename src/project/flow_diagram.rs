//! Writes the picture that `eventbook validate --diagram` draws of events and their links.

use std::path::Path;

use crate::diagram::{self, Medium};
use crate::finding::{Error, Result};
use crate::model::{Catalog, Flow};
use crate::output;

/// This is the title of the SVG, and also the mark by which we recognise a file that we wrote.
const TITLE: &str = "A flow of events";

/// A path that the diagram may be written to.
pub(crate) struct FlowDiagramFile<'a> {
    path: &'a Path,
}

impl<'a> FlowDiagramFile<'a> {
    /// Checks that `path` names an SVG file. Unless `force` is set, a file that is there already
    /// must be an earlier diagram.
    pub(crate) fn new(path: &'a Path, force: bool) -> Result<Self> {
        let name = path.display();
        let is_svg =
            path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("svg"));
        if !is_svg {
            return Err(Error::Usage(format!("`{name}` is not the name of an SVG file")));
        }

        if !force && std::fs::read(path).is_ok_and(|content| !may_be_replaced(&content)) {
            return Err(Error::Usage(format!(
                "`{name}` was not written by eventbook, so it will not be replaced without --force"
            )));
        }
        Ok(FlowDiagramFile { path })
    }

    pub(crate) fn write(self, catalog: &Catalog, flow: &Flow) -> Result<()> {
        let diagram = diagram::flow(catalog, flow, TITLE.to_owned());
        let svg = diagram.svg(Medium::Standalone, &|_| None);
        output::replace(self.path, svg.as_bytes())
    }
}

/// Returns whether a file with this content is empty, or is a diagram that we wrote.
fn may_be_replaced(content: &[u8]) -> bool {
    let title_element = format!("<title>{TITLE}</title>");
    content.is_empty() || String::from_utf8_lossy(content).contains(&title_element)
}
