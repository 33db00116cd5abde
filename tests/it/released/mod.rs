//! What the last release offered must still be there.
//!
//! `tests/released/` holds a record of it, one fact a line. A later commit may add facts, and may
//! drop only those that `corrected.txt` lists as wrong results. `docs/testing.md` says how the
//! record is made.

mod library;
mod stored;
mod survey;

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use survey::{Facts, Program, SUBJECTS};

fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

fn record(name: &str) -> PathBuf {
    repository().join("tests/released").join(name)
}

/// The checkout of a release, if this run is to make the record.
fn release_to_record() -> Option<Program> {
    let checkout = PathBuf::from(std::env::var_os("EVENTBOOK_RECORD")?);
    Some(Program { binary: checkout.join("target/release/eventbook"), checkout })
}

fn lines(name: &str) -> BTreeSet<String> {
    let text = fs::read_to_string(record(name)).unwrap();
    let facts = text.lines().filter(|line| !line.is_empty() && !line.starts_with('#'));
    facts.map(str::to_owned).collect()
}

#[track_caller]
fn assert_kept(name: &str, survey: impl Fn(&Program) -> Facts) {
    if let Some(release) = release_to_record() {
        let text: String = survey(&release).iter().map(|fact| format!("{fact}\n")).collect();
        fs::write(record(name), text).unwrap();
    }
    let (released, corrected) = (lines(name), lines("corrected.txt"));
    assert!(released.len() > 20, "{name} is nearly empty");
    let now = survey(&Program::current());
    let lost: Vec<_> = released.difference(&now).filter(|f| !corrected.contains(*f)).collect();
    assert!(lost.is_empty(), "released, and now gone: {lost:#?}");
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
