//! What the server is showing. A request takes one snapshot, so it never sees half a rebuild.

use std::sync::{Arc, Mutex, PoisonError};
use std::time::SystemTime;

use crate::output::Files;

#[derive(Clone)]
pub(super) struct Snapshot {
    /// The last site that built.
    files: Option<Arc<Files>>,
    /// Changes whenever the site does, also from one run of the server to the next.
    pub(super) build: String,
    /// Why the latest edit did not build.
    problem: Option<String>,
    /// Whether pages reload themselves.
    pub(super) is_live: bool,
}

impl Snapshot {
    pub(super) fn has_site(&self) -> bool {
        self.files.is_some()
    }

    pub(super) fn file(&self, path: &str) -> Option<&[u8]> {
        self.files.as_ref()?.get(path)
    }

    /// What open tabs ask for, as JSON.
    pub(super) fn status(&self) -> Vec<u8> {
        serde_json::json!({"build": self.build, "problem": self.problem}).to_string().into_bytes()
    }
}

pub(super) struct State(Mutex<Arc<Snapshot>>);

impl State {
    pub(super) fn new(is_live: bool) -> State {
        let snapshot = Snapshot { files: None, build: String::new(), problem: None, is_live };
        State(Mutex::new(Arc::new(snapshot)))
    }

    pub(super) fn snapshot(&self) -> Arc<Snapshot> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }

    fn replace(&self, snapshot: Snapshot) {
        *self.0.lock().unwrap_or_else(PoisonError::into_inner) = Arc::new(snapshot);
    }

    pub(super) fn show(&self, files: Files) {
        let mut next = Snapshot { problem: None, ..Snapshot::clone(&self.snapshot()) };
        if next.files.as_deref() != Some(&files) {
            let now = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default();
            (next.files, next.build) = (Some(Arc::new(files)), now.as_micros().to_string());
        }
        self.replace(next);
    }

    pub(super) fn show_problem(&self, problem: String) {
        self.replace(Snapshot { problem: Some(problem), ..Snapshot::clone(&self.snapshot()) });
    }
}
