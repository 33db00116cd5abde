//! Applies the patterns under `[layout]` in `site.toml`, which overrule what has been guessed.
//!
//! A pattern such as `{group}/{name}/rev-{version}` says that the files which match it are
//! definitions or examples, and of which type.

use super::format::has_extension_of_a_format;
use super::type_and_version::WORKING_COPY_NAMES;
use super::{Content, File, Format, FormatKind, Input, Role, TypeAndVersion};
use crate::config::{Layout, Parts, PathPattern};
use crate::finding::{Code, Finding};
use crate::model::Version;

/// Gives each file that a pattern matches its role, and reports the patterns for definitions that
/// match nothing.
pub(super) fn apply(input: &Input, files: &mut [File], findings: &mut Vec<Finding>) {
    let layout = &input.config.layout;
    let mut unused: Vec<_> = layout.definitions.iter().collect();

    for file in files.iter_mut().filter(|file| file.document.is_some() || file.defines.is_some()) {
        if file.as_example(layout, input.formats).is_some() {
            file.set_role(Role::Example, "`[layout] examples` in site.toml names it");
            file.defines = None;
            file.warning = None;
        } else if let Some(pattern) = apply_definition_patterns(input, file) {
            unused.retain(|other| other.written != pattern.written);
        }
    }

    for pattern in unused {
        let message = format!("`{}` matches no file", pattern.written);
        let hint = "a pattern is a whole path, from the root or from the definition folder; \
                    `eventbook list` shows the files";
        let finding = Finding::new(Code::UnusedSetting, message).help(hint);
        findings.push(input.config.mark(&pattern.written, finding));
    }
}

/// Makes `file` a definition if a pattern matches it, and returns the first pattern that does.
fn apply_definition_patterns<'a>(input: &Input<'a>, file: &mut File) -> Option<&'a PathPattern> {
    // The document of a service names its own messages.
    if let Content::Definition { format, .. } = file.content
        && format.kind() == FormatKind::Services
    {
        return None;
    }

    for pattern in &input.config.layout.definitions {
        let Some(parts) = file.parts_by(pattern, input.formats) else { continue };
        let Some(defines) = type_and_version(parts, file) else { continue };

        let reason = format!("`{}` under `[layout]` in site.toml names it", pattern.written);
        file.set_role(Role::Definition(format_of(input, file)), reason);
        file.defines = Some(defines);
        file.warning = None;
        return Some(pattern);
    }
    None
}

/// Returns the format in which to read a file that a pattern names.
fn format_of(input: &Input, file: &File) -> &'static dyn Format {
    if let Content::Definition { format, .. } = file.content {
        return format;
    }
    if let Role::Definition(format) = file.role
        && format.kind().is_named_by_path()
        && !format.is_json_schema()
    {
        return format;
    }

    let by_keywords = input.formats.iter().find(|format| format.has_keywords_in(file.value()));
    by_keywords.copied().unwrap_or_else(|| input.json_schema())
}

/// Returns the type and version that the `parts` of the file's path give. What the pattern leaves
/// out stays as it was guessed.
///
/// Returns `None` if the text in the place of `{version}` is not a version.
fn type_and_version(parts: Parts, file: &File) -> Option<TypeAndVersion> {
    let guess = match &file.defines {
        Some(guess) => guess.clone(),
        None => TypeAndVersion::new(file.path.bare_name(), &file.folders, None),
    };

    let name = parts.name.as_ref().unwrap_or(&guess.name);
    let scope = match &parts.group {
        Some(group) => group.split('/').map(str::to_owned).collect(),
        None if parts.name.is_some() => Vec::new(),
        None => guess.scope.clone(),
    };

    Some(match parts.version.as_deref() {
        Some(text) if WORKING_COPY_NAMES.contains(&text) => {
            TypeAndVersion { is_working_copy: true, ..TypeAndVersion::new(name, &scope, None) }
        }
        Some(text) => TypeAndVersion::new(name, &scope, Some(Version::parse(text)?)),
        // The pattern gives the path another meaning, so a version that was read from it is void.
        None if parts.name.is_some() && guess.is_version_in_path => {
            TypeAndVersion::new(name, &scope, None)
        }
        None => TypeAndVersion { name: name.clone(), scope, ..guess },
    })
}

impl File {
    /// Returns what stands for `{group}`, `{name}` and `{version}`, if `pattern` matches the file's
    /// path from its definition folder, or else its path from the root.
    pub(crate) fn parts_by(&self, pattern: &PathPattern, formats: &[&dyn Format]) -> Option<Parts> {
        let mut segments: Vec<&str> = self.folders.iter().map(String::as_str).collect();
        segments.push(self.path.file_name());
        let has_format_extension = has_extension_of_a_format(&self.path, formats);

        for path in [&segments.join("/"), self.path.as_str()] {
            // A pattern may leave out a format's extension. The path is tried without it first, or
            // else a `{name}` at the end of the pattern would take the extension in.
            if has_format_extension
                && let Some((without_extension, _)) = path.rsplit_once('.')
                && let Some(parts) = pattern.parts_in(without_extension)
            {
                return Some(parts);
            }
            if let Some(parts) = pattern.parts_in(path) {
                return Some(parts);
            }
        }
        None
    }

    /// Returns those parts for the first pattern of `[layout] examples` that matches the file.
    pub(crate) fn as_example(&self, layout: &Layout, formats: &[&dyn Format]) -> Option<Parts> {
        layout.examples.iter().find_map(|pattern| self.parts_by(pattern, formats))
    }
}
