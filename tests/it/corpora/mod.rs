//! Tests on other people's real inputs, which are read in place. `EVENTBOOK_CORPORA` says where
//! they are, if not in `../shared/corpora`.

mod dialects;
mod eiffel;
mod export;
mod messaging;
mod repositories;

use std::path::{Path, PathBuf};

use crate::support::{Project, Run, Site, eventbook};

fn corpus(name: &str) -> PathBuf {
    let beside = || Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/corpora");
    let path = std::env::var_os("EVENTBOOK_CORPORA").map_or_else(beside, PathBuf::from).join(name);
    assert!(path.exists(), "{} is missing; set EVENTBOOK_CORPORA", path.display());
    path
}

fn run(name: &str, arguments: &str) -> Run {
    Run::of(eventbook(&corpus(name), arguments), b"")
}

/// Runs a command that takes `--out` in a corpus, and returns what it wrote.
fn generate(name: &str, arguments: &str) -> Site {
    let scratch = Project::new();
    let mut command = eventbook(&corpus(name), arguments);
    command.arg("--out").arg(scratch.path("out"));
    Run::of(command, b"").succeeds();
    Site::open(&scratch.path("out"))
}
