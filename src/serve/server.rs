//! This file builds the site that the development server shows, and rebuilds it after an edit.
//!
//! To show an edit quickly, a build runs only the checks that can give errors. The slower checks,
//! which give only warnings, run once the user has paused. They are not put off if the project
//! makes any warning an error.

use std::net::TcpListener;
use std::sync::Arc;
use std::time::{Duration, Instant};
use std::{io, mem, thread};

use super::http;
use super::live_site::LiveSite;
use super::state::State;
use super::watch::Watcher;
use crate::finding::{Error, Finding, Result};
use crate::project::{Options, Project};
use crate::source::ReadLog;

/// The slow checks wait this long after a build, which lets the open tabs reload first.
const PAUSE_BEFORE_WARNINGS: Duration = Duration::from_millis(200);

/// A build that could not open its files is tried again after this long.
const RETRY_PAUSE: Duration = Duration::from_millis(250);

const TOO_MANY_OPEN_FILES: &str =
    "cannot read the project while so many files are open; if this lasts, raise `ulimit -n`";

/// This is the time that a build took, or the reason why it failed.
pub(crate) type Outcome = Result<Duration>;

/// The development server.
///
/// Call [`first_build`](Self::first_build) and [`listen`](Self::listen) once, and then
/// [`wait`](Self::wait) and [`refresh`](Self::refresh) in a loop.
pub(crate) struct Server {
    options: Options,
    state: Arc<State>,
    /// This is `None` without `--watch`.
    watcher: Option<Watcher>,
    last_build: Option<BuildFingerprint>,
    /// Whether the warnings of the site that is shown have yet to be found and reported.
    has_pending_warnings: bool,
    /// Whether the last build failed because too many files were open.
    lacked_descriptors: bool,
}

/// A build with the fingerprint of the one before is not announced, and open tabs do not reload.
#[derive(PartialEq, Eq)]
struct BuildFingerprint {
    /// A hash of everything that the build read.
    input_digest: u64,
    /// What the build found. A file can cause a warning by its name alone.
    findings: Vec<Finding>,
    /// The errors of the build, as they are shown.
    problem: Option<String>,
}

/// A site that is ready to be shown, though some of its types may have errors.
struct LoadedSite {
    site: LiveSite,
    findings: Vec<Finding>,
}

impl Server {
    /// Prepares a server for the project that `options` describe. If `watch` is set, it follows the
    /// changes to the project's files.
    pub(crate) fn new(options: Options, watch: bool) -> Result<Server> {
        // The 404 page is shown at every depth, and must lead to this server's home page.
        let mut options = options.base_url("/");
        options.defers_warnings = true;

        let mut watcher = None;
        if watch {
            watcher = Some(Watcher::new(&options.root).map_err(cannot_watch)?);
            options.parse_cache = Some(Arc::default());
            options.patterns = Some(Arc::default());
        }

        Ok(Server {
            options,
            state: Arc::new(State::new(watch)),
            watcher,
            last_build: None,
            has_pending_warnings: false,
            lacked_descriptors: false,
        })
    }

    /// Starts answering requests in the background. If connections cannot be accepted for a while,
    /// `report_failure` is told once.
    pub(crate) fn listen(
        &self,
        listener: TcpListener,
        report_failure: fn(&io::Error),
    ) -> Result<()> {
        http::listen(listener, self.state.clone(), report_failure)
    }

    /// Does what [`refresh`](Self::refresh) does, but fails if the server should not start.
    ///
    /// It starts in spite of errors in the input, if it has a site to show or can wait for an edit.
    pub(crate) fn first_build(&mut self) -> Result<Option<Outcome>> {
        let outcome = self.refresh()?;
        let tolerates_input_errors = self.watcher.is_some() || self.has_site();

        match outcome {
            Some(Err(Error::Input(_))) if tolerates_input_errors => Ok(outcome),
            Some(Err(error)) => Err(error),
            _ => Ok(outcome),
        }
    }

    /// Builds the site and shows it. If the project has errors, the last site without errors stays,
    /// and they are shown on top of it. If there has been no such site, one with its broken types
    /// marked is shown.
    ///
    /// Returns `Ok(None)` if the input has not changed since the last build. A failed build is
    /// `Ok(Some(Err(..)))`, and the outer `Err` means that the files cannot be watched.
    pub(crate) fn refresh(&mut self) -> Result<Option<Outcome>> {
        let mut latest_outcome = None;
        loop {
            // Freeing a big site takes time. Holding on to the old one means that it is freed last,
            // and by this thread, so requests need neither wait for that nor share a core with it.
            let _old_snapshot = self.state.snapshot();

            let read_log = Arc::new(ReadLog::recording());
            if let Some(outcome) = self.build(&read_log) {
                latest_outcome = Some(outcome);
            }

            // An edit in a folder that was not watched during the build may have been missed. So
            // the site is built again until no new folder turns up.
            let Some(watcher) = &mut self.watcher else { return Ok(latest_outcome) };
            let has_new_watches = watcher.watch(read_log.take_paths()).map_err(cannot_watch)?;
            if !has_new_watches {
                return Ok(latest_outcome);
            }
        }
    }

