//! What the server is showing. A request takes one snapshot, so it never sees half a rebuild.

use std::sync::{Arc, Mutex, PoisonError};
use std::time::SystemTime;

use super::live::LiveSite;

#[derive(Clone)]
pub(super) struct Snapshot {
    /// The last site that built.
    pub(super) site: Option<Arc<LiveSite>>,
    /// Changes with each build, also from one run of the server to the next.
    pub(super) build: String,
    /// Why the latest edit did not build.
    problem: Option<String>,
    /// Whether pages reload themselves.
    pub(super) is_live: bool,
}

impl Snapshot {
    /// What open tabs ask for, as JSON.
    pub(super) fn status(&self) -> Vec<u8> {
        serde_json::json!({"build": self.build, "problem": self.problem}).to_string().into_bytes()
    }
}

pub(super) struct State(Mutex<Arc<Snapshot>>);

impl State {
    pub(super) fn new(is_live: bool) -> State {
        let snapshot = Snapshot { site: None, build: String::new(), problem: None, is_live };
        State(Mutex::new(Arc::new(snapshot)))
    }

    pub(super) fn snapshot(&self) -> Arc<Snapshot> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }

    fn replace(&self, snapshot: Snapshot) {
        *self.0.lock().unwrap_or_else(PoisonError::into_inner) = Arc::new(snapshot);
    }

    pub(super) fn show(&self, site: LiveSite) {
        let build = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_micros().to_string();
        let is_live = self.snapshot().is_live;
        self.replace(Snapshot { site: Some(Arc::new(site)), build, problem: None, is_live });
    }

    pub(super) fn show_problem(&self, problem: String) {
        self.replace(Snapshot { problem: Some(problem), ..Snapshot::clone(&self.snapshot()) });
    }
}
