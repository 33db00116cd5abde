//! Compares one class that `export java` would generate from the *model* (the project's types) with
//! its declaration in a Java source file.
//!
//! Users hide problems with `exclusions`, which are patterns over the messages here. So the
//! messages must stay as they are, even "suppose to" and the doubled quotation marks.

use std::collections::HashSet;

use super::source::{CompilationUnit, Declaration, DeclarationKind};
use super::types::{TypeResolver, is_same_type};
use crate::export::java::{Class, Form, JavaType};
use crate::model::Problem;
use crate::model::ProblemKind::{self, MissingInImplementation, NotInDomainModel, Wrong};

/// A class keeps the JSON fields that its schema does not name in a map with this name.
const ADDITIONAL_PROPERTIES: &str = "additionalProperties";

/// A difference between the model and a source file.
pub(super) struct ClassProblem {
    pub(super) problem: Problem,
    /// This is the byte offset in the source file that the problem is about.
    pub(super) offset: usize,
}

impl ClassProblem {
    fn new(kind: ProblemKind, text: String, offset: usize) -> Self {
        ClassProblem { problem: Problem::new(kind, text), offset }
    }
}

/// Returns the differences between `class` and its declaration in `unit`.
///
/// `model_classes` has the qualified names of all the classes that the model expects.
pub(super) fn compare_class(
    class: &Class,
    unit: &CompilationUnit,
    model_classes: &HashSet<String>,
) -> Vec<ClassProblem> {
    let Some(declaration) = unit.find(&class.name) else {
        return vec![invalid_class(class, "The file does not declare it", 0)];
    };
    let class_name = class.qualified_name();

    match (&class.form, declaration.kind) {
        // An interface has only methods, and methods are not compared.
        (Form::Interface { .. }, DeclarationKind::Interface) => Vec::new(),
        (Form::Enum(constants), DeclarationKind::Enum) => {
            let names: Vec<&str> =
                constants.iter().map(|constant| constant.name.as_str()).collect();
            compare_constants(&names, declaration, &class_name)
        }
        (
            Form::Class { fields, additional_type, is_open },
            DeclarationKind::Class | DeclarationKind::Record,
        ) => {
            let expected = ExpectedFields {
                named: fields.iter().map(|field| (field.name.as_str(), &field.ty)).collect(),
                additional: additional_type.clone().map(|value| JavaType::Map(Box::new(value))),
                is_open: *is_open,
            };
            let resolver = TypeResolver { unit, model_classes };
            compare_fields(&expected, declaration, &resolver, &class_name)
        }
        _ => vec![wrong_kind(class, declaration)],
    }
}

/// Returns the problem that `class` cannot be compared at all, for the given `reason`.
pub(super) fn invalid_class(class: &Class, reason: &str, offset: usize) -> ClassProblem {
    let kind = match class.form {
        Form::Class { .. } => "Class",
        Form::Interface { .. } => "Interface",
        Form::Enum(_) => "Enum",
    };
    ClassProblem::new(
        Wrong,
        format!("{kind} '{}' is invalid: {reason}", class.qualified_name()),
        offset,
    )
}

fn wrong_kind(class: &Class, declaration: &Declaration) -> ClassProblem {
    let kind = declaration.kind.keyword();
    let reason = match class.form {
        Form::Interface { .. } => format!("This is suppose to be an interface but is a '{kind}'"),
        Form::Enum(_) => format!("This is suppose to be an enum but is a '{kind}''"),
        Form::Class { .. } => format!("This is suppose to be a class or record but is a '{kind}''"),
    };
    invalid_class(class, &reason, declaration.offset)
}

/// Returns the constants that an enum lacks, and then those that it should not have.
fn compare_constants(
    expected: &[&str],
    declaration: &Declaration,
    enum_name: &str,
) -> Vec<ClassProblem> {
    let mut problems = Vec::new();
    for name in expected {
        if declaration.member(name).is_none() {
            let text = format!("Value '{name}' is missing in enum '{enum_name}'");
            problems.push(ClassProblem::new(MissingInImplementation, text, declaration.offset));
        }
    }

    for member in &declaration.members {
        if !expected.contains(&member.name.as_str()) {
            let text = format!("Value '{}' should not exist in enum '{enum_name}'", member.name);
            problems.push(ClassProblem::new(NotInDomainModel, text, member.offset));
        }
    }
    problems
}

/// Returns the fields that a class lacks or has with a wrong type, and then those that it should
/// not have.
fn compare_fields(
    expected: &ExpectedFields,
    declaration: &Declaration,
    resolver: &TypeResolver,
    class_name: &str,
) -> Vec<ClassProblem> {
    let mut problems = Vec::new();
    for (name, expected_type) in expected.required() {
        let Wording { subject, is, has } = expected.wording(name);

        let member = declaration.member(name);
        let Some((member, written_type)) = member.zip(member.and_then(|one| one.ty.as_ref()))
        else {
            let text = format!("{subject} {is} missing in class '{class_name}'");
            problems.push(ClassProblem::new(MissingInImplementation, text, declaration.offset));
            continue;
        };

        let actual_type = resolver.resolve(written_type, expected_type);
        if !is_same_type(&actual_type, expected_type) {
            let text = format!(
                "{subject} {has} type '{actual_type}' in class '{class_name}' but should have type \
                 '{expected_type}'"
            );
            problems.push(ClassProblem::new(Wrong, text, member.offset));
        }
    }

    for member in &declaration.members {
        if !expected.allows(&member.name) {
            let subject = expected.wording(&member.name).subject;
            let text = format!("{subject} should not exist in class '{class_name}'");
            problems.push(ClassProblem::new(NotInDomainModel, text, member.offset));
        }
    }
    problems
}

/// The fields that the model expects of a class or a record.
struct ExpectedFields<'c> {
    /// These are the name and the type of each field that stands for a property of the schema.
    named: Vec<(&'c str, &'c JavaType)>,
    /// This is the type of the map of additional properties, if the class must have one.
    additional: Option<JavaType>,
    /// If the schema merely does not forbid additional properties, the class may have the map or
    /// not.
    is_open: bool,
}

/// The words for one field in the text of a problem.
struct Wording {
    subject: String,
    /// These two verbs agree in number with the subject.
    is: &'static str,
    has: &'static str,
}

impl ExpectedFields<'_> {
    /// Returns the name and the type of each field that the class must have.
    fn required(&self) -> impl Iterator<Item = (&str, &JavaType)> {
        let additional = self.additional.as_ref().map(|ty| (ADDITIONAL_PROPERTIES, ty));
        self.named.iter().copied().chain(additional)
    }

    fn allows(&self, name: &str) -> bool {
        self.required().any(|(required, _)| required == name)
            || (self.is_open && name == ADDITIONAL_PROPERTIES)
    }

    fn wording(&self, name: &str) -> Wording {
        // A schema may have an ordinary property that happens to have the name of the map.
        let is_the_map =
            name == ADDITIONAL_PROPERTIES && self.named.iter().all(|(named, _)| *named != name);
        if is_the_map {
            Wording { subject: "Additional Properties".to_owned(), is: "are", has: "have" }
        } else {
            Wording { subject: format!("Property '{name}'"), is: "is", has: "has" }
        }
    }
}
