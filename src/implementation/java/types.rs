//! Decides whether a type that is written in a Java source file is the type that `export java`
//! would generate from the *model*, which is the catalog of a project's types.
//!
//! There is no class path here, so a simple name such as `Order` is resolved from the file's own
//! package and imports.

use std::collections::HashSet;

use super::source::CompilationUnit;
use crate::export::java::JavaType;

/// Resolves the names of types in one source file.
pub(super) struct TypeResolver<'a> {
    pub(super) unit: &'a CompilationUnit,
    /// These are the qualified names of all the classes that the model expects.
    pub(super) model_classes: &'a HashSet<String>,
}

impl TypeResolver<'_> {
    /// Returns `written` with qualified names.
    ///
    /// What a wildcard import brings in cannot be known, so it is taken to bring in `expected` if
    /// it can.
    pub(super) fn resolve(&self, written: &JavaType, expected: &JavaType) -> JavaType {
        let expected_element = match expected {
            JavaType::Collection(element) | JavaType::Map(element) => element,
            JavaType::Class(_) => expected,
        };

        match written {
            JavaType::Collection(item) => {
                JavaType::Collection(Box::new(self.resolve(item, expected_element)))
            }
            JavaType::Map(value) => JavaType::Map(Box::new(self.resolve(value, expected_element))),
            JavaType::Class(name) if is_qualified(name) => written.clone(),
            JavaType::Class(name) => self.resolve_name(name, expected),
        }
    }

    /// Resolves a name such as `Order` or `Order.Line`, in about the order that a compiler would.
    fn resolve_name(&self, name: &str, expected: &JavaType) -> JavaType {
        let outer_class = name.split('.').next().unwrap_or(name);

        for import in &self.unit.imports {
            if let Some(prefix) = import.strip_suffix(outer_class)
                && prefix.ends_with('.')
            {
                return JavaType::Class(format!("{prefix}{name}"));
            }
        }

        let in_same_package = format!("{}.{name}", self.unit.package);
        if self.model_classes.contains(&in_same_package) || self.unit.find(outer_class).is_some() {
            return JavaType::Class(in_same_package);
        }

        for prefix in self.unit.imports.iter().filter_map(|import| import.strip_suffix('*')) {
            let candidate = JavaType::Class(format!("{prefix}{name}"));
            if is_same_type(&candidate, expected) {
                return candidate;
            }
        }

        JavaType::built_in(name).unwrap_or(JavaType::Class(in_same_package))
    }
}

/// Returns whether `name` needs no resolving. By convention a package begins in lower case, which
/// tells `java.time.Instant` from `Order.Line`.
fn is_qualified(name: &str) -> bool {
    name == "byte[]" || (name.contains('.') && name.starts_with(char::is_lowercase))
}

/// Returns whether two resolved types count as the same.
pub(super) fn is_same_type(actual: &JavaType, expected: &JavaType) -> bool {
    match (actual, expected) {
        (JavaType::Collection(actual), JavaType::Collection(expected))
        | (JavaType::Map(actual), JavaType::Map(expected)) => is_same_type(actual, expected),
        (JavaType::Class(actual), JavaType::Class(expected)) => is_same_class(actual, expected),
        _ => false,
    }
}

/// Two classes count as the same if they have the same simple name, and one lies in or below the
/// package of the other. So an implementation may move `shop.Order` to `shop.model.Order`.
fn is_same_class(actual: &str, expected: &str) -> bool {
    let mut actual_parts = actual.split('.');
    let mut expected_parts = expected.split('.');
    if actual_parts.next_back() != expected_parts.next_back() {
        return false;
    }
    actual_parts.zip(expected_parts).all(|(actual, expected)| actual == expected)
}