    /// Builds once, and shows the result. Returns `None` if it is the same as the last time.
    fn build(&mut self, read_log: &Arc<ReadLog>) -> Option<Outcome> {
        let start = Instant::now();

        // As in `eventbook build`, the work is done in rayon's pool.
        let mut loaded = rayon::scope(|_| load_site(&self.options, &self.state, read_log.clone()));
        let mut input_digest = read_log.digest();

        // A load that could not open a file has not seen the project as it is, even if it found no
        // error. All such loads get one fingerprint, so that only the first is reported.
        self.lacked_descriptors = read_log.lacked_descriptors();
        if self.lacked_descriptors {
            loaded = Err(Error::Usage(TOO_MANY_OPEN_FILES.to_owned()));
            input_digest = 0;
        }

        let problem = problem_to_show(&loaded);
        let findings = loaded.as_ref().map(|loaded| loaded.findings.clone()).unwrap_or_default();
        let fingerprint = BuildFingerprint { input_digest, findings, problem: problem.clone() };
        if self.last_build.as_ref() == Some(&fingerprint) {
            // The digest leaves out the files that were only listed, so the old site may be out of
            // date all the same.
            if let Ok(loaded) = loaded {
                self.state.replace_site_quietly(loaded.site);
            }
            return None;
        }
        self.last_build = Some(fingerprint);
        self.has_pending_warnings = problem.is_none();

        let outcome = loaded.and_then(|LoadedSite { site, findings }| {
            let elapsed = start.elapsed();
            let has_errors = site.has_errors();
            self.state.show_site(site);
            if has_errors { Err(Error::Input(findings)) } else { Ok(elapsed) }
        });
        if let Some(problem) = problem {
            self.state.show_problem(problem);
        }
        Some(outcome)
    }

    /// Blocks until there is a reason to refresh. Without a watcher, there never is.
    ///
    /// Unless the next change comes at once, `report_warnings` is given the warnings of the site.
    pub(crate) fn wait(&mut self, report_warnings: impl FnOnce(&[Finding])) {
        // No event tells that files can be opened again.
        if self.lacked_descriptors {
            self.wait_for_change(RETRY_PAUSE);
            return;
        }

        if let Some(parse_cache) = &self.options.parse_cache {
            parse_cache.prune();
        }

        if self.wait_for_change(PAUSE_BEFORE_WARNINGS) {
            return;
        }
        report_warnings(&self.take_warnings());

        while !self.wait_for_change(Duration::MAX) {
            thread::park();
        }
    }

    /// Returns whether the input changes within `timeout`. Without a watcher, this does not wait.
    fn wait_for_change(&mut self, timeout: Duration) -> bool {
        match &mut self.watcher {
            Some(watcher) => watcher.wait_for_change(timeout),
            None => false,
        }
    }

    /// Runs the slow checks on the site that is shown, and returns its warnings. Further calls
    /// return nothing until there is a new site.
    pub(crate) fn take_warnings(&mut self) -> Vec<Finding> {
        let snapshot = self.state.snapshot();
        let Some(site) = &snapshot.site else { return Vec::new() };

        if mem::take(&mut self.has_pending_warnings) { site.all_findings() } else { Vec::new() }
    }

    /// Returns whether any build has given a site to show.
    fn has_site(&self) -> bool {
        self.state.snapshot().site.is_some()
    }
}

/// Loads the project, and prepares the site that is to replace the one in `state`.
fn load_site(options: &Options, state: &State, read_log: Arc<ReadLog>) -> Result<LoadedSite> {
    let project = Project::load_with_errors(options, read_log)?;
    let findings = project.findings().to_vec();
    let previous = state.snapshot().site.clone();

    // A site with broken types is better than none, but not better than the last good one.
    if project.has_errors() && previous.as_ref().is_some_and(|site| !site.has_errors()) {
        return Err(Error::Input(findings));
    }

    let site = LiveSite::new(project, previous.as_deref())?;
    Ok(LoadedSite { site, findings })
}

/// Returns the errors of a build as the text that open tabs show, or `None` if it had none.
fn problem_to_show(loaded: &Result<LoadedSite>) -> Option<String> {
    match loaded {
        Ok(loaded) if loaded.site.has_errors() => {
            Some(Error::Input(loaded.findings.clone()).to_string())
        }
        Ok(_) => None,
        Err(error) => Some(error.to_string()),
    }
}

fn cannot_watch(error: notify::Error) -> Error {
    Error::Usage(format!("cannot watch the project's files: {error}; serve without --watch"))
}
