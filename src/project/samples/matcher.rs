//! Works out which definition a data file is an example of, from its content and its path.

use std::cmp::Reverse;

use serde_json::Value;

use super::expand::ExampleValues;
use super::names::{TypeNames, shared_subject_folder_count};
use crate::finding::{Code, Finding};
use crate::inventory::{
    File, Input, Role, cannot_be_opened, marks_example_for_readers, says_invalid,
};
use crate::model::{Catalog, Definition, Type};
use crate::source::Sources;
use crate::validate::{Body, EventValidator, Recognition};

/// A longer file is an example only if its path names a type.
const MAX_UNNAMED_BYTES: usize = 1 << 20;

/// What a data file turned out to be.
pub(super) enum Outcome<'a> {
    /// The file is an example of `definition`. In `value`, its references are expanded.
    Fits { definition: Definition<'a>, value: Value },
    /// Readers are meant to copy the file, but it does not fit its type. This is the warning.
    Invalid(Finding),
    /// The file is no example of anything, or it may be invalid on purpose.
    Ignored,
}

/// The definitions that a file may be an example of.
struct Candidates<'a, 'v> {
    definitions: Vec<Definition<'a>>,
    /// The part of the file that should fit. That is all of it, or only the payload if the file
    /// wraps that in fields that the schema does not describe.
    body: Body<'v>,
    /// Whether the file is surely meant as an example of one of them.
    is_certain: bool,
}

/// Matches the data files of one project with its definitions.
pub(super) struct Matcher<'a> {
    validator: EventValidator<'a>,
    names: TypeNames<'a>,
    values: ExampleValues<'a>,
    sources: &'a Sources,
}

impl<'a> Matcher<'a> {
    /// `files` are all the files that will be matched, which may refer to each other.
    pub(super) fn new(input: &'a Input, catalog: &'a Catalog, files: &[&'a File]) -> Self {
        Matcher {
            validator: EventValidator::new(catalog),
            names: TypeNames::new(catalog, &input.config.layout),
            values: ExampleValues::new(input.sources, files),
            sources: input.sources,
        }
    }

    pub(super) fn match_file(&self, file: &File) -> Outcome<'a> {
        let Some(outline) = file.parsed() else {
            return Outcome::Ignored;
        };

        // A list or a big table is no event that states its type. Data of those kinds is not even
        // read again, unless it is named for a type.
        let is_list = file.role == Role::Data && outline.value.is_array();
        let is_bulk = is_list || outline.file_bytes() > MAX_UNNAMED_BYTES;
        if is_bulk && self.names.named_by_path(file).is_empty() {
            return Outcome::Ignored;
        }

        let document = match self.sources.whole(outline) {
            Ok(document) => document,
            Err(error) => return Outcome::Invalid(error.recoded(Code::UnreadableExample)),
        };
        let value = self.values.expand(&document);

        let Candidates { definitions, body, is_certain } = self.candidates(file, &value);
        let Some(&likeliest) = definitions.first() else {
            return Outcome::Ignored;
        };
        if is_marked_as_invalid(file, likeliest.of()) {
            return Outcome::Ignored;
        }

        for definition in definitions {
            if self.validator.accepts(definition, &body.value) {
                return Outcome::Fits { definition, value: Value::clone(&value) };
            }
        }

        // Only a file whose path says that readers are meant to copy it gets a warning. The input
        // of a test may be wrong on purpose without saying so.
        let deserves_warning = is_certain
            && file.role == Role::Example
            && file.path.parts().any(marks_example_for_readers);
        if !deserves_warning {
            return Outcome::Ignored;
        }

        let Some(fault) = self.validator.schema_findings(likeliest, &body.value).into_iter().next()
        else {
            return Outcome::Ignored;
        };
        let pointer = body.pointer_in_event(fault.pointer());
        let wrong_part = document.value.pointer(&pointer).unwrap_or(&document.value);
        Outcome::Invalid(document.mark(wrong_part, fault.into_warning()))
    }

    /// Returns the definitions that `file` may be an example of, with the likeliest first.
    fn candidates<'v>(&self, file: &File, value: &'v Value) -> Candidates<'a, 'v> {
        let named = self.names.named_by_path(file);
        let identity = self.validator.identify(value);

        // An event that states its own type is believed. Otherwise the path is asked.
        let mut candidates = if identity.recognition == Recognition::Stated {
            match self.validator.body(&identity, value, &self.sources.limits) {
                Ok(body) => Candidates { definitions: identity.candidates, body, is_certain: true },
                // A file whose payload cannot be judged is shown as an example of nothing.
                Err(_) => Candidates {
                    definitions: Vec::new(),
                    body: Body::whole(value),
                    is_certain: false,
                },
            }
        } else {
            let mut candidates = self.candidates_by_path(file, &named, value);

            // As a last resort, the type of an example is guessed from its fields.
            let may_guess =
                identity.recognition == Recognition::Guessed && file.role == Role::Example;
            if may_guess && candidates.definitions.is_empty() {
                let mut guesses = identity.candidates;
                guesses.retain(|guess| self.validator.knows_most_fields(*guess, value));
                candidates.definitions = guesses;
            }
            candidates
        };

        candidates.definitions.retain(|definition| definition.is_fully_read());
        candidates.definitions.sort_by_cached_key(|definition| {
            let rank_by_name = named.iter().position(|other| other.id == definition.id);
            (
                rank_by_name.unwrap_or(usize::MAX),
                Reverse(shared_subject_folder_count(definition.of(), file)),
            )
        });
        candidates
    }

    /// Chooses among `named`, which are the definitions that the path of `file` names.
    fn candidates_by_path<'v>(
        &self,
        file: &File,
        named: &[Definition<'a>],
        value: &'v Value,
    ) -> Candidates<'a, 'v> {
        let mut definitions = named.to_vec();
        match file.role {
            Role::Example => {
                definitions.retain(|definition| self.validator.shares_a_field(*definition, value));
            }
            // Other data counts only if it has the name of a schema in the same folder.
            Role::Data => definitions.retain(|definition| {
                definition.path().parent() == file.path.parent()
                    && definition.of().name() == file.path.bare_name()
            }),
            _ => definitions.clear(),
        }

        let is_certain = file.role == Role::Example && !named.is_empty();
        Candidates { definitions, body: Body::whole(value), is_certain }
    }

    /// Returns a warning if `file` does not parse, though it is named for a type and readers are
    /// meant to copy it. If not even its text can be read, it may be of any type, whatever its
    /// name.
    pub(super) fn warning_for_unparsed(&self, file: &File) -> Option<Finding> {
        let Some(Err(error)) = &file.document else {
            return None;
        };

        let is_to_be_copied = file.path.parts().any(marks_example_for_readers)
            && !file.path.parts().any(|part| says_invalid(part, ""));
        let is_definition = matches!(file.role, Role::Definition(_));
        if !is_to_be_copied || is_definition {
            return None;
        }

        let has_no_text = error.is(Code::Encoding) || cannot_be_opened(self.sources, file);
        if !has_no_text && self.names.named_by_path(file).is_empty() {
            return None;
        }
        Some(error.clone().recoded(Code::UnreadableExample))
    }
}

/// Returns whether the path of `file` says that it is wrong on purpose, as `invalid/order.json`
/// does. Such a word does not count if it is a part of the name of `ty`.
fn is_marked_as_invalid(file: &File, ty: Type) -> bool {
    file.path.parts().any(|part| says_invalid(part, ty.title()) && says_invalid(part, ty.label()))
}
