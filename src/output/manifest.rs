//! The record, inside an output folder, of which files eventbook wrote there.

use std::collections::BTreeSet;
use std::path::{Component, Path};
use std::{fs, io};

use serde::{Deserialize, Serialize};

use super::stage::Stage;
use crate::error::{Error, Result};
use crate::source::{OUTPUT_MANIFEST, SourcePath, Text};

/// Every later release must still read this format.
const FORMAT: u32 = 1;

#[derive(Serialize, Deserialize)]
struct Manifest<T> {
    format: u32,
    files: T,
}

pub(super) fn read(folder: &Path) -> Result<BTreeSet<String>> {
    let path = folder.join(OUTPUT_MANIFEST);
    let bytes = match fs::read(&path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(BTreeSet::new()),
        bytes => bytes.map_err(Error::io(&path))?,
    };
    let text = Text::decode(SourcePath::default(), &bytes).map(|text| text.content);
    let fault = match serde_json::from_str::<Manifest<BTreeSet<String>>>(&text.unwrap_or_default())
    {
        Ok(Manifest { format: FORMAT, files }) if files.iter().all(|path| stays_inside(path)) => {
            return Ok(files);
        }
        Ok(Manifest { format: FORMAT, .. }) => "names a file that no build writes".to_owned(),
        Ok(Manifest { format, .. }) => format!("is in format {format}, from a newer eventbook"),
        Err(error) => format!("is damaged ({error})"),
    };
    Err(Error::Usage(format!(
        "`{}` {fault}; remove the built site from that folder, or choose another with --out",
        path.display()
    )))
}

fn stays_inside(path: &str) -> bool {
    let is_plain = |part| matches!(part, Component::Normal(name) if name != ".git");
    !path.is_empty() && Path::new(path).components().all(is_plain)
}

pub(super) fn write(stage: &Stage, files: &BTreeSet<&str>) -> Result<()> {
    let content = super::pretty_json(&Manifest { format: FORMAT, files });
    if fs::read(stage.folder.join(OUTPUT_MANIFEST)).is_ok_and(|old| old == content) {
        return Ok(());
    }
    stage.write(OUTPUT_MANIFEST, &content)?;
    stage.commit(&[OUTPUT_MANIFEST])
}
