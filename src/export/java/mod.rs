//! Java: a class, interface or enum for each declaration.

mod classes;
mod source;
mod types;

pub(crate) use classes::{Class, Form, classes};
pub(crate) use types::JavaType;

use super::code::Program;
use crate::config::JavaOptions;
use crate::finding::Finding;
use crate::model::ClassStyle;
use crate::output::Files;

fn style_of(program: &Program, options: &JavaOptions) -> ClassStyle {
    options.style.unwrap_or(program.catalog.conventions.code.class_style)
}

pub(super) fn export(
    program: &Program,
    options: &JavaOptions,
    warnings: &mut Vec<Finding>,
) -> Files {
    let classes = classes(program, options, warnings);
    // Classes for an implementation to start from stay plain unless a name had to change.
    let is_for_the_wire = style_of(program, options) == ClassStyle::Wire;
    let is_needed = classes
        .iter()
        .any(|class| class.has_changed_name() || is_for_the_wire && class.has_changed_shape());
    let style =
        source::Style { lombok: options.lombok, jackson: options.jackson.unwrap_or(is_needed) };
    let simple_names = classes.iter().map(|class| class.name.as_str()).collect();
    Files::from_pairs(
        classes
            .iter()
            .map(|class| (class.path(), source::write(class, style, &simple_names).into_bytes())),
    )
}
