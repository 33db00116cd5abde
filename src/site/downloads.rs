//! The export targets that the site offers. Each is made when its file is asked for.

use crate::export::{Target, archive};
use crate::finding::Result;
use crate::output::Files;

pub(crate) struct Download<'a> {
    pub(super) title: String,
    pub(super) address: String,
    export: Box<dyn Fn() -> Result<Files> + Send + Sync + 'a>,
    is_archive: bool,
}

impl<'a> Download<'a> {
    /// `only_file` is the name of the target's file, if it has just one. Otherwise it becomes an archive.
    pub(crate) fn new(
        target: &Target,
        only_file: Option<String>,
        export: impl Fn() -> Result<Files> + Send + Sync + 'a,
    ) -> Self {
        let address = match &only_file {
            Some(name) => format!("downloads/{}/{name}", target.name()),
            None => format!("downloads/{}.zip", target.name()),
        };
        Download {
            title: target.title().to_owned(),
            address,
            export: Box::new(export),
            is_archive: only_file.is_none(),
        }
    }

    pub(super) fn content(&self) -> Result<Vec<u8>> {
        let files = (self.export)()?;
        if self.is_archive {
            return Ok(archive::zip(files.iter()));
        }
        let name = self.address.rsplit('/').next().unwrap_or_default();
        Ok(files.get(name).expect("a target writes the file that it names").to_vec())
    }
}
