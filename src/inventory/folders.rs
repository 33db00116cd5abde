//! What the names of folders and files usually mean.

use crate::naming::words;
use crate::source::SourcePath;

const SAMPLES: [&str; 4] = ["example", "examples", "sample", "samples"];
const TESTS: [&str; 14] = [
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
const NEGATIVE: [&str; 12] = [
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

fn lower_words(name: &str) -> Vec<String> {
    let trimmed = words(name)
        .into_iter()
        .map(|word| word.trim_matches(|letter: char| !letter.is_alphanumeric()));
    trimmed.filter(|word| !word.is_empty()).map(str::to_lowercase).collect()
}

fn has_word(name: &str, known: &[&str]) -> bool {
    lower_words(name).iter().any(|word| known.contains(&word.as_str()))
}

/// Whether a folder is one in which schemas are kept, such as `event-schemas`.
pub(super) fn holds_schemas(folder: &str) -> bool {
    has_word(folder, &["schema", "schemas", "jsonschema", "jsonschemas", "definitions"])
}

/// Whether a folder's name says nothing about what the types in it are for.
pub(crate) fn is_filler(folder: &str) -> bool {
    const FILLERS: [&str; 14] = [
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
    FILLERS.contains(&folder.replace(['-', '_'], "").to_lowercase().as_str())
}

/// Whether a folder is one of examples or fixtures: `tests`, `testFixtures`, `payload-examples`.
pub(super) fn holds_examples(folder: &str) -> bool {
    let words = lower_words(folder);
    let is_known =
        |word: &String| SAMPLES.contains(&word.as_str()) || TESTS.contains(&word.as_str());
    let is_kind_of_file = |word: &String| {
        ["data", "cases", "files", "events", "payloads", "json", "schemas", "resources", "vectors"]
            .contains(&word.as_str())
    };
    match &words[..] {
        [only] => is_known(only),
        [first, second] if is_known(first) && is_kind_of_file(second) => true,
        [.., last] => is_known(last) && last.ends_with('s'),
        [] => false,
    }
}

/// Whether a folder is a part of a package's name, as in `com/example`, whatever it is called.
pub(super) fn is_package(folder: &SourcePath) -> bool {
    ["com", "org", "net", "io"].contains(&folder.parent().file_name())
}

/// Whether a file's own name marks it as an example: `order.example.1.json`, `order.pass.json`.
pub(super) fn names_an_example(bare_name: &str) -> bool {
    has_word(bare_name, &SAMPLES)
        || bare_name.split('.').skip(1).any(|part| {
            ["payload", "pass", "valid", "fixture"].contains(&part) || NEGATIVE.contains(&part)
        })
}

/// Whether a part of a path says that what is in it is there to be copied, rather than for a test.
pub(crate) fn is_sample(part: &str) -> bool {
    has_word(part, &SAMPLES)
}

/// Whether a part of a path says that what is in it is wrong on purpose. The words of `type_name`
/// say nothing: an example of `order.invalid` may well be right.
pub(crate) fn is_negative(part: &str, type_name: &str) -> bool {
    let own = lower_words(type_name);
    lower_words(part).iter().any(|word| NEGATIVE.contains(&word.as_str()) && !own.contains(word))
}

/// Whether a folder usually holds things that are made from the schemas, or that carry a copy.
pub(super) fn is_derived(folder: &str) -> bool {
    const DERIVED: &str = "doc docs site website www web public static assets dist build out output \
        generated gen sdk sdks client clients bindings lib packages resources export exports exported \
        python java javascript js typescript ts node go golang rust ruby php dotnet csharp kotlin swift";
    lower_words(folder).iter().any(|word| DERIVED.split_whitespace().any(|known| known == word))
}

/// Whether a folder is always other people's code.
pub(super) fn is_third_party(folder: &str) -> bool {
    let name = folder.replace(['-', '_'], "").to_lowercase();
    ["thirdparty", "3rdparty", "vendored", "bowercomponents", "sitepackages", "pycache"]
        .contains(&name.as_str())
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
