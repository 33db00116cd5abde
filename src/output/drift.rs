//! How files that were exported earlier differ from what would be exported now.

use std::fs;
use std::path::Path;

use super::Files;
use crate::finding::{Error, Result};
use crate::model::Version;
use crate::source::{SourcePath, Text, files_below};

impl Files {
    /// Each path that has drifted in `folder`, with a word for how.
    pub(crate) fn drift(&self, folder: &Path) -> Result<Vec<(&'static str, String)>> {
        let mut drifted = Vec::new();
        for (name, content) in self.iter() {
            let path = folder.join(name);
            let found =
                path.is_file().then(|| fs::read(&path)).transpose().map_err(Error::io(&path))?;
            // Git may have changed the line ends on the way out.
            let is_same = |found: &[u8]| {
                Text::decode(SourcePath::default(), found)
                    .is_ok_and(|t| t.content.as_bytes() == content)
            };
            match found {
                None => drifted.push(("missing", name.to_owned())),
                Some(found) if !is_same(&found) => drifted.push(("changed", name.to_owned())),
                Some(_) => {}
            }
        }
        // Other files may be anybody's, but `<Name>/<version>.json` beside ours was ours once.
        let home = |path: SourcePath| {
            let is_version =
                Version::parse(path.stem()).is_some() || Version::none().is(path.stem());
            (is_version && path.extension() == "json").then(|| path.parent().parent())
        };
        let homes: std::collections::BTreeSet<_> =
            self.iter().filter_map(|(name, _)| home(SourcePath::new(name))).collect();
        for path in if folder.is_dir() { files_below(folder, &["json"])? } else { Vec::new() } {
            let name = SourcePath::between(folder, &path);
            if self.get(name.as_str()).is_none()
                && home(name.clone()).is_some_and(|home| homes.contains(&home))
            {
                drifted.push(("stale", name.to_string()));
            }
        }
        Ok(drifted)
    }
}
