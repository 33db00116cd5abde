//! Decides which format each definition is in. One project may have several formats.
//!
//! The rules here are those that hold between formats. Each format's own rules are behind the
//! [`Format`] trait.

use super::{Content, File, Format, FormatKind, Input, Role, copies, names};

pub(super) fn decide(input: &Input, files: &mut [File]) {
    take_documents_among_examples(files);
    for format in input.formats {
        format.skip_exports(input, files);
    }
    copies::mark_document_copies(input, files);

    match input.dialect {
        Some(dialect) => {
            dialect.claim_files(input, files);
            skip_other_formats(dialect, files);
        }
        None => {
            for format in in_claiming_order(input.formats) {
                format.claim_files(input, files);
            }
        }
    }
}

/// Makes definitions of the recognised files that were set aside, such as an AsyncAPI document in
/// `tests/`, if the project has no other definitions.
///
/// A generator's output is often kept only as the expected file of a test.
fn take_documents_among_examples(files: &mut [File]) {
    let has_definitions = files.iter().any(File::is_definition);
    // Schemas in a language such as Avro may be just the payloads of a service's messages. If they
    // are the only definitions, the service's document is still needed.
    let has_only_payloads = files.iter().filter(|file| file.is_definition()).all(|file| {
        matches!(file.content, Content::Definition { format, .. }
            if format.kind() == FormatKind::OtherSchemas)
    });

    for file in files {
        let Content::Definition { format, reason } = file.content else { continue };
        let is_needed = match format.kind() {
            FormatKind::Services => has_only_payloads,
            _ => !has_definitions,
        };
        if is_needed && file.parse_error().is_none() && !is_wrong_on_purpose(file) {
            let reason = format!("{reason}, and the project has no other");
            file.set_role(Role::Definition(format), reason);
        }
    }
}

fn is_wrong_on_purpose(file: &File) -> bool {
    file.path.parts().any(|part| names::says_invalid(part, ""))
}

/// Returns the formats in the order in which they may claim files, which is that of their kinds.
///
/// A format with extensions of its own goes last all the same. It does not compete for files, and
/// so it can see what the others have taken.
fn in_claiming_order(formats: &[&'static dyn Format]) -> Vec<&'static dyn Format> {
    let mut formats = formats.to_vec();
    formats.sort_by_key(|format| (!format.extensions().is_empty(), format.kind()));
    formats
}

/// Skips the definitions that are not in the format that the user asked for. Nothing is skipped if
/// that is a format for services.
fn skip_other_formats(dialect: &dyn Format, files: &mut [File]) {
    // The schemas of a service's messages may be in any format.
    if dialect.kind() == FormatKind::Services {
        return;
    }

    for file in files {
        if file.is_definition() && !file.is_definition_in(dialect) {
            file.set_role(Role::Skipped, "it is not in the format that `dialect` names");
        }
    }
}
