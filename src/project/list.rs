//! What each file of a project was taken for.

use std::collections::{BTreeMap, HashSet};
use std::sync::Arc;

use serde::Serialize;

use super::{Options, Project};
use crate::finding::Result;
use crate::inventory::{self, File, Role, other_files};
use crate::model::{Definition, Destination};
use crate::source::SourcePath;

#[derive(Serialize)]
pub(crate) struct Listed {
    /// A folder that was not opened ends in `/`.
    pub(crate) path: String,
    pub(crate) role: &'static str,
    /// The id of the type that it defines, or is an example of. A file of many types has none.
    #[serde(rename = "type")]
    pub(crate) ty: Option<String>,
    pub(crate) version: Option<String>,
    pub(crate) reason: String,
    /// Whether it could have been anything to eventbook, unlike source code or a licence.
    #[serde(skip)]
    pub(crate) is_notable: bool,
}

impl Listed {
    fn new(path: &SourcePath, role: &'static str, reason: &str) -> Listed {
        let is_notable =
            role != "skipped" || !path.extension().is_empty() && inventory::may_be_read(path);
        Listed {
            path: path.to_string(),
            role,
            ty: None,
            version: None,
            reason: reason.to_owned(),
            is_notable,
        }
    }

    fn of(self, definition: Definition) -> Listed {
        Listed {
            ty: Some(definition.of().slug().to_owned()),
            version: Some(definition.version().to_string()),
            ..self
        }
    }
}

impl Project {
    /// Every file, in order of path. The project may have errors, or no definitions.
    pub(crate) fn list(options: &Options) -> Result<Vec<Listed>> {
        let project = Project::read_and_check(options, Arc::default())?;
        let (catalog, library) = (&project.catalog, &project.catalog.library);
        let outside =
            "it is outside the folders of definitions; `definitions` in site.toml can name more";
        let mut rows: Vec<_> = other_files(&project.input(), &|_| true)
            .iter()
            .map(|path| Listed::new(path, "skipped", outside))
            .collect();
        for (folder, reason) in &project.inventory.closed {
            rows.push(Listed {
                path: format!("{folder}/"),
                is_notable: true,
                ..Listed::new(folder, "skipped", reason)
            });
        }
        let mut by_file = BTreeMap::<&SourcePath, Vec<Definition>>::new();
        catalog.definitions().for_each(|one| by_file.entry(one.path()).or_default().push(one));
        rows.extend(
            project
                .inventory
                .files
                .iter()
                .map(|file| listed(file, by_file.get(&file.path).map_or(&[], Vec::as_slice))),
        );

        // What a file turned out to be for takes the place of what it was first taken for.
        let is_own = |file: &&File| matches!(file.role, Role::Definition(_) | Role::WorkingCopy(_));
        let own: HashSet<_> =
            project.inventory.files.iter().filter(is_own).map(|file| &file.path).collect();
        let documents = catalog.schemas.roots().map(|root| root.source());
        let read = documents.flat_map(|document| document.includes.iter().chain([document.path()]));
        let read = read.chain(&catalog.messaging.texts);
        rows.extend(
            read.filter(|path| !own.contains(path)).map(|path| {
                Listed::new(path, "referenced", "a `$ref` or an `!include` leads to it")
            }),
        );
        rows.extend(library.guides.iter().map(|guide| {
            Listed::new(
                &guide.path,
                "guide",
                "`guides` in site.toml names it, or a link leads to it",
            )
        }));
        let linked = library.attachments.iter().filter(|file| !own.contains(&file.path));
        rows.extend(linked.map(|file| Listed::new(&file.path, "referenced", "a link leads to it")));
        for definition in catalog.definitions() {
            for example in definition.data().examples.iter() {
                if let Destination::Attachment(index) =
                    library.example(catalog.schemas.at(&example.url))
                {
                    rows.push(
                        Listed::new(
                            &library.attachments[*index].path,
                            "example",
                            "`_examples` lists it",
                        )
                        .of(definition),
                    );
                }
            }
            let samples = library.samples.get(&definition.id).into_iter().flatten();
            rows.extend(samples.map(|sample| {
                Listed::new(&sample.path, "example", "it is data that fits this type")
                    .of(definition)
            }));
        }
        let by_path: BTreeMap<_, _> = rows.into_iter().map(|row| (row.path.clone(), row)).collect();
        Ok(by_path.into_values().collect())
    }
}

fn listed(file: &File, definitions: &[Definition]) -> Listed {
    match (&file.role, definitions) {
        (Role::Definition(_), [only]) => {
            Listed::new(&file.path, "definition", &file.reason).of(*only)
        }
        (Role::Definition(_), [first, ..])
            if first.schema().is_file()
                && first.of().is_main()
                && definitions[1..].iter().all(|part| !part.of().is_main()) =>
        {
            Listed::new(&file.path, "definition", &file.reason).of(*first)
        }
        (Role::Definition(_), []) => Listed::new(&file.path, "definition", &file.reason),
        (Role::Definition(_), many) => Listed {
            version: Some(many[0].version().to_string()),
            ..Listed::new(
                &file.path,
                "definition",
                &format!("{}, and it holds {} types", file.reason, many.len()),
            )
        },
        (Role::Example, _) => Listed::new(
            &file.path,
            "example",
            &format!("{}, but it is not shown for any type", file.reason),
        ),
        _ => Listed {
            is_notable: file.document.is_some()
                || file.warning.is_some()
                || file.path.bare_name() != file.path.file_name(),
            ..Listed::new(&file.path, "skipped", &file.reason)
        },
    }
}
