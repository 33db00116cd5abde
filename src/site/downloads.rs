//! A site can offer the output of an export target, such as generated code, as a download. This
//! file describes such a download. A `Download` runs its export only when its content is asked for.

use crate::export::{Target, archive};
use crate::finding::Result;
use crate::output::Files;

/// This is the output of one export target, as a single file of the site.
pub(crate) struct Download<'a> {
    /// This is the text of the link to the download.
    pub(super) title: String,
    /// This is the download's path in the site.
    pub(super) path: String,
    export: Box<dyn Fn() -> Result<Files> + Send + Sync + 'a>,
    /// This is true if the exported files are packed into a zip file.
    is_archive: bool,
}

impl<'a> Download<'a> {
    /// Describes the download of `target`, whose files `export` makes.
    ///
    /// If the target writes just one file, `only_file` is its name, and that file is the download.
    /// Otherwise the download is a zip file.
    pub(crate) fn new(
        target: &Target,
        only_file: Option<String>,
        export: impl Fn() -> Result<Files> + Send + Sync + 'a,
    ) -> Self {
        let path = match &only_file {
            Some(name) => format!("downloads/{}/{name}", target.name()),
            None => format!("downloads/{}.zip", target.name()),
        };

        Download {
            title: target.title().to_owned(),
            path,
            export: Box::new(export),
            is_archive: only_file.is_none(),
        }
    }

    /// Runs the export, and returns the content of the download's file.
    pub(super) fn content(&self) -> Result<Vec<u8>> {
        let files = (self.export)()?;
        if self.is_archive {
            return Ok(archive::zip(files.iter()));
        }

        let name = self.path.rsplit('/').next().unwrap_or_default();
        Ok(files.get(name).expect("a target writes the file that it names").to_vec())
    }
}
