//! Writes the picture that `eventbook validate --diagram` draws of events and their links.
//!
//! The picture has a *seal*: a comment with a hash of the rest, which shows whether it was edited.

use std::path::Path;

use super::Project;
use crate::diagram::{self, Medium};
use crate::finding::{Error, Result};
use crate::model::Flow;
use crate::output;
use crate::source::content_hash;

/// This is the title of the SVG, and also the mark by which we recognise a file that we wrote.
const TITLE: &str = "A flow of events";

const SEAL_START: &str = "<!-- eventbook ";
const SEAL_END: &str = " -->";

/// A path that the diagram may be written to.
pub(crate) struct FlowDiagramFile<'a> {
    path: &'a Path,
    existing: ExistingFile,
}

/// What is at the diagram's path already.
#[derive(Clone, Copy, PartialEq)]
enum ExistingFile {
    /// There is no file, or an empty one.
    None,
    Diagram,
    EditedDiagram,
    Other,
}

impl<'a> FlowDiagramFile<'a> {
    /// Checks that `path` names an SVG file. Unless `force` is set, a file that is there already
    /// must be an earlier diagram that nobody has edited.
    pub(crate) fn new(path: &'a Path, force: bool) -> Result<Self> {
        let name = path.display();
        let is_svg =
            path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("svg"));
        if !is_svg {
            return Err(Error::Usage(format!("`{name}` is not the name of an SVG file")));
        }

        let existing = ExistingFile::of(&std::fs::read(path).unwrap_or_default());
        let problem = match existing {
            ExistingFile::EditedDiagram if !force => "has been edited since eventbook wrote it",
            ExistingFile::Other if !force => "was not written by eventbook",
            _ => return Ok(FlowDiagramFile { path, existing }),
        };
        Err(Error::Usage(format!("`{name}` {problem}, so it will not be replaced without --force")))
    }

    pub(crate) fn write(self, project: &Project, flow: &Flow) -> Result<()> {
        let diagram = diagram::flow(project.catalog(), flow, TITLE.to_owned());
        let svg = sealed(diagram.svg(Medium::Standalone, &|_| None));

        // A guide may show the diagram, which makes it input.
        let mut inputs = project.inputs()?;
        if self.existing == ExistingFile::Diagram {
            inputs.allow_update(self.path);
        }
        output::replace(self.path, svg.as_bytes(), &inputs)
    }
}

impl ExistingFile {
    fn of(content: &[u8]) -> ExistingFile {
        if content.is_empty() {
            return ExistingFile::None;
        }

        // Git may have changed the line endings. That is not an edit.
        let svg = String::from_utf8_lossy(content).replace("\r\n", "\n");
        if !svg.contains(&format!("<title>{TITLE}</title>")) {
            return ExistingFile::Other;
        }

        // A diagram of an earlier release has no seal.
        let Some((before, rest)) = svg.rsplit_once(SEAL_START) else {
            return ExistingFile::Diagram;
        };
        match rest.split_once(SEAL_END) {
            Some((hash, after)) if hash == seal_hash(&format!("{before}{after}")) => {
                ExistingFile::Diagram
            }
            _ => ExistingFile::EditedDiagram,
        }
    }
}

/// Returns `svg` with a seal before its closing tag.
fn sealed(mut svg: String) -> String {
    let seal = format!("{SEAL_START}{}{SEAL_END}", seal_hash(&svg));
    svg.insert_str(svg.rfind("</svg>").unwrap_or(svg.len()), &seal);
    svg
}

/// Hashes a diagram that has no seal. A final newline, which tools like to add, does not count.
fn seal_hash(svg: &str) -> String {
    content_hash(svg.trim_end().as_bytes())
}
