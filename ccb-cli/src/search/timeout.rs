//! `--timeout`. The searcher stops by itself, but a thread that waits for input cannot, so a watchdog ends the process.

use std::sync::{Arc, Condvar, Mutex, PoisonError};
use std::thread;
use std::time::Duration;

use ccb_lattice::query::Limits;

use crate::error::{Error, Outcome};
use crate::output;

/// The watchdog waits this much longer, so that a search that stops by itself can print what it has found.
const GRACE: Duration = Duration::from_millis(50);

pub(super) fn parse(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().filter(|seconds: &f64| seconds.is_finite() && *seconds > 0.0);
    let seconds = seconds.ok_or("it must be a number of seconds above 0, such as 2.5")?;
    Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
}

/// Ends the process at the deadline, but only between two lines of output.
#[derive(Default)]
pub(super) struct Timeout {
    duration: Duration,
    pub(super) limits: Limits,
    is_held_back: Mutex<bool>,
    released: Condvar,
}

impl Timeout {
    /// Starts the clock. Without a `duration` it never ends anything.
    pub(super) fn start(duration: Option<Duration>) -> Result<Arc<Self>, Error> {
        let Some(duration) = duration else { return Ok(Arc::default()) };
        let timeout =
            Arc::new(Self { duration, limits: Limits::default().with_timeout(duration), ..Self::default() });
        let watched = Arc::clone(&timeout);
        let watchdog = move || {
            thread::sleep(duration.saturating_add(GRACE));
            watched.expire();
        };
        let spawned = thread::Builder::new().spawn(watchdog);
        spawned.map_err(|error| Error::new(format_args!("cannot start a thread: {error}")))?;
        Ok(timeout)
    }

    /// While it is held back, the process goes on: a line is half printed, or the search is over.
    pub(super) fn hold_back(&self, is_held_back: bool) {
        *self.is_held_back.lock().unwrap_or_else(PoisonError::into_inner) = is_held_back;
        self.released.notify_all();
    }

    pub(super) fn expire(&self) -> ! {
        let is_held_back = self.is_held_back.lock().unwrap_or_else(PoisonError::into_inner);
        // The lock is kept, so that nothing more is printed.
        let _lock = self.released.wait_while(is_held_back, |is_held_back| *is_held_back);
        output::clear_progress();
        output::error(format_args!(
            "the search passed its timeout of {} s, so the results are incomplete",
            self.duration.as_secs_f64()
        ));
        std::process::exit(Outcome::Failure as i32)
    }
}
