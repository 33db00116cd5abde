//! This module writes the source file of one Java class, interface or enum.
//!
//! `file.rs` keeps track of the file's imports, and writes what all three forms share: types,
//! annotations and comments. Each form then has a file of its own.

mod class;
mod enumeration;
mod file;
mod interface;

use std::collections::HashSet;

pub(super) use file::Libraries;

use super::class::{Class, Form};
use super::types::JavaType;
use crate::source::GENERATED;
use file::SourceFile;

/// Returns the source of `class`. `class_names` holds the simple name of every generated class.
pub(super) fn write(class: &Class, libraries: Libraries, class_names: &HashSet<&str>) -> String {
    let mut file = SourceFile::new(class, libraries, class_names);

    let comment = file.comment(&class.doc, class.deprecated, "");
    let declaration = match &class.form {
        Form::Class { fields, additional_type: None, is_open: true } if libraries.jackson => {
            // Jackson would otherwise refuse the fields that the schema does not forbid.
            file.class(fields, Some(&JavaType::object()))
        }
        Form::Class { fields, additional_type, .. } => file.class(fields, additional_type.as_ref()),
        Form::Interface { fields, subtypes, discriminator } => {
            file.interface(fields, subtypes, *discriminator)
        }
        Form::Enum(constants) => file.enumeration(constants),
    };

    // The imports are known only now that everything else is written.
    let imports = file.import_statements();
    format!("// {GENERATED}\npackage {};\n\n{imports}{comment}{declaration}", class.package)
}
