//! Says what each file of a project was taken for, and why, for `eventbook list`.
//!
//! The *inventory* is the first decision on what each file is. It is made before the definitions
//! are read, and so without knowing which files they lead to.

use std::collections::{BTreeMap, HashSet};
use std::sync::Arc;

use serde::{Serialize, Serializer};

use super::{Options, Project};
use crate::finding::Result;
use crate::inventory::{self, ClosedFolder, File, Role};
use crate::model::{Definition, Destination};
use crate::source::SourcePath;

/// One row of the list. This is what `--format json` prints.
#[derive(Serialize)]
pub(crate) struct ListedFile {
    /// The path from the root. That of a folder that was not opened ends in `/`.
    pub(crate) path: String,
    pub(crate) role: ListedRole,
    /// The id of the type that the file defines or is an example of. A file of many types has none.
    #[serde(rename = "type")]
    pub(crate) type_id: Option<String>,
    pub(crate) version: Option<String>,
    pub(crate) reason: String,
    /// Whether the file could have been input at all, unlike source code or a licence.
    #[serde(skip)]
    pub(crate) is_notable: bool,
}

/// What a file is to the project.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum ListedRole {
    Definition,
    Example,
    Guide,
    /// The file is read only because another file leads to it.
    Referenced,
    Skipped,
}

impl ListedRole {
    pub(crate) fn name(self) -> &'static str {
        match self {
            ListedRole::Definition => "definition",
            ListedRole::Example => "example",
            ListedRole::Guide => "guide",
            ListedRole::Referenced => "referenced",
            ListedRole::Skipped => "skipped",
        }
    }
}

impl Serialize for ListedRole {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.name())
    }
}

impl ListedFile {
    fn new(path: &SourcePath, role: ListedRole, reason: &str) -> ListedFile {
        let could_be_input = !path.extension().is_empty() && inventory::may_be_json_or_yaml(path);
        ListedFile {
            path: path.to_string(),
            role,
            type_id: None,
            version: None,
            reason: reason.to_owned(),
            is_notable: role != ListedRole::Skipped || could_be_input,
        }
    }

    /// Says which definition the file holds, or is an example of.
    fn of(self, definition: Definition) -> ListedFile {
        ListedFile {
            type_id: Some(definition.of().slug().to_owned()),
            version: Some(definition.version().to_string()),
            ..self
        }
    }
}

impl Project {
    /// Returns a row for every file, in order of path. The project may have errors, or no
    /// definitions at all.
    pub(crate) fn list(options: &Options) -> Result<Vec<ListedFile>> {
        let project = Project::read_and_check(options, Arc::default())?;

        let mut rows = Vec::new();
        project.list_unread_files(&mut rows);
        project.list_inventory(&mut rows);
        project.list_referenced_files(&mut rows);
        project.list_examples(&mut rows);

        // The last row for a path wins. So what a file turned out to be used for takes the place of
        // what it was first taken for.
        let by_path: BTreeMap<_, _> = rows.into_iter().map(|row| (row.path.clone(), row)).collect();
        Ok(by_path.into_values().collect())
    }

    /// Lists the files outside the folders of definitions, and the folders that were not opened.
    fn list_unread_files(&self, rows: &mut Vec<ListedFile>) {
        const OUTSIDE: &str =
            "it is outside the folders of definitions; `definitions` in site.toml can name more";

        for path in inventory::other_files(&self.input()) {
            rows.push(ListedFile::new(&path, ListedRole::Skipped, OUTSIDE));
        }
        for ClosedFolder { path: folder, exclusion } in &self.inventory.closed {
            let row = ListedFile::new(folder, ListedRole::Skipped, exclusion.reason());
            rows.push(ListedFile { path: format!("{folder}/"), is_notable: true, ..row });
        }
    }

