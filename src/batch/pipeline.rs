//! Work on many threads whose results come out in order.
//!
//! There is no reading or writing thread to wake. Each worker takes the next item itself, and whichever finishes the
//! result that is due passes on all that are ready.

use std::collections::BTreeMap;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::thread;

use crate::cli::{Failure, Result, STACK};

/// How many results, for each worker, may wait behind a slow one.
const WINDOW: usize = 64;

struct Queue<T> {
    ready: BTreeMap<usize, Result<T>>,
    /// The index of the result that `sink` gets next, or has now.
    due: usize,
    failure: Option<Failure>,
}

struct Outlet<T, Sink> {
    queue: Mutex<Queue<T>>,
    has_room: Condvar,
    window: usize,
    sink: Mutex<Sink>,
}

/// Gives `sink` the result of `work` on each item, in order, until either fails.
pub(super) fn run<I, T: Send>(
    items: impl Iterator<Item = I> + Send,
    workers: usize,
    work: impl Fn(I) -> Result<T> + Sync,
    sink: impl FnMut(T) -> Result<()> + Send,
) -> Result<()> {
    let items = Mutex::new(items.fuse().enumerate());
    let outlet = Outlet {
        queue: Mutex::new(Queue { ready: BTreeMap::new(), due: 0, failure: None }),
        has_room: Condvar::new(),
        window: WINDOW * workers,
        sink: Mutex::new(sink),
    };
    let next = || lock(&items).next();
    let worker = || {
        let finished = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| {
            while next().is_some_and(|(index, item)| outlet.deliver(index, work(item))) {}
        }));
        if finished.is_err() {
            outlet.fail(Failure::new("xfacalc has a bug, which this batch met"));
        }
    };
    thread::scope(|scope| {
        let spawn = |_| thread::Builder::new().stack_size(STACK).spawn_scoped(scope, worker).map(drop);
        if let Err(cause) = (0..workers).try_for_each(spawn) {
            outlet.fail(Failure::about("cannot start a thread", cause));
        }
    });
    let failure = lock(&outlet.queue).failure.take();
    failure.map_or(Ok(()), Err)
}

impl<T, Sink: FnMut(T) -> Result<()>> Outlet<T, Sink> {
    /// Tells whether to go on.
    fn deliver(&self, index: usize, result: Result<T>) -> bool {
        let mut queue = lock(&self.queue);
        queue.ready.insert(index, result);
        while queue.failure.is_none() {
            let (due, was_full) = (queue.due, queue.ready.len() >= self.window);
            let Some(result) = queue.ready.remove(&due) else { break };
            drop(queue);
            if was_full {
                self.has_room.notify_all();
            }
            if let Err(failure) = result.and_then(|value| lock(&self.sink)(value)) {
                self.fail(failure);
            }
            queue = lock(&self.queue);
            queue.due += 1;
        }
        let is_full = |queue: &mut Queue<T>| queue.ready.len() >= self.window && queue.failure.is_none();
        self.has_room.wait_while(queue, is_full).unwrap_or_else(PoisonError::into_inner).failure.is_none()
    }

    fn fail(&self, failure: Failure) {
        lock(&self.queue).failure.get_or_insert(failure);
        self.has_room.notify_all();
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
    use std::time::Duration;

    use super::*;

    #[test]
    fn results_keep_their_order_and_few_wait_behind_a_slow_one() {
        let (taken, mut results) = (AtomicUsize::new(0), Vec::new());
        let items = (0..5000).inspect(|_| _ = taken.fetch_add(1, SeqCst));
        let work = |item| {
            thread::sleep(Duration::from_millis(if item % 2000 == 0 { 50 } else { 0 }));
            Ok(item)
        };
        let sink = |item| {
            assert!(taken.load(SeqCst) <= item + 4 * WINDOW + 5);
            results.push(item);
            Ok(())
        };
        run(items, 4, work, sink).unwrap();
        assert!(results.into_iter().eq(0..5000));
    }

    #[test]
    fn a_failure_ends_endless_input_after_what_came_before_it() {
        let mut count = 0;
        let work = |item| if item == 300 { Err(Failure::new("full")) } else { Ok(item) };
        let sink = |_| {
            count += 1;
            Ok(())
        };
        assert_eq!(run(0.., 3, work, sink).unwrap_err().to_string(), "full");
        assert_eq!(count, 300);
    }
}
