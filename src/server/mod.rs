//! The HTTP server.
//!
//! `listen` owns the sockets. A request passes `observe` and `guard`, and `routes` hands it to `handlers`. These read
//! it through `request`, and run it on the `pool`, against a template from the `catalog`.

mod catalog;
mod guard;
mod handlers;
mod listen;
mod log;
mod media;
mod observe;
mod page;
mod pool;
mod refusal;
mod request;
mod routes;

use std::net::SocketAddr;
use std::path::PathBuf;
use std::sync::Arc;

use xfacalc::{LoadOptions, Options};

use crate::cli::{Failure, Result};
pub(crate) use guard::Access;

pub(crate) struct Settings {
    pub(crate) folder: PathBuf,
    pub(crate) listen: SocketAddr,
    pub(crate) access: Access,
    pub(crate) max_body: usize,
    pub(crate) workers: usize,
    pub(crate) queue: usize,
    /// For the forms in `folder`. An uploaded one gets the limits alone.
    pub(crate) load: LoadOptions,
    /// What a request's query starts from.
    pub(crate) options: Options,
}

/// All that requests have in common. None of it holds anything of a request that has ended, except counts.
struct Server {
    settings: Settings,
    catalog: catalog::Catalog,
    pool: pool::Pool,
    metrics: observe::Metrics,
}

type Shared = axum::extract::State<Arc<Server>>;

/// Serves until a signal says to stop.
pub(crate) fn run(settings: Settings) -> Result<()> {
    let server = Arc::new(Server {
        catalog: catalog::Catalog::new(&settings.folder, &settings.load)?,
        pool: pool::Pool::new(settings.workers, settings.queue, settings.options.limits.time),
        metrics: observe::Metrics::default(),
        settings,
    });
    let _log = log::start();
    let runtime = tokio::runtime::Builder::new_multi_thread().enable_all().thread_stack_size(crate::cli::STACK).build();
    let runtime = runtime.map_err(|cause| Failure::about("cannot start the server", cause))?;
    let address = server.settings.listen;
    let outcome = runtime.block_on(listen::serve(address, routes::router(&server), server.pool.longest_request()));
    // What still runs has been cancelled, and nobody waits for its answer.
    runtime.shutdown_background();
    outcome.map_err(|cause| Failure::about(format_args!("cannot listen on {address}"), cause))
}
