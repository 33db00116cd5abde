//! Compares Java sources with the classes that `export java` would generate from the *model*, which
//! is the catalog of a project's types.
//!
//! This file finds the source file of each expected class, and reports missing and extra files.
//! `source.rs` parses a file, `class.rs` compares one class with its declaration, and `types.rs`
//! decides whether a field has the expected type.

mod class;
mod source;
mod types;

use std::collections::HashSet;
use std::sync::Arc;

use rayon::prelude::*;

use super::comparison::{Comparison, FileOffset, SourceLink};
use crate::export::code::lower;
use crate::export::java::{Class, JavaOptions, classes};
use crate::finding::Finding;
use crate::markdown::encode_url;
use crate::model::ProblemKind::{MissingInImplementation, NotInDomainModel};
use crate::model::{Catalog, Problem, Topic};
use crate::source::{SourcePath, Sources, Text};
use class::{ClassProblem, compare_class, invalid_class};
use source::{CompilationUnit, SyntaxError};

/// One `.java` file of the implementation.
struct JavaFile {
    /// This is the path below its source folder, such as `com/example/Order.java`.
    path: String,
    /// This is the file's name without `.java`.
    stem: String,
    content: Content,
}

enum Content {
    Unreadable(Finding),
    NotJava(Text, SyntaxError),
    Parsed(Text, Arc<CompilationUnit>),
}

/// Compares the sources in `folders` with `catalog`, and adds the differences to `comparison`.
pub(super) fn compare(
    catalog: &Catalog,
    options: &JavaOptions,
    sources: &Sources,
    folders: &[SourcePath],
    comparison: &mut Comparison,
) {
    // The findings of the export are dropped, because they are not about the implementation.
    let expected = classes(&lower(catalog.latest()), options, &mut Vec::new());
    let model_classes: HashSet<String> = expected.iter().map(Class::qualified_name).collect();
    let files = read_files(sources, folders, &expected);

    let mut used_paths = HashSet::new();
    for class in &expected {
        let topic = Topic::Type(class.owner);
        let Some(file) = find_file(&files, class) else {
            comparison.add(catalog, topic, missing_class(class), None);
            continue;
        };
        used_paths.insert(&file.path);

        if let Some(sources_url) = &options.sources_url {
            comparison.source_links.push(SourceLink {
                topic,
                file_name: format!("{}.java", class.name),
                url: format!("{}{}", sources_url.0, encode_url(&file.path)),
            });
        }
        for ClassProblem { problem, offset } in compare_file(file, class, &model_classes) {
            comparison.add(catalog, topic, problem, file.place(offset));
        }
    }

    if options.report_extra_files {
        for file in files.iter().filter(|file| !used_paths.contains(&file.path)) {
            report_extra_file(file, &expected, catalog, comparison);
        }
    }
}

/// Reads and parses the Java files that are in or below the package of any `expected` class.
fn read_files(sources: &Sources, folders: &[SourcePath], expected: &[Class]) -> Vec<JavaFile> {
    let packages: HashSet<&str> = expected.iter().map(|class| class.package.as_str()).collect();

    let mut paths = Vec::new();
    for folder in folders {
        for path in sources.list(folder).files {
            let below_folder = path.below(folder).unwrap_or_default();
            if path.extension() == "java"
                && packages.iter().any(|package| is_in_package(below_folder, package))
            {
                paths.push((below_folder.to_owned(), path));
            }
        }
    }

    let files = paths.into_par_iter().map(|(below_folder, path)| JavaFile {
        path: below_folder,
        stem: path.stem().to_owned(),
        content: read_content(sources, &path),
    });
    files.collect()
}

fn read_content(sources: &Sources, path: &SourcePath) -> Content {
    let text = match sources.text(path) {
        Ok(text) => text,
        Err(finding) => return Content::Unreadable(finding),
    };

    // `serve --watch` compares the same sources after every edit, so `parse_with` keeps what was
    // parsed.
    match sources.parse_with(&text.content, |java| source::parse(java).map(Arc::new)) {
        Ok(unit) => Content::Parsed(text, unit),
        Err(error) => Content::NotJava(text, error),
    }
}

/// Returns whether `path` is in or below the folders of `package`. Other folders may come first, so
/// `src/main/java/com/example/Order.java` is in `com.example`.
fn is_in_package(path: &str, package: &str) -> bool {
    format!("/{path}").contains(&format!("/{}/", package.replace('.', "/")))
}

/// Returns the file that should declare `class`, among those in or below its package.
///
/// That is the file with the name of the class and the shortest path. If no file has that name, it
/// is the first that declares the class, perhaps nested in another.
fn find_file<'f>(files: &'f [JavaFile], class: &Class) -> Option<&'f JavaFile> {
    let mut in_package = files.iter().filter(|file| is_in_package(&file.path, &class.package));

    let with_its_name = in_package.clone().filter(|file| file.stem == class.name);
    if let Some(file) = with_its_name.min_by_key(|file| file.path.len()) {
        return Some(file);
    }
    in_package.find(|file| file.declares(&class.name))
}

/// Returns the ways in which `file` fails to declare `class`.
fn compare_file(
    file: &JavaFile,
    class: &Class,
    model_classes: &HashSet<String>,
) -> Vec<ClassProblem> {
    match &file.content {
        Content::Unreadable(finding) => vec![invalid_class(class, finding.message(), 0)],
        Content::NotJava(_, error) => {
            vec![invalid_class(class, "The file cannot be parsed as Java", error.offset)]
        }
        Content::Parsed(_, unit) => compare_class(class, unit, model_classes),
    }
}

fn missing_class(class: &Class) -> Problem {
    let text =
        format!("'{}' should exist but is missing in the implementation", class.qualified_name());
    Problem::new(MissingInImplementation, text)
}

/// Reports a file that no class of the model was found in.
fn report_extra_file(
    file: &JavaFile,
    expected: &[Class],
    catalog: &Catalog,
    comparison: &mut Comparison,
) {
    // A file such as `package-info.java` cannot hold a class of its name.
    if file.stem.contains('-') {
        return;
    }

    // The problem is shown with the group of types whose package is nearest to the file.
    let around = expected.iter().filter(|class| is_in_package(&file.path, &class.package));
    let Some(nearest) = around.max_by_key(|class| class.package.len()) else { return };
    let topic = Topic::Group(catalog.get(nearest.owner).group_index());

    let text = format!("File {}.java does not correspond to a domain model", file.stem);
    comparison.add(catalog, topic, Problem::new(NotInDomainModel, text), file.place(0));
}

impl JavaFile {
    fn declares(&self, class_name: &str) -> bool {
        match &self.content {
            Content::Parsed(_, unit) => unit.find(class_name).is_some(),
            Content::Unreadable(_) | Content::NotJava(..) => false,
        }
    }

    /// Returns the place at `offset` in this file, if the file could be read.
    fn place(&self, offset: usize) -> Option<FileOffset<'_>> {
        match &self.content {
            Content::NotJava(text, _) | Content::Parsed(text, _) => {
                Some(FileOffset { text, offset })
            }
            Content::Unreadable(_) => None,
        }
    }
}
