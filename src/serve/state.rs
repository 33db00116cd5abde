//! This file holds what the development server is showing.
//!
//! One thread rebuilds the site while others answer requests. Each rebuild puts a new snapshot in
//! the place of the old one, and a request uses a single snapshot, so it never sees half a rebuild.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::SystemTime;

use serde_json::json;

use super::live_site::LiveSite;

/// The site that the server shows at one moment.
#[derive(Clone)]
pub(super) struct Snapshot {
    /// The last site that built, or `None` if none has yet.
    pub(super) site: Option<Arc<LiveSite>>,
    /// This changes with the site's input. An open tab reloads when it sees that it has changed.
    pub(super) build_id: String,
    /// The errors of the latest build, which open tabs show on top of the page.
    problem: Option<String>,
    /// Whether pages reload themselves, as they do with `--watch`.
    pub(super) has_live_reload: bool,
}

impl Snapshot {
    /// Returns the JSON that `reload.js` polls for.
    pub(super) fn to_json(&self) -> String {
        json!({"build": self.build_id, "problem": self.problem}).to_string()
    }
}

/// The current snapshot, shared between threads.
pub(super) struct State(Mutex<Arc<Snapshot>>);

impl State {
    pub(super) fn new(has_live_reload: bool) -> State {
        let snapshot =
            Snapshot { site: None, build_id: String::new(), problem: None, has_live_reload };
        State(Mutex::new(Arc::new(snapshot)))
    }

    pub(super) fn snapshot(&self) -> Arc<Snapshot> {
        self.lock().clone()
    }

    /// Replaces the site, and clears the problem.
    pub(super) fn show_site(&self, site: LiveSite) {
        // Unlike a counter, the time also differs from one run of the server to the next.
        let now = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default();

        let snapshot = Snapshot {
            site: Some(Arc::new(site)),
            build_id: now.as_micros().to_string(),
            problem: None,
            has_live_reload: self.snapshot().has_live_reload,
        };
        *self.lock() = Arc::new(snapshot);
    }

    /// Replaces the site with one that is expected to look the same, so open tabs do not reload.
    pub(super) fn replace_site_quietly(&self, site: LiveSite) {
        let snapshot = Snapshot { site: Some(Arc::new(site)), ..Snapshot::clone(&self.snapshot()) };
        *self.lock() = Arc::new(snapshot);
    }

    /// Keeps the site, and shows `problem` on top of it.
    pub(super) fn show_problem(&self, problem: String) {
        let snapshot = Snapshot { problem: Some(problem), ..Snapshot::clone(&self.snapshot()) };
        *self.lock() = Arc::new(snapshot);
    }

    fn lock(&self) -> MutexGuard<'_, Arc<Snapshot>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
