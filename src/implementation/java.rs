//! Java sources against the classes that the model stands for.

use std::collections::HashSet;
use std::sync::Arc;

use rayon::prelude::*;

use super::Comparison;
use super::java_source::{self, Declared, Source};
use crate::config::JavaOptions;
use crate::export::code::lower;
use crate::export::java::{Class, Form, JavaType, classes};
use crate::finding::Finding;
use crate::model::ProblemKind::{self, MissingInImplementation, NotInDomainModel, Wrong};
use crate::model::{Catalog, Topic};
use crate::source::{SourcePath, Sources, Text};

struct File {
    /// Below its source folder.
    path: String,
    stem: String,
    /// Or why it cannot be read.
    content: Result<(Text, Result<Arc<Source>, usize>), Finding>,
}

impl File {
    fn parsed(&self) -> Option<(&Text, &Source)> {
        let (text, source) = self.content.as_ref().ok()?;
        Some((text, source.as_ref().ok()?))
    }
}

fn is_in(path: &str, package: &str) -> bool {
    format!("/{path}").contains(&format!("/{}/", package.replace('.', "/")))
}

pub(super) fn compare(
    catalog: &Catalog,
    options: &JavaOptions,
    sources: &Sources,
    folders: &[SourcePath],
    found: &mut Comparison,
) {
    let expected = classes(&lower(catalog.latest()), options, &mut Vec::new());
    let packages: HashSet<_> = expected.iter().map(|class| class.package.as_str()).collect();
    let paths = folders
        .iter()
        .flat_map(|folder| sources.list(folder).files.into_iter().map(move |path| (folder, path)));
    let paths = paths.filter(|(_, path)| path.extension() == "java");
    let paths =
        paths.map(|(folder, path)| (path.below(folder).unwrap_or_default().to_owned(), path));
    let paths: Vec<_> =
        paths.filter(|(inner, _)| packages.iter().any(|package| is_in(inner, package))).collect();
    let files = paths.into_par_iter().map(|(inner, path)| File {
        path: inner,
        stem: path.stem().to_owned(),
        content: sources.text(&path).map(|text| {
            // A watcher compares the same sources after every edit, so it keeps what was parsed.
            let source =
                sources.parse_with(&text.content, |text| java_source::parse(text).map(Arc::new));
            (text, source)
        }),
    });
    let files: Vec<_> = files.collect();
    let known: HashSet<_> = expected.iter().map(Class::whole_name).collect();
    let mut used = HashSet::new();
    for class in &expected {
        let (topic, whole) = (Topic::Type(class.owner), class.whole_name());
        let near = || files.iter().filter(|file| is_in(&file.path, &class.package));
        let holds =
            |file: &&File| file.parsed().is_some_and(|(_, source)| find(source, class).is_some());
        let Some(file) = near()
            .filter(|file| file.stem == class.name)
            .min_by_key(|file| file.path.len())
            .or_else(|| near().find(holds))
        else {
            found.add(
                catalog,
                topic,
                (
                    MissingInImplementation,
                    format!("'{whole}' should exist but is missing in the implementation"),
                ),
                None,
            );
            continue;
        };
        used.insert(&file.path);
        found.source_links.extend(options.sources_url.as_ref().map(|url| super::SourceLink {
            topic,
            file_name: format!("{}.java", class.name),
            url: format!("{}{}", url.0, crate::markdown::encode_url(&file.path)),
        }));
        let problems = match &file.content {
            Err(finding) => vec![(invalid(class, finding.message()), 0)],
            Ok((_, Err(offset))) => {
                vec![(invalid(class, "The file cannot be parsed as Java"), *offset)]
            }
            Ok((_, Ok(source))) => match find(source, class) {
                Some(declared) => Checker { class, source, known: &known }.check(declared),
                None => vec![(invalid(class, "The file does not declare it"), 0)],
            },
        };
        for (problem, offset) in problems {
            found.add(
                catalog,
                topic,
                problem,
                file.content.as_ref().ok().map(|(text, _)| (text, offset)),
            );
        }
    }
    for file in files.iter().filter(|file| {
        options.report_extra_files && !used.contains(&file.path) && !file.stem.contains('-')
    }) {
        let Some(neighbour) = expected
            .iter()
            .filter(|class| is_in(&file.path, &class.package))
            .max_by_key(|class| class.package.len())
        else {
            continue;
        };
        let problem = (
            NotInDomainModel,
            format!("File {}.java does not correspond to a domain model", file.stem),
        );
        found.add(
            catalog,
            Topic::Group(catalog.get(neighbour.owner).group_index()),
            problem,
            file.content.as_ref().ok().map(|(text, _)| (text, 0)),
        );
    }
}

fn find<'s>(source: &'s Source, class: &Class) -> Option<&'s Declared> {
    source.declared.iter().filter(|one| one.name == class.name).min_by_key(|one| one.is_nested)
}

fn invalid(class: &Class, reason: &str) -> (ProblemKind, String) {
    let what = match class.form {
        Form::Class { .. } => "Class",
        Form::Interface { .. } => "Interface",
        Form::Enum(_) => "Enum",
    };
    (Wrong, format!("{what} '{}' is invalid: {reason}", class.whole_name()))
}

struct Checker<'c> {
    class: &'c Class<'c>,
    source: &'c Source,
    /// The whole names of all the model's classes.
    known: &'c HashSet<String>,
}

