//! The target `typescript` writes one module, `index.ts`, with a type for each *declaration*, which
//! is a record, an enum, a union or an alias that `code/` has made from the schemas.
//!
//! `declarations.rs` writes those types. `events.rs` adds a union of all events, and a function
//! that tells them apart. `syntax.rs` has the small pieces of TypeScript that both need.

mod declarations;
mod events;
mod syntax;

use super::code::{Body, NameScope, Program};
use super::{DownloadForm, ExportContext, ExportTarget};
use crate::config::ExportConfig;
use crate::finding::Result;
use crate::model::Catalog;
use crate::output::Files;
use crate::source::GENERATED;

const FILE_NAME: &str = "index.ts";

/// The module declares these names itself, or its compiled form relies on them.
const RESERVED_NAMES: &str = "AnyEvent EventType EventsByType Promise";

pub(super) struct TypescriptTarget;

impl ExportTarget for TypescriptTarget {
    fn name(&self) -> &'static str {
        "typescript"
    }

    fn title(&self) -> &str {
        "TypeScript"
    }

    fn export(&self, context: &mut ExportContext) -> Result<Files> {
        let program = context.program();
        let names = type_names(&program);

        let mut code = declarations::write(&program, &names) + &events::write(&program, &names);
        if code.is_empty() {
            // A file without an export is not a module.
            code = "export {};\n".to_owned();
        }

        let mut files = Files::default();
        files.insert(FILE_NAME, format!("// {GENERATED}\n\n{code}"));
        Ok(files)
    }

    fn download_form(&self, _: &Catalog, _: &ExportConfig) -> DownloadForm {
        DownloadForm::File(FILE_NAME.to_owned())
    }
}

/// Returns the name that each declaration has in TypeScript, in the order of the declarations.
fn type_names(program: &Program) -> Vec<String> {
    let mut scope = NameScope::case_sensitive().reserving(RESERVED_NAMES);
    let mut names = Vec::new();
    for declaration in &program.declarations {
        // An enum is also a value, and a value called `Object` would hide JavaScript's own.
        let is_enum = matches!(declaration.body, Body::Enum { .. });
        let hides_object = is_enum && declaration.name == "Object";
        names.push(scope.claim(if hides_object { "ObjectEnum" } else { &declaration.name }));
    }
    names
}
