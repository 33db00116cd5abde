//! A progress bar on a terminal, for work that turns out to take a while.

use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

const PATIENCE: Duration = Duration::from_millis(500);

/// It goes from the screen when it is dropped.
pub(super) struct Progress {
    bar: ProgressBar,
    _running: Sender<()>,
}

impl Progress {
    pub(super) fn start() -> Progress {
        let (bar, (running, ended)) = (ProgressBar::hidden(), mpsc::channel());
        bar.set_style(style("{spinner} Reading"));
        let later = bar.clone();
        // Without the thread there is no bar, and the work is done all the same.
        let _ = thread::Builder::new().spawn(move || {
            if ended.recv_timeout(PATIENCE) == Err(RecvTimeoutError::Timeout) {
                later.set_draw_target(ProgressDrawTarget::stderr());
                later.enable_steady_tick(Duration::from_millis(100));
            }
        });
        Progress { bar, _running: running }
    }

    /// One of `steps` is done.
    pub(super) fn advance(&self, steps: usize) {
        if self.bar.length().is_none() {
            self.bar.set_length(steps as u64);
            self.bar.set_style(style("Writing {wide_bar} {percent}% {eta}"));
        }
        self.bar.inc(1);
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
    }
}

fn style(template: &str) -> ProgressStyle {
    ProgressStyle::with_template(template).expect("our templates are well formed")
}