    /// Lists the files in the folders of definitions, each as the inventory took it.
    fn list_inventory(&self, rows: &mut Vec<ListedFile>) {
        let mut definitions_by_file = BTreeMap::<&SourcePath, Vec<Definition>>::new();
        for definition in self.catalog.definitions() {
            definitions_by_file.entry(definition.path()).or_default().push(definition);
        }

        for file in &self.inventory.files {
            rows.push(match file.role {
                Role::Definition(_) => {
                    let definitions = definitions_by_file.get(&file.path);
                    definition_row(file, definitions.map_or(&[], Vec::as_slice))
                }
                Role::Example => unshown_example_row(file),
                _ => skipped_row(file),
            });
        }
    }

    /// Lists the guides, and the files that a reference or a link leads to.
    fn list_referenced_files(&self, rows: &mut Vec<ListedFile>) {
        const BY_REFERENCE: &str = "a `$ref` or an `!include` leads to it";
        const AS_GUIDE: &str = "`guides` in site.toml names it, or a link leads to it";
        const BY_LINK: &str = "a link leads to it";

        // These files keep their rows, even if something leads to them.
        let definition_files: HashSet<_> = self
            .inventory
            .files
            .iter()
            .filter(|file| matches!(file.role, Role::Definition(_) | Role::WorkingCopy(_)))
            .map(|file| &file.path)
            .collect();

        let mut read_files = Vec::new();
        for root in self.catalog.schemas.roots() {
            read_files.extend(&root.source().includes);
            read_files.push(root.source().path());
        }
        read_files.extend(&self.catalog.messaging.texts);
        for path in read_files {
            if !definition_files.contains(path) {
                rows.push(ListedFile::new(path, ListedRole::Referenced, BY_REFERENCE));
            }
        }

        for guide in &self.catalog.library.guides {
            rows.push(ListedFile::new(&guide.path, ListedRole::Guide, AS_GUIDE));
        }
        for attachment in &self.catalog.library.attachments {
            if !definition_files.contains(&attachment.path) {
                rows.push(ListedFile::new(&attachment.path, ListedRole::Referenced, BY_LINK));
            }
        }
    }

    /// Lists the files that are shown as examples of a type.
    fn list_examples(&self, rows: &mut Vec<ListedFile>) {
        const LISTED: &str = "`_examples` lists it";
        const FITTING: &str = "it is data that fits this type";

        let library = &self.catalog.library;
        for definition in self.catalog.definitions() {
            for example in definition.data().examples.iter() {
                let destination = library.example(self.catalog.schemas.at(&example.url));
                if let Destination::Attachment(index) = destination {
                    let path = &library.attachments[*index].path;
                    rows.push(ListedFile::new(path, ListedRole::Example, LISTED).of(definition));
                }
            }

            for sample in library.samples.get(&definition.id).into_iter().flatten() {
                let row = ListedFile::new(&sample.path, ListedRole::Example, FITTING);
                rows.push(row.of(definition));
            }
        }
    }
}

/// Returns the row of a definition file, given the definitions that were read from it.
fn definition_row(file: &File, definitions: &[Definition]) -> ListedFile {
    let row = ListedFile::new(&file.path, ListedRole::Definition, &file.reason);
    let Some((first, others)) = definitions.split_first() else {
        return row;
    };

    let is_one_type_with_its_parts = first.schema().is_file()
        && first.of().is_main()
        && others.iter().all(|other| !other.of().is_main());
    if others.is_empty() || is_one_type_with_its_parts {
        return row.of(*first);
    }

    ListedFile {
        version: Some(first.version().to_string()),
        reason: format!("{}, and it holds {} types", file.reason, definitions.len()),
        ..row
    }
}

/// Returns the row of an example file. If a type shows the example, a later row replaces this one.
fn unshown_example_row(file: &File) -> ListedFile {
    let reason = format!("{}, but it is not shown for any type", file.reason);
    ListedFile::new(&file.path, ListedRole::Example, &reason)
}

fn skipped_row(file: &File) -> ListedFile {
    let has_data_extension = file.path.bare_name() != file.path.file_name();
    ListedFile {
        is_notable: file.document.is_some() || file.warning.is_some() || has_data_extension,
        ..ListedFile::new(&file.path, ListedRole::Skipped, &file.reason)
    }
}
