//! This fuzz target loads its input as a whole project, and makes everything that can be made from
//! one: its site, its exports, and the next version of each type.
//!
//! The input holds all the project's files. Each begins with a line `=== path`.

use std::fs;
use std::path::Path;
use std::sync::Arc;

use crate::export::TARGETS;
use crate::model::change::Step;
use crate::output::Files;
use crate::project::{ExportOptions, Options, Project, next_version_text};
use crate::source::{PathRules, stays_inside};

pub(super) fn run(packed: &str) {
    // `site.toml` may name any folder, and a fuzzer must not wander over the disk.
    if config_may_lead_outside(packed) {
        return;
    }

    let folder = tempfile::tempdir().expect("a temporary folder");
    unpack(packed, folder.path());

    let options = Options::new(folder.path());
    let Ok(project) = Project::load_with_errors(&options, Arc::default()) else { return };
    for finding in project.findings() {
        assert!(!finding.to_string().is_empty());
    }

    // A project with errors still has a site, which `serve` shows. It has nothing else.
    if let Ok(site) = project.site() {
        check_paths(&site);
    }
    if project.has_errors() {
        return;
    }

    export_all(&project, &folder.path().join("out"));
    bump_all(&project);
}

/// Returns whether a file that may be `site.toml` may have an absolute path, or one that goes up.
fn config_may_lead_outside(packed: &str) -> bool {
    const WAYS_OUT: [&str; 5] = ["..", "\"/", "'/", "\\", "\n/"];

    let mut configs = packed.split("=== ").filter(|file| file.to_lowercase().contains("site.toml"));
    configs.any(|config| WAYS_OUT.iter().any(|way_out| config.contains(way_out)))
}

/// Writes the files in `packed` to `folder`.
fn unpack(packed: &str, folder: &Path) {
    for file in format!("\n{packed}").split("\n=== ") {
        let Some((path, content)) = file.split_once('\n') else { continue };
        if !stays_inside(path, PathRules::Windows) {
            continue;
        }

        // The file system refuses some names, and those files are left out.
        let path = folder.join(path);
        let _ = fs::create_dir_all(path.parent().unwrap_or(folder));
        let _ = fs::write(path, content);
    }
}

/// Makes the files of each target in memory. Nothing is written to `folder`.
fn export_all(project: &Project, folder: &Path) {
    for target in TARGETS {
        if let Ok(export) = project.export_with_errors(&ExportOptions::new([target.name()], folder))
        {
            check_paths(export.files());
        }
    }
}

/// Makes the text that `eventbook bump` would write for each type.
fn bump_all(project: &Project) {
    for latest in project.catalog().types().map(|ty| ty.latest()) {
        if latest.data().is_immutable
            && let Some(next) = Step::Minor.after(latest.version())
        {
            let _ = next_version_text(latest, &next, Some("A note."), &project.config.limits);
        }
    }
}

/// Checks that no name in the input can steer a file out of the output folder, on any system.
fn check_paths(files: &Files) {
    for (path, _) in files.iter() {
        assert!(stays_inside(path, PathRules::Windows), "{path}");
    }
}
