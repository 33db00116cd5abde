//! Types that are kept as `<Name>/<version>` files.

use super::Input;
use super::node::Report;
use super::scan::File;
use crate::finding::{Code, Finding};
use crate::model::Version;
use crate::schema::{Location, SchemaSet};

/// A type's name and module.
pub(super) type Key = (String, Option<String>);

/// The type that a file which is named for a version belongs to.
pub(super) fn key(input: &Input, file: &File) -> Key {
    match file.folders.split_last() {
        Some((name, [])) => (name.clone(), None),
        Some((name, modules)) => (name.clone(), Some(modules.join("/"))),
        // The definition folder is itself the folder of one type.
        None => {
            let folder = input.sources.absolute(&file.path.parent());
            (folder.file_name().unwrap_or_default().to_string_lossy().into_owned(), None)
        }
    }
}

/// `found`, oldest first, reporting any version that is there twice.
pub(super) fn in_order(
    mut found: Vec<(Version, Location)>,
    schemas: &SchemaSet,
    report: &Report,
) -> Vec<(Version, Location)> {
    found.sort_by(|a, b| a.0.cmp(&b.0));
    found.dedup_by(|(version, twin), (first, original)| {
        let is_twin = first.is(version.as_str());
        if is_twin {
            let message =
                format!("this is also defined by `{}`", schemas.document(original.document).path());
            let finding = Finding::new(Code::DuplicateVersion, message)
                .help("remove or rename one of the two files");
            report.borrow_mut().push(schemas.at(twin).mark(finding));
        }
        is_twin
    });
    found
}
