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

use crate::error::{Error, Result};
use crate::finding::Finding;
use crate::project::{Options, Project};
use crate::source::{Footprints, Trail};

/// Enough that a few slow clients do not hold up the rest.
const WORKERS: usize = 16;

/// How a build went: its warnings and how long it took, or why it failed.
pub(crate) type Outcome = Result<(Vec<Finding>, Duration)>;

pub(crate) struct Server {
    options: Options,
    state: Arc<State>,
    watcher: Option<Watcher>,
    /// What the last load found, and its error if it had one.
    last: Option<(Footprints, Option<String>)>,
}

impl Server {
    pub(crate) fn new(options: Options, watch: bool) -> Result<Server> {
        let watcher =
            watch.then(|| Watcher::new(&options.root)).transpose().map_err(cannot_watch)?;
        // The 404 page is shown at every depth, and must lead to this server's home page.
        let options = Options { parsed: watch.then(Arc::default), ..options.base_url("/") };
        Ok(Server { options, state: Arc::new(State::new(watch)), watcher, last: None })
    }

    /// Builds the site and shows it. If it does not build, the last good one stays. None if the input
    /// is as it was.
    pub(crate) fn refresh(&mut self) -> Result<Option<Outcome>> {
        let mut outcome = None;
        loop {
            let (latest, footprints) = self.build();
            outcome = latest.or(outcome);
            let watcher = self.watcher.as_mut();
            if watcher.map(|w| w.follow(footprints)).transpose().map_err(cannot_watch)?
                != Some(true)
            {
                return Ok(outcome);
            }
        }
    }

    fn build(&mut self) -> (Option<Outcome>, Footprints) {
        let (start, trail) = (Instant::now(), Arc::<Trail>::default());
        let built = self.open(trail.clone());
        let problem = match &built {
            Ok((_, findings)) => findings
                .iter()
                .any(Finding::is_error)
                .then(|| Error::Input(findings.clone()).to_string()),
            Err(error) => Some(error.to_string()),
        };
        let footprints = trail.footprints();
        let last = self.last.replace((footprints.clone(), problem.clone()));
        if last.is_some_and(|last| (&last.0.found, &last.1) == (&footprints.found, &problem)) {
            return (None, footprints);
        }
        let outcome = built.and_then(|(site, findings)| {
            let (elapsed, has_errors) = (start.elapsed(), site.has_errors());
            self.state.show(site);
            self.options.parsed.iter().for_each(|parsed| parsed.prune());
            if has_errors { Err(Error::Input(findings)) } else { Ok((findings, elapsed)) }
        });
        problem.into_iter().for_each(|problem| self.state.show_problem(problem));
        (Some(outcome), footprints)
    }

    fn open(&self, trail: Arc<Trail>) -> Result<(LiveSite, Vec<Finding>)> {
        let project = Project::load_regardless(&self.options, trail)?;
        let (findings, earlier) = (project.findings().to_vec(), self.state.snapshot().site.clone());
        // A site with broken types is better than none, but not than the last good one.
        if project.has_errors() && earlier.as_ref().is_some_and(|site| !site.has_errors()) {
            return Err(Error::Input(findings));
        }
        Ok((LiveSite::open(project, earlier.as_deref())?, findings))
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

    /// Blocks until there is reason to refresh, which without a watcher is never.
    pub(crate) fn wait(&mut self) {
        match &mut self.watcher {
            Some(watcher) => watcher.wait(),
            None => loop {
                thread::park();
            },
        }
    }
}

fn cannot_watch(error: notify::Error) -> Error {
    Error::Usage(format!("cannot watch the project's files: {error}; serve without --watch"))
}
