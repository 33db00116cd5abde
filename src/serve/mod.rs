//! The development server: the project in memory, read again when its files change.

mod http;
mod live;
mod state;
mod watch;

use std::net::TcpListener;
use std::sync::Arc;
use std::thread;
use std::time::{Duration, Instant};

pub(crate) use http::bind;
use live::LiveSite;
use state::State;
use watch::Watcher;

use crate::finding::{Error, Finding, Result};
use crate::project::{Options, Project};
use crate::source::ReadLog;

/// Enough that a few slow clients do not hold up the rest.
const WORKERS: usize = 16;

/// The slow checks wait so long after a build, which lets open tabs load first.
const PAUSE_BEFORE_ADVICE: Duration = Duration::from_millis(200);

/// How long a build took, or why it failed.
pub(crate) type Outcome = Result<Duration>;

pub(crate) struct Server {
    options: Options,
    state: Arc<State>,
    watcher: Option<Watcher>,
    /// A hash of what the last load read, and its error if it had one.
    last: Option<(u64, Option<String>)>,
    /// Whether the warnings of the site that is shown are still to be found.
    owes_warnings: bool,
}

impl Server {
    pub(crate) fn new(options: Options, watch: bool) -> Result<Server> {
        let watcher =
            watch.then(|| Watcher::new(&options.root)).transpose().map_err(cannot_watch)?;
        // The 404 page is shown at every depth, and must lead to this server's home page.
        let options = Options {
            parsed: watch.then(Arc::default),
            puts_off_advice: true,
            ..options.base_url("/")
        };
        Ok(Server {
            options,
            state: Arc::new(State::new(watch)),
            watcher,
            last: None,
            owes_warnings: false,
        })
    }

    /// Builds the site and shows it. If it does not build, the last good one stays. None if the input
    /// is as it was.
    pub(crate) fn refresh(&mut self) -> Result<Option<Outcome>> {
        let mut outcome = None;
        loop {
            // It is taken apart last and here, so that requests need neither wait nor share their core with that.
            let _earlier = self.state.snapshot();
            let read_log = Arc::new(ReadLog::recording());
            let latest = self.build(&read_log);
            outcome = latest.or(outcome);
            let watcher = self.watcher.as_mut();
            if watcher.map(|w| w.follow(read_log.take_paths())).transpose().map_err(cannot_watch)?
                != Some(true)
            {
                return Ok(outcome);
            }
        }
    }

    fn build(&mut self, read_log: &Arc<ReadLog>) -> Option<Outcome> {
        let start = Instant::now();
        // As `build` does, it works in the pool.
        let (options, state) = (&self.options, &self.state);
        let built = rayon::scope(|_| open(options, state, read_log.clone()));
        let problem = match &built {
            Ok((site, findings)) if site.has_errors() => {
                Some(Error::Input(findings.clone()).to_string())
            }
            Ok(_) => None,
            Err(error) => Some(error.to_string()),
        };
        let now = Some((read_log.digest(), problem.clone()));
        if self.last == now {
            return None;
        }
        self.last = now;
        self.owes_warnings = problem.is_none();
        let outcome = built.and_then(|(site, findings)| {
            let (elapsed, has_errors) = (start.elapsed(), site.has_errors());
            self.state.show(site);
            if has_errors { Err(Error::Input(findings)) } else { Ok(elapsed) }
        });
        if let Some(problem) = problem {
            self.state.show_problem(problem);
        }
        Some(outcome)
    }

    /// The warnings of the site that is shown, once.
    pub(crate) fn take_warnings(&mut self) -> Vec<Finding> {
        match &self.state.snapshot().site {
            Some(site) if std::mem::take(&mut self.owes_warnings) => site.findings(),
            _ => Vec::new(),
        }
    }

    pub(crate) fn has_site(&self) -> bool {
        self.state.snapshot().site.is_some()
    }

    /// Starts answering requests in the background.
    pub(crate) fn listen(&self, listener: TcpListener) -> Result<()> {
        let is_loopback = listener.local_addr().is_ok_and(|address| address.ip().is_loopback());
        let server = tiny_http::Server::from_listener(listener, None)
            .map(Arc::new)
            .map_err(|error| Error::Usage(format!("cannot start the server: {error}")))?;
        for _ in 0..WORKERS {
            let (server, state) = (server.clone(), self.state.clone());
            thread::spawn(move || {
                for request in server.incoming_requests() {
                    http::answer(request, &state, is_loopback);
                }
            });
        }
        Ok(())
    }

    /// Blocks until there is reason to refresh, which without a watcher is never. If that takes a while,
    /// `tell` is given the warnings.
    pub(crate) fn wait(&mut self, tell: impl FnOnce(&[Finding])) {
        if let Some(parsed) = &self.options.parsed {
            parsed.prune();
        }
        if self.watcher.as_mut().is_some_and(|watcher| watcher.wait(PAUSE_BEFORE_ADVICE)) {
            return;
        }
        tell(&self.take_warnings());
        while !self.watcher.as_mut().is_some_and(|watcher| watcher.wait(Duration::MAX)) {
            thread::park();
        }
    }
}

fn open(
    options: &Options,
    state: &State,
    read_log: Arc<ReadLog>,
) -> Result<(LiveSite, Vec<Finding>)> {
    let project = Project::load_regardless(options, read_log)?;
    let (findings, earlier) = (project.findings().to_vec(), state.snapshot().site.clone());
    // A site with broken types is better than none, but not than the last good one.
    if project.has_errors() && earlier.as_ref().is_some_and(|site| !site.has_errors()) {
        return Err(Error::Input(findings));
    }
    Ok((LiveSite::open(project, earlier.as_deref())?, findings))
}

fn cannot_watch(error: notify::Error) -> Error {
    Error::Usage(format!("cannot watch the project's files: {error}; serve without --watch"))
}
