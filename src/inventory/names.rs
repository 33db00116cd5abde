//! What the names of folders and files usually mean in a repository.

use crate::naming::{without_separators, words};
use crate::source::SourcePath;

/// Words that mark examples for people to read, as opposed to the input of tests.
const SAMPLE_WORDS: [&str; 4] = ["example", "examples", "sample", "samples"];

/// Words that mark the input of tests.
const TEST_WORDS: [&str; 14] = [
    "test",
    "tests",
    "testing",
    "testdata",
    "fixture",
    "fixtures",
    "testfixtures",
    "conformance",
    "mock",
    "mocks",
    "snapshots",
    "golden",
    "goldens",
    "e2e",
];

/// Words that mark what is wrong on purpose.
const NEGATIVE_WORDS: [&str; 12] = [
    "invalid",
    "bad",
    "negative",
    "fail",
    "fails",
    "failing",
    "malformed",
    "broken",
    "wrong",
    "incorrect",
    "illegal",
    "counterexamples",
];

/// The names of folders that say nothing about what the types in them are for.
const FILLER_NAMES: [&str; 14] = [
    "schema",
    "schemas",
    "jsonschema",
    "jsonschemas",
    "json",
    "yaml",
    "definitions",
    "spec",
    "specs",
    "src",
    "resources",
    "versions",
    "current",
    "latest",
];

/// Words that mark a website, a build's output or an SDK.
#[rustfmt::skip]
const DERIVED_WORDS: &[&str] = &[
    "doc", "docs", "site", "website", "www", "web", "public", "static", "assets",
    "dist", "build", "out", "output", "generated", "gen", "export", "exports", "exported",
    "sdk", "sdks", "client", "clients", "bindings", "lib", "packages", "resources",
    "python", "java", "javascript", "js", "typescript", "ts", "node", "go", "golang", "rust",
    "ruby", "php", "dotnet", "csharp", "kotlin", "swift",
];

/// Returns whether a folder of this name is one in which schemas are kept, such as `event-schemas`.
pub(super) fn holds_schemas(folder: &str) -> bool {
    has_any_word(folder, &["schema", "schemas", "jsonschema", "jsonschemas", "definitions"])
}

/// Returns whether a folder's name says nothing about what the types in it are for, as with `src`.
pub(crate) fn is_filler(folder: &str) -> bool {
    FILLER_NAMES.contains(&without_separators(folder).as_str())
}

/// Returns whether a folder of this name holds examples or the input of tests.
///
/// `tests`, `test_data` and `payload-examples` do. `ab-test` and `test_suite` do not, because
/// events may be about such things.
pub(super) fn holds_examples(folder: &str) -> bool {
    const KINDS_OF_FILE: [&str; 9] =
        ["data", "cases", "files", "events", "payloads", "json", "schemas", "resources", "vectors"];

    match &lowercase_words(folder)[..] {
        [] => false,
        [only] => is_example_word(only),
        [first, second] if is_example_word(first) && KINDS_OF_FILE.contains(&second.as_str()) => {
            true
        }
        [.., last] => is_example_word(last) && last.ends_with('s'),
    }
}

fn is_example_word(word: &str) -> bool {
    is_sample_word(word) || TEST_WORDS.contains(&word)
}

fn is_sample_word(word: &str) -> bool {
    SAMPLE_WORDS.contains(&word) || is_one_slip_from(word, "examples")
}

/// Returns whether `written` is `intended` with at most one letter added, left out, replaced or
/// swapped with the next.
pub(crate) fn is_one_slip_from(written: &str, intended: &str) -> bool {
    // This is asked of many words, and counting edits is slow. A slip leaves one end as it was.
    let keeps_an_end = written.bytes().next() == intended.bytes().next()
        || written.bytes().next_back() == intended.bytes().next_back();
    keeps_an_end
        && written.len().abs_diff(intended.len()) <= 1
        && strsim::osa_distance(written, intended) <= 1
}

/// Returns whether `folder` holds examples, and is not just a part of a package's name, as in
/// `com/example`.
pub(super) fn is_example_folder(folder: &SourcePath) -> bool {
    holds_examples(folder.file_name())
        && !["com", "org", "net", "io"].contains(&folder.parent().file_name())
}

/// Returns whether a file's name, without its extension, marks the file as an example.
/// `order.example.1` and `order.pass` do.
pub(super) fn marks_an_example(bare_name: &str) -> bool {
    let mut suffixes = bare_name.split('.').skip(1);
    has_any_word(bare_name, &SAMPLE_WORDS)
        || suffixes.any(|suffix| {
            ["payload", "pass", "valid", "fixture"].contains(&suffix)
                || NEGATIVE_WORDS.contains(&suffix)
        })
}

/// Returns whether one part of a path marks the file as an example for people to read, rather than
/// as the input of a test.
pub(crate) fn marks_example_for_readers(part: &str) -> bool {
    lowercase_words(part).iter().any(|word| is_sample_word(word))
}

/// Returns whether one part of a path says that the file is wrong on purpose.
///
/// The words of `type_name` do not count: an example of `order.invalid` may well be right.
pub(crate) fn says_invalid(part: &str, type_name: &str) -> bool {
    let type_words = lowercase_words(type_name);
    lowercase_words(part)
        .iter()
        .any(|word| NEGATIVE_WORDS.contains(&word.as_str()) && !type_words.contains(word))
}

/// Returns whether a folder of this name usually holds things that are made from the schemas, or
/// that carry a copy of them.
pub(super) fn is_derived(folder: &str) -> bool {
    has_any_word(folder, DERIVED_WORDS)
}

/// Returns whether a folder of this name always holds other people's code.
pub(super) fn is_third_party(folder: &str) -> bool {
    ["thirdparty", "3rdparty", "vendored", "bowercomponents", "sitepackages", "pycache"]
        .contains(&without_separators(folder).as_str())
}

fn has_any_word(name: &str, wanted: &[&str]) -> bool {
    lowercase_words(name).iter().any(|word| wanted.contains(&word.as_str()))
}

/// Returns the words of `name`, so that `__testFixtures__` gives `test` and `fixtures`.
fn lowercase_words(name: &str) -> Vec<String> {
    words(name)
        .into_iter()
        .map(|word| word.trim_matches(|letter: char| !letter.is_alphanumeric()))
        .filter(|word| !word.is_empty())
        .map(str::to_lowercase)
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_subject_that_has_to_do_with_tests_is_not_a_folder_of_tests() {
        for folder in ["tests", "__tests__", "testFixtures", "payload-examples", "test_data"] {
            assert!(holds_examples(folder), "{folder}");
        }
        for folder in ["testlab", "org.example", "ab-test", "test_suite", "contest"] {
            assert!(!holds_examples(folder), "{folder}");
        }
    }
}
