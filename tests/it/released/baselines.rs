//! A baseline that a release wrote must still match each of its findings, however they are worded now.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;

use serde_json::Value;

use super::survey::Program;
use super::{RELEASES, Release, repository};
use crate::support::Project;

/// The baseline of each project that has findings, by the project's folder in `tests/cases`.
type Baselines = BTreeMap<String, Value>;

/// The command that finds what a baseline lists under the name `command`.
fn arguments(command: &str) -> &'static str {
    match command {
        "check" => "check --baseline ../known.json",
        _ => "validate events.jsonl --baseline ../known.json",
    }
}

fn folders_in(folder: &str) -> Vec<String> {
    let entries = fs::read_dir(repository().join("tests/cases").join(folder)).unwrap();
    entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect()
}

/// The baseline that `program` writes for a case, unless that would be empty.
fn written_by(program: &Program, case: &str) -> Option<Value> {
    let project = Project::case(case);
    program.run(&project, &format!("{} --write-baseline", arguments("check")));
    if project.path("events.jsonl").exists() {
        program.run(&project, &format!("{} --write-baseline", arguments("validate")));
    }

    let text = fs::read_to_string(project.path("../known.json")).ok()?;
    let mut baseline: Value = serde_json::from_str(&text).unwrap();
    let commands = baseline["findings"].as_object_mut().unwrap();
    commands.retain(|_, findings| !findings.as_array().unwrap().is_empty());
    if commands.is_empty() { None } else { Some(baseline) }
}

fn record(release: &Release, program: &Program) {
    let mut baselines = Baselines::new();
    for topic in folders_in("") {
        for name in folders_in(&topic) {
            let case = format!("{topic}/{name}");
            if let Some(baseline) = written_by(program, &case) {
                baselines.insert(case, baseline);
            }
        }
    }
    let text = serde_json::to_string_pretty(&baselines).unwrap();
    fs::write(release.file("baselines.json"), text + "\n").unwrap();
}

/// Drops the findings that were wrong results. `corrected.txt` lists them as `baseline CASE CODE`.
fn drop_corrected(baseline: &mut Value, case: &str, corrected: &BTreeSet<String>) {
    for findings in baseline["findings"].as_object_mut().unwrap().values_mut() {
        findings.as_array_mut().unwrap().retain(|finding| {
            let code = finding["code"].as_str().unwrap();
            !corrected.contains(&format!("baseline {case} {code}"))
        });
    }
}

#[test]
fn a_released_baseline_still_matches_its_findings() {
    let mut codes = BTreeSet::new();

    for release in RELEASES.iter().filter(|release| release.has_baselines) {
        if let Some(program) = release.program_to_record() {
            record(release, &program);
        }
        let text = fs::read_to_string(release.file("baselines.json")).unwrap();
        let baselines: Baselines = serde_json::from_str(&text).unwrap();
        let corrected = release.facts("corrected.txt");

        for (case, mut baseline) in baselines {
            drop_corrected(&mut baseline, &case, &corrected);
            let project = Project::case(&case).file("../known.json", baseline.to_string());

            for (command, findings) in baseline["findings"].as_object().unwrap() {
                let findings = findings.as_array().unwrap();
                let said = project.run(arguments(command)).stderr;
                let all_matched = format!("Passed over {} finding", findings.len());
                assert!(said.contains(&all_matched), "{case} of {}: {said}", release.commit);
                codes.extend(findings.iter().map(|finding| finding["code"].to_string()));
            }
        }
    }

    assert!(codes.len() >= 35, "only these kinds of finding were tried: {codes:?}");
}
