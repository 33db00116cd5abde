//! The target `java` writes a file with a class, an interface or an enum for each record, union of
//! records and enum among the project's types.
//!
//! It works in two steps. `builder.rs` decides which classes there are, as the data in `class.rs`,
//! and `source/` writes each one as text. `check` uses the first step too, to compare a project's
//! own Java sources with those classes. `types.rs` picks the Java type of each scalar, and
//! `names.rs` picks packages and legal names.

mod builder;
mod class;
mod names;
mod options;
mod source;
mod types;

use std::collections::HashSet;

pub(crate) use builder::classes;
pub(crate) use class::{Class, Form};
pub(crate) use options::JavaOptions;
pub(crate) use types::JavaType;

use super::flags::Flag;
use super::{DownloadForm, ExportContext, ExportTarget, OwnedFiles};
use crate::config::{ExportConfig, OptionsType};
use crate::finding::Result;
use crate::model::{Catalog, ClassStyle};
use crate::output::Files;
use source::Libraries;

pub(super) struct JavaTarget;

impl ExportTarget for JavaTarget {
    fn name(&self) -> &'static str {
        "java"
    }

    fn title(&self) -> &str {
        "Java"
    }

    fn export(&self, context: &mut ExportContext) -> Result<Files> {
        let options = JavaOptions::with_flags(&context.config.export, &context.flags);
        let program = context.program();
        context.findings.extend(program.merged_choice_warnings());
        let classes = classes(&program, &options, &mut context.findings);

        let style = options.class_style(program.catalog);
        let libraries = Libraries {
            lombok: options.lombok,
            jackson: options.jackson.unwrap_or_else(|| needs_jackson(&classes, style)),
        };
        let class_names: HashSet<&str> = classes.iter().map(|class| class.name.as_str()).collect();

        let mut files = Files::default();
        for class in &classes {
            files.insert(class.path(), source::write(class, libraries, &class_names));
        }
        Ok(files)
    }

    fn options_type(&self) -> Option<OptionsType> {
        Some(OptionsType::of::<JavaOptions>())
    }

    fn flags(&self) -> &'static [Flag] {
        options::FLAGS
    }

    fn owned_files(&self) -> OwnedFiles {
        OwnedFiles::Matching(|path| path.ends_with(".java"))
    }

    fn download_form(&self, _: &Catalog, _: &ExportConfig) -> DownloadForm {
        DownloadForm::Archive
    }
}

/// Returns whether the classes get Jackson's annotations when the user has not said.
fn needs_jackson(classes: &[Class], style: ClassStyle) -> bool {
    if classes.iter().any(Class::has_renamed_member) {
        return true;
    }

    // Classes in the style `wire` must read and write JSON exactly. Those in the style `model` are
    // the start of an implementation, and stay plain unless a name had to change.
    style == ClassStyle::Wire && !classes.iter().all(Class::is_plain_bean)
}
