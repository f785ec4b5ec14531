//! Runs forms off the async threads, so that slow ones cannot starve the rest.
//!
//! There are two lanes, each with its own workers and queue. A job starts in the quick lane. If it is still running
//! after [`SLICE`], it moves to the slow lane; if no worker is free there, it is cancelled and waits to start again.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use axum::http::StatusCode;
use tokio::sync::{OwnedSemaphorePermit as Permit, Semaphore};
use tokio::task::JoinHandle;
use tokio::time::timeout;

use super::refusal::{Refusal, Result};

const SLICE: Duration = Duration::from_millis(200);
/// How long a request may wait for its body, and for a worker in each lane.
pub(super) const PATIENCE: Duration = Duration::from_secs(30);

/// Set when nobody wants a job's result any more.
pub(super) type Cancel = Arc<AtomicBool>;

pub(super) struct Pool {
    pub(super) quick: Lane,
    pub(super) slow: Lane,
    time_limit: Duration,
}

/// A place in the quick lane. It is taken before the body is read, which bounds the memory that bodies hold.
pub(super) struct Ticket(Permit);

impl Pool {
    pub(super) fn new(workers: usize, queue: usize, time_limit: Duration) -> Pool {
        Pool { quick: Lane::new(workers, queue), slow: Lane::new(workers, queue), time_limit }
    }

    pub(super) fn longest_request(&self) -> Duration {
        3 * PATIENCE + SLICE + self.time_limit
    }

    pub(super) fn admit(&self) -> Result<Ticket> {
        self.quick.place().map(Ticket)
    }

    /// Runs `work`, perhaps twice if it `can_restart`. One that may have posted to a URL cannot.
    pub(super) async fn run<T: Send + 'static>(
        &self,
        Ticket(place): Ticket,
        can_restart: bool,
        work: impl Fn(Cancel) -> Result<T> + Send + Sync + 'static,
    ) -> Result<T> {
        let work = Arc::new(work);
        let mut job = Job::start(Arc::clone(&work), self.quick.worker().await?);
        let slice = SLICE.min(self.time_limit);
        if let Ok(result) = timeout(slice, job.result()).await {
            return result;
        }
        let rest = self.time_limit - slice;
        if rest.is_zero() {
            return Err(self.too_long());
        }
        let _slow_place = self.slow.place()?;
        drop(place);
        let outcome = if let Some(worker) = self.slow.free_worker() {
            job.move_to(worker);
            timeout(rest, job.result()).await
        } else if can_restart {
            drop(job);
            let mut job = Job::start(work, self.slow.worker().await?);
            timeout(self.time_limit, job.result()).await
        } else {
            timeout(rest, job.result_moving_to(&self.slow)).await
        };
        outcome.unwrap_or_else(|_| Err(self.too_long()))
    }

    fn too_long(&self) -> Refusal {
        Refusal::unprocessable(format!("the request runs for too long: the limit `time` is {:?}", self.time_limit))
    }
}

pub(super) struct Lane {
    workers: Arc<Semaphore>,
    /// One for each request, running or waiting.
    places: Arc<Semaphore>,
    worker_count: usize,
    place_count: usize,
}

impl Lane {
    fn new(worker_count: usize, queue: usize) -> Lane {
        let place_count = worker_count + queue;
        let [workers, places] = [worker_count, place_count].map(|count| Arc::new(Semaphore::new(count)));
        Lane { workers, places, worker_count, place_count }
    }

    pub(super) fn running(&self) -> usize {
        self.worker_count - self.workers.available_permits()
    }

    pub(super) fn waiting(&self) -> usize {
        (self.place_count - self.places.available_permits()).saturating_sub(self.running())
    }

    fn place(&self) -> Result<Permit> {
        Arc::clone(&self.places).try_acquire_owned().map_err(|_| busy("the queue is full"))
    }

    fn free_worker(&self) -> Option<Permit> {
        Arc::clone(&self.workers).try_acquire_owned().ok()
    }

    async fn worker(&self) -> Result<Permit> {
        let waited = timeout(PATIENCE, Arc::clone(&self.workers).acquire_owned()).await;
        waited.ok().and_then(|worker| worker.ok()).ok_or_else(|| busy("no worker became free"))
    }
}

fn busy(why: &str) -> Refusal {
    Refusal::new(StatusCode::SERVICE_UNAVAILABLE, format!("{why}; try again soon"))
}

/// Work on a thread. Dropping it, as happens when the client hangs up, cancels the work.
struct Job<T> {
    thread: JoinHandle<Result<T>>,
    /// Shared with the thread, since the worker is not free until that has stopped.
    worker: Arc<Mutex<Permit>>,
    cancel: Cancel,
}

impl<T: Send + 'static> Job<T> {
    fn start(work: Arc<impl Fn(Cancel) -> Result<T> + Send + Sync + 'static>, worker: Permit) -> Job<T> {
        let (worker, cancel) = (Arc::new(Mutex::new(worker)), Cancel::default());
        let (held, heard) = (Arc::clone(&worker), Arc::clone(&cancel));
        let thread = tokio::task::spawn_blocking(move || {
            let _held = held;
            work(heard)
        });
        Job { thread, worker, cancel }
    }

    fn move_to(&self, worker: Permit) {
        *self.worker.lock().unwrap_or_else(PoisonError::into_inner) = worker;
    }

    async fn result(&mut self) -> Result<T> {
        (&mut self.thread).await.unwrap_or_else(|_| Err(Refusal::internal("xfacalc has a bug, which this request met")))
    }

    /// Runs on where it is until `lane` has room.
    async fn result_moving_to(&mut self, lane: &Lane) -> Result<T> {
        tokio::select! {
            result = self.result() => return result,
            Ok(worker) = lane.worker() => self.move_to(worker),
        }
        self.result().await
    }
}

impl<T> Drop for Job<T> {
    fn drop(&mut self) {
        self.cancel.store(true, Ordering::Relaxed);
    }
}
