//! A progress bar on a terminal, which appears only if a build turns out to take a while.

use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

/// Work that ends sooner than this shows no bar.
const DELAY: Duration = Duration::from_millis(500);

/// The bar is drawn again this often.
const REDRAW_INTERVAL: Duration = Duration::from_millis(100);

/// The progress of one build. Dropping this clears the bar from the screen.
pub(super) struct Progress {
    bar: ProgressBar,
    /// Nothing is ever sent. Dropping the sender tells the waiting thread that the work is over.
    _running: Sender<()>,
}

impl Progress {
    /// Starts with a spinner, since the number of steps is not known while the project is read.
    pub(super) fn start() -> Progress {
        let bar = ProgressBar::hidden();
        bar.set_style(style("{spinner} Reading"));

        let (sender, receiver) = mpsc::channel();
        let same_bar = bar.clone();
        // If the thread cannot start there is no bar, and the work is done all the same.
        let _ = thread::Builder::new().spawn(move || show_after_delay(&same_bar, &receiver));

        Progress { bar, _running: sender }
    }

    /// Records that one more step of the writing is done, out of `total_steps`.
    pub(super) fn advance(&self, total_steps: usize) {
        if self.bar.length().is_none() {
            self.bar.set_length(total_steps as u64);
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

/// Shows `bar` after [`DELAY`], unless `running` is disconnected before then.
fn show_after_delay(bar: &ProgressBar, running: &Receiver<()>) {
    if running.recv_timeout(DELAY) == Err(RecvTimeoutError::Timeout) {
        bar.set_draw_target(ProgressDrawTarget::stderr());
        bar.enable_steady_tick(REDRAW_INTERVAL);
    }
}

fn style(template: &str) -> ProgressStyle {
    ProgressStyle::with_template(template).expect("our templates are well formed")
}
