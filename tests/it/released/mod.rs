//! What each release offered must still be there.
//!
//! `tests/released/` holds a record of each, one fact a line. A later commit may add facts, and may
//! drop only those that the release's `corrected.txt` lists as wrong results. `docs/testing.md`
//! says how a record is made.

mod baselines;
mod library;
mod stored;
mod survey;

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use survey::{Facts, Program, SUBJECTS};

struct Release {
    commit: &'static str,
    /// The format of the manifest that it wrote into a built site.
    manifest_format: u32,
    has_baselines: bool,
}

/// Every release, the oldest first.
const RELEASES: [Release; 2] = [
    Release { commit: "efa7f49", manifest_format: 1, has_baselines: false },
    Release { commit: "1aa7048", manifest_format: 2, has_baselines: true },
];

fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

impl Release {
    /// The path of one file of its record.
    fn file(&self, name: &str) -> PathBuf {
        repository().join("tests/released").join(self.commit).join(name)
    }

    /// The facts in one file of its record.
    fn facts(&self, name: &str) -> BTreeSet<String> {
        let text = fs::read_to_string(self.file(name)).unwrap();
        let facts = text.lines().filter(|line| !line.is_empty() && !line.starts_with('#'));
        facts.map(str::to_owned).collect()
    }

    /// Its own program, if this run is to make its record. Only the newest release is recorded.
    fn program_to_record(&self) -> Option<Program> {
        let checkout = PathBuf::from(std::env::var_os("EVENTBOOK_RECORD")?);
        if self.commit != RELEASES.last()?.commit {
            return None;
        }
        Some(Program { binary: checkout.join("target/release/eventbook"), checkout })
    }
}

/// Asserts that `survey` still finds each fact that the records have in their file `name`.
#[track_caller]
fn assert_kept(name: &str, survey: impl Fn(&Program) -> Facts) {
    let now = survey(&Program::current());

    for release in &RELEASES {
        if let Some(program) = release.program_to_record() {
            let text: String = survey(&program).iter().map(|fact| format!("{fact}\n")).collect();
            fs::write(release.file(name), text).unwrap();
        }

        let released = release.facts(name);
        assert!(released.len() > 20, "{name} of {} is nearly empty", release.commit);

        let corrected = release.facts("corrected.txt");
        let lost: Vec<_> = released.difference(&now).filter(|f| !corrected.contains(*f)).collect();
        assert!(lost.is_empty(), "released in {}, and now gone: {lost:#?}", release.commit);
    }
}

fn of_each_subject(program: &Program, survey: fn(&Program, &str) -> Facts) -> Facts {
    let named =
        |subject| survey(program, subject).into_iter().map(move |f| format!("{subject} {f}"));
    SUBJECTS.into_iter().flat_map(named).collect()
}

#[test]
fn every_address_and_anchor_still_answers() {
    assert_kept("addresses.txt", |program| of_each_subject(program, survey::addresses));
}

#[test]
fn every_command_and_flag_is_still_taken() {
    assert_kept("flags.txt", survey::flags);
}

#[test]
fn json_output_has_every_key() {
    assert_kept("json-keys.txt", survey::json_keys);
}

#[test]
fn templates_have_every_block_component_and_variable() {
    assert_kept("templates.txt", survey::templates);
}

#[test]
fn generated_code_has_every_name() {
    assert_kept("generated-names.txt", |program| of_each_subject(program, survey::generated_names));
}
