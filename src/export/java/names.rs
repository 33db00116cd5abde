//! This file chooses the package and the name of each Java class, and makes other names legal.

use std::collections::HashMap;

use super::options::JavaOptions;
use crate::export::code::{Body, Declaration, NameScope, Program, identifier};
use crate::model::ClassStyle;
use crate::naming::is_device;

const KEYWORDS: &str = "abstract assert boolean break byte case catch char class const continue \
    default do double else enum extends false final finally float for goto if implements import \
    instanceof int interface long native new null package private protected public return short \
    static strictfp super switch synchronized this throw throws transient true try void volatile \
    while _";

#[derive(Clone)]
pub(super) struct ClassName {
    pub(super) package: String,
    pub(super) simple: String,
}

/// Returns the name of the class for each declaration (record, enum, union or alias) of `program`,
/// or `None` if the declaration has no class.
pub(super) fn class_names(program: &Program, options: &JavaOptions) -> Vec<Option<ClassName>> {
    let style = options.class_style(program.catalog);
    let mut scopes = HashMap::new();

    let mut names = Vec::new();
    for (index, declaration) in program.declarations.iter().enumerate() {
        // Java has no aliases, and an interface can stand only for a union of classes.
        let has_class = match declaration.body {
            Body::Alias { .. } => false,
            Body::Union { .. } => program.possible_records(index).is_some(),
            Body::Record { .. } | Body::Enum { .. } => true,
        };
        if !has_class {
            names.push(None);
            continue;
        }

        // The style `model` has a package for each module (a folder of types), so a name need only
        // be unique within its package. The style `wire` has one package for all classes.
        let wanted = match style {
            ClassStyle::Model => &declaration.wanted_name,
            ClassStyle::Wire => &declaration.name,
        };
        let package = package_of(declaration, style, options);
        let scope = scopes.entry(package.clone()).or_insert_with(NameScope::case_insensitive);
        names.push(Some(ClassName { package, simple: scope.claim(&legal_file_name(wanted)) }));
    }
    names
}

/// Returns the package for `declaration`, which by default is `<package>.<module>.<model_package>`.
fn package_of(declaration: &Declaration, style: ClassStyle, options: &JavaOptions) -> String {
    let module = match style {
        ClassStyle::Model => declaration.owner.of().data().module.as_deref().unwrap_or_default(),
        ClassStyle::Wire => "",
    };
    let wanted = match options.packages.get(module) {
        Some(configured) => configured.clone(),
        None => {
            format!("{}.{}.{}", options.package, module_as_package(module), options.model_package)
        }
    };

    let parts: Vec<String> = wanted
        .split('.')
        .filter(|part| !part.is_empty())
        .map(|part| legal_file_name(&legal_name(part)))
        .collect();
    if parts.is_empty() { "model".to_owned() } else { parts.join(".") }
}

/// Returns `lending.bookloans` for the module in the folder `Lending/Book-Loans`.
fn module_as_package(module: &str) -> String {
    let folders: Vec<String> = module
        .split('/')
        .map(|folder| folder.replace(|letter: char| !letter.is_alphanumeric(), "").to_lowercase())
        .collect();
    folders.join(".")
}

/// Returns `name` as an identifier that is not a keyword.
pub(super) fn legal_name(name: &str) -> String {
    let name = identifier(name);

    // A field called `Class` would get the getter `getClass`, which every object has already.
    let is_reserved = name == "Class" || KEYWORDS.split_whitespace().any(|keyword| keyword == name);
    if is_reserved { name + "_" } else { name }
}

/// A class is also a file, and a package a folder. On Windows, neither can have the name of a
/// device, such as `Aux`.
fn legal_file_name(name: &str) -> String {
    if is_device(name) { format!("{name}_") } else { name.to_owned() }
}
