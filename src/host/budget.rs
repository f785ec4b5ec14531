//! How long scripts may run, and how much they may make.

use std::cell::{Cell, OnceCell, RefCell};
use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

use super::Host;
use crate::error::{Error, ErrorKind, ScriptResult};
use crate::limits::{Limits, exceeded};

/// Reading the clock costs as much as several steps.
const STEPS_BETWEEN_CLOCK_READINGS: usize = 1024;

pub(super) struct Budget {
    deadline: Cell<Instant>,
    steps: Cell<usize>,
    /// The step count past which the limits are looked at again.
    next_check: Cell<usize>,
    strings: RefCell<Strings>,
    /// Why a script was first stopped for running too long.
    overrun: OnceCell<Error>,
}

/// The long strings that scripts have made, some of which may no longer be in use.
#[derive(Default)]
struct Strings {
    made: Vec<Arc<str>>,
    bytes: usize,
    /// The size past which those out of use are dropped.
    next_sweep: usize,
}

impl Budget {
    pub(super) fn new(limits: &Limits) -> Budget {
        Budget {
            deadline: Cell::new(from_now(limits.time)),
            steps: Cell::new(0),
            next_check: Cell::new(0),
            strings: RefCell::default(),
            overrun: OnceCell::new(),
        }
    }
}

/// The instant after `time`, which may be as large as `Duration::MAX`.
pub(super) fn from_now(time: Duration) -> Instant {
    const YEAR: Duration = Duration::from_secs(365 * 24 * 3600);
    Instant::now() + time.min(YEAR)
}

impl Host {
    /// Restarts the `time` limit.
    pub(crate) fn start_clock(&self) {
        self.budget.deadline.set(from_now(self.limits().time));
    }

    /// Restarts the `time` limit for opening a record. One with this much data has honest work for twice as long.
    pub(crate) fn start_clock_for(&self, data_nodes: usize) {
        const LARGE_RECORD: usize = 250_000;
        let shares = if data_nodes > LARGE_RECORD { 2 } else { 1 };
        self.budget.deadline.set(from_now(self.limits().time.saturating_mul(shares)));
    }

    /// Restarts the `steps` limit. Steps since the clock was last read still count towards its next reading.
    pub(crate) fn start_script(&self) {
        let Budget { steps, next_check, .. } = &self.budget;
        next_check.set(next_check.get().saturating_sub(steps.replace(0)).min(self.limits().steps));
    }

    /// Counts work against the `steps` and `time` limits.
    #[inline]
    pub(crate) fn spend(&self, steps: usize) -> ScriptResult<()> {
        let spent = self.budget.steps.get().saturating_add(steps);
        self.budget.steps.set(spent);
        if spent > self.budget.next_check.get() { self.check_spending(spent) } else { Ok(()) }
    }

    #[cold]
    fn check_spending(&self, spent: usize) -> ScriptResult<()> {
        let most = self.limits().steps;
        if spent > most {
            return self.cut_short(exceeded("steps", most, "the script runs for too many steps"));
        }
        self.check_time()?;
        self.budget.next_check.set(spent.saturating_add(STEPS_BETWEEN_CLOCK_READINGS).min(most));
        Ok(())
    }

    pub(crate) fn check_time(&self) -> ScriptResult<()> {
        if Instant::now() >= self.deadline() {
            return self.cut_short(exceeded("time", self.limits().time, "the scripts run for too long"));
        }
        if self.options.cancel.as_ref().is_some_and(|cancel| cancel.load(Ordering::Relaxed)) {
            return self.cut_short(Error::new(ErrorKind::Limit, "the run was cancelled"));
        }
        Ok(())
    }

    #[cold]
    fn cut_short(&self, cause: Error) -> ScriptResult<()> {
        self.budget.overrun.get_or_init(|| cause.clone());
        Err(cause.into())
    }

    pub(crate) fn overrun(&self) -> Option<&Error> {
        self.budget.overrun.get()
    }

    /// When the `time` limit runs out.
    pub(crate) fn deadline(&self) -> Instant {
        self.budget.deadline.get()
    }

    /// Counts a string that a script made against `memory-bytes`, for as long as anything refers to it.
    pub(crate) fn hold(&self, text: &Arc<str>) -> ScriptResult<()> {
        const SHORT: usize = 256;
        /// Making one this long takes as much time as the steps between two readings of the clock.
        const SLOW: usize = 16 * 1024;
        if text.len() <= SHORT {
            return Ok(());
        }
        self.check_string(text.len())?;
        if text.len() > SLOW {
            self.check_time()?;
        }
        let (strings, most) = (&mut *self.budget.strings.borrow_mut(), self.limits().memory_bytes);
        strings.made.push(Arc::clone(text));
        strings.bytes += text.len();
        if strings.bytes > strings.next_sweep {
            strings.made.sort_unstable_by_key(|text| text.as_ptr());
            strings.made.dedup_by(|one, other| Arc::ptr_eq(one, other));
            strings.made.retain(|text| Arc::strong_count(text) > 1);
            strings.bytes = strings.made.iter().map(|text| text.len()).sum();
            strings.next_sweep = strings.bytes.saturating_mul(2).min(most);
        }
        if strings.bytes > most {
            return Err(exceeded("memory-bytes", most, "the scripts hold too much text").into());
        }
        Ok(())
    }

    /// Call this before making a string of that size.
    pub(crate) fn check_string(&self, bytes: usize) -> ScriptResult<()> {
        let most = self.limits().string_bytes;
        if bytes > most {
            return Err(exceeded("string-bytes", most, "the script makes too long a string").into());
        }
        Ok(())
    }
}