impl Checker<'_> {
    /// Each problem, with its offset in the source.
    fn check(&self, declared: &Declared) -> Vec<((ProblemKind, String), usize)> {
        let (class, kind) = (self.class.whole_name(), declared.kind);
        let member = |name: &str| declared.members.iter().find(|member| member.name == name);
        let mut problems = Vec::new();
        let mut report = |kind, text, offset| problems.push(((kind, text), offset));
        let reason = match (&self.class.form, kind) {
            (Form::Interface { .. }, "interface") => return Vec::new(),
            (Form::Enum(constants), "enum") => {
                for (name, ..) in constants.iter().filter(|(name, ..)| member(name).is_none()) {
                    report(
                        MissingInImplementation,
                        format!("Value '{name}' is missing in enum '{class}'"),
                        declared.offset,
                    );
                }
                for extra in declared
                    .members
                    .iter()
                    .filter(|own| constants.iter().all(|(name, ..)| *name != own.name))
                {
                    report(
                        NotInDomainModel,
                        format!("Value '{}' should not exist in enum '{class}'", extra.name),
                        extra.offset,
                    );
                }
                return problems;
            }
            (Form::Class { fields, others, is_open }, "class" | "record") => {
                let others = others.clone().map(|value| JavaType::Map(Box::new(value)));
                let wanted = fields
                    .iter()
                    .map(|field| (field.name.as_str(), &field.ty))
                    .chain(others.iter().map(|ty| (OTHERS, ty)));
                let wanted: Vec<_> = wanted.collect();
                let subject = |name: &str| match name == OTHERS
                    && fields.iter().all(|field| field.name != OTHERS)
                {
                    true => ("Additional Properties".to_owned(), "are", "have"),
                    false => (format!("Property '{name}'"), "is", "has"),
                };
                for (name, ty) in &wanted {
                    let (what, is, has) = subject(name);
                    match member(name)
                        .and_then(|own| Some((self.resolve(own.ty.as_ref()?, ty), own.offset)))
                    {
                        None => report(
                            MissingInImplementation,
                            format!("{what} {is} missing in class '{class}'"),
                            declared.offset,
                        ),
                        Some((own, offset)) if !matches(&own, ty) => {
                            report(
                                Wrong,
                                format!(
                                    "{what} {has} type '{own}' in class '{class}' but should have type '{ty}'"
                                ),
                                offset,
                            );
                        }
                        Some(_) => {}
                    }
                }
                let is_wanted = |name: &str| {
                    wanted.iter().any(|(known, _)| *known == name) || *is_open && name == OTHERS
                };
                for extra in declared.members.iter().filter(|own| !is_wanted(&own.name)) {
                    report(
                        NotInDomainModel,
                        format!("{} should not exist in class '{class}'", subject(&extra.name).0),
                        extra.offset,
                    );
                }
                return problems;
            }
            (Form::Interface { .. }, _) => {
                format!("This is suppose to be an interface but is a '{kind}'")
            }
            (Form::Enum(_), _) => format!("This is suppose to be an enum but is a '{kind}''"),
            (Form::Class { .. }, _) => {
                format!("This is suppose to be a class or record but is a '{kind}''")
            }
        };
        vec![(invalid(self.class, &reason), declared.offset)]
    }

    /// `written` with whole names. A wildcard import is taken to bring in what is `wanted`, if it can.
    fn resolve(&self, written: &JavaType, wanted: &JavaType) -> JavaType {
        let inner = if let JavaType::Collection(inner) | JavaType::Map(inner) = wanted {
            inner
        } else {
            wanted
        };
        let name = match written {
            JavaType::Collection(item) => {
                return JavaType::Collection(Box::new(self.resolve(item, inner)));
            }
            JavaType::Map(value) => return JavaType::Map(Box::new(self.resolve(value, inner))),
            JavaType::Class(name)
                if name == "byte[]"
                    || name.contains('.') && name.starts_with(char::is_lowercase) =>
            {
                return written.clone();
            }
            JavaType::Class(name) => name,
        };
        let Source { package, imports, declared } = self.source;
        let (first, in_package) =
            (name.split('.').next().unwrap_or(name), format!("{package}.{name}"));
        let imported = imports.iter().find_map(|import| {
            Some(format!("{}.{name}", import.strip_suffix(first)?.strip_suffix('.')?))
        });
        let own = (self.known.contains(&in_package)
            || declared.iter().any(|one| one.name == first))
        .then(|| in_package.clone());
        let mut by_wildcard = imports.iter().filter_map(|import| {
            Some(JavaType::Class(format!("{}{name}", import.strip_suffix('*')?)))
        });
        let by_wildcard = by_wildcard.find(|candidate| matches(candidate, wanted));
        imported
            .or(own)
            .map(JavaType::Class)
            .or(by_wildcard)
            .or_else(|| JavaType::built_in(name))
            .unwrap_or(JavaType::Class(in_package))
    }
}

const OTHERS: &str = "additionalProperties";

/// Two classes are one if their simple names are, and one lies in or below the other's package.
fn matches(own: &JavaType, wanted: &JavaType) -> bool {
    match (own, wanted) {
        (JavaType::Collection(a), JavaType::Collection(b))
        | (JavaType::Map(a), JavaType::Map(b)) => matches(a, b),
        (JavaType::Class(a), JavaType::Class(b)) => {
            let [a, b] = [a, b].map(|name| name.split('.').collect::<Vec<_>>());
            a.last() == b.last()
                && a[..a.len() - 1].iter().zip(&b[..b.len() - 1]).all(|(a, b)| a == b)
        }
        _ => false,
    }
}
