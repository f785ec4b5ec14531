//! Holds scripts to their limits.

use std::cell::{Cell, RefCell};
use std::rc::Rc;
use std::time::Instant;

use rquickjs::Ctx;

use crate::error::{Fault, ScriptError, ScriptResult};
use crate::host::Host;
use crate::limits::{Limits, exceeded};

/// Small blocks are given this far past the limit, which leaves a script time to be stopped and to say why.
const GRACE_BYTES: usize = 4 * 1024 * 1024;
/// A call that needs a block of this size is slow enough to be worth a look at the clock.
const LARGE_BYTES: usize = 32 * 1024;

pub(super) struct Watch {
    pub(super) host: Rc<Host>,
    pub(super) memory: Rc<Memory>,
    /// The limit that the running script passed. It stops the script whatever the script does.
    passed: RefCell<Option<ScriptError>>,
    /// Whether QuickJS has asked about this script before.
    was_asked: Cell<bool>,
}

impl Watch {
    pub(super) fn new(host: Rc<Host>, memory: Rc<Memory>) -> Watch {
        Watch { host, memory, passed: RefCell::default(), was_asked: Cell::new(false) }
    }

    pub(super) fn begin(&self) {
        self.was_asked.set(false);
        self.memory.deadline.set(Some(self.host.deadline()));
    }

    /// A script that passed a limit has failed, even if it found a way to its end.
    pub(super) fn end<T>(&self, ctx: &Ctx, result: ScriptResult<T>) -> ScriptResult<T> {
        let is_limit = result.as_ref().is_err_and(|error| error.kind() == Fault::Limit);
        let result = if is_limit { result } else { self.check().and(result) };
        self.passed.take();
        self.memory.is_compiling.set(false);
        if self.memory.forgive() {
            ctx.run_gc();
        }
        result
    }

    pub(super) fn stop(&self, limit: ScriptError) {
        self.passed.borrow_mut().get_or_insert(limit);
    }

    pub(super) fn check(&self) -> ScriptResult<()> {
        let memory = || self.memory.check(self.host.limits()).or_else(|full| self.host.check_time().and(Err(full)));
        self.passed.borrow().clone().map_or_else(memory, Err)
    }

    pub(super) fn spend(&self, steps: usize) -> ScriptResult<()> {
        self.check().and_then(|()| self.host.spend(steps))
    }

    /// QuickJS asks after every 10,000 calls and jumps, of which a pass through a loop makes about four. Those before
    /// its first question may belong to other scripts.
    pub(super) fn interrupts(&self) -> bool {
        let steps = if self.was_asked.replace(true) { 2_500 } else { 0 };
        self.spend(steps).and_then(|()| self.host.check_time()).map_err(|limit| self.stop(limit)).is_err()
    }
}

/// The count behind the `memory-bytes` limit. QuickJS's own limit throws what a script can catch.
#[derive(Default)]
pub(super) struct Memory {
    used: Cell<usize>,
    most: Cell<Option<usize>>,
    /// No large block is given after this.
    deadline: Cell<Option<Instant>>,
    is_passed: Cell<bool>,
    /// QuickJS's compiler crashes when it is refused memory, so it never is. The translator bounds what it is given.
    pub(super) is_compiling: Cell<bool>,
}

/// Memory outside QuickJS that a JavaScript object keeps alive.
pub(super) struct Reservation(Rc<Memory>, usize);

impl Drop for Reservation {
    fn drop(&mut self) {
        self.0.count(0, self.1);
    }
}

impl Memory {
    /// Sets the limit, on top of what is in use.
    pub(super) fn allow(&self, bytes: usize) {
        self.most.set(self.used.get().checked_add(bytes));
    }

    pub(super) fn admits(&self, more: usize) -> bool {
        let excess = self.used.get().saturating_add(more).saturating_sub(self.most.get().unwrap_or(usize::MAX));
        let is_large = more >= LARGE_BYTES;
        let is_late = is_large && self.deadline.get().is_some_and(|deadline| Instant::now() >= deadline);
        if excess == 0 && !is_late {
            return true;
        }
        self.is_passed.set(true);
        self.is_compiling.get() || (!is_large && excess <= GRACE_BYTES)
    }

    pub(super) fn while_compiling<T>(&self, work: impl FnOnce() -> T) -> T {
        self.is_compiling.set(true);
        let result = work();
        self.is_compiling.set(false);
        result
    }

    pub(super) fn count(&self, taken: usize, freed: usize) {
        self.used.update(|used| used + taken - freed);
    }

    pub(super) fn reserve(self: &Rc<Self>, bytes: usize) -> Option<Reservation> {
        self.admits(bytes).then(|| {
            self.count(bytes, 0);
            Reservation(Rc::clone(self), bytes)
        })
    }

    pub(super) fn check(&self, limits: &Limits) -> ScriptResult<()> {
        if self.is_passed.get() {
            return Err(exceeded("memory-bytes", limits.memory_bytes, "the scripts hold too much memory").into());
        }
        Ok(())
    }

    /// Says whether the limit had been passed.
    pub(super) fn forgive(&self) -> bool {
        self.is_passed.take()
    }
}
