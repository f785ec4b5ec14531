//! One log line and a few counts for each request. Neither holds a query, a body or a message about one.

use std::collections::BTreeMap;
use std::sync::{Mutex, PoisonError};
use std::time::Instant;

use axum::RequestExt;
use axum::extract::{MatchedPath, Path, Request, State};
use axum::middleware::Next;
use axum::response::Response;

use super::Shared;
use super::pool::{Lane, Pool};

/// The upper bounds of the histogram, in seconds.
const BUCKETS: [f64; 10] = [0.001, 0.005, 0.025, 0.1, 0.25, 0.5, 1.0, 2.5, 5.0, 10.0];

pub(super) async fn request(State(server): Shared, mut request: Request, next: Next) -> Response {
    let started = Instant::now();
    let matched = request.extensions().get::<MatchedPath>().cloned();
    let route = matched.as_ref().map_or("unknown", MatchedPath::as_str);
    let method = request.method().clone();
    let name = request.extract_parts::<Path<String>>().await.ok();

    let response = next.run(request).await;

    let (status, seconds) = (response.status().as_u16(), started.elapsed().as_secs_f64());
    server.metrics.count(route, status, seconds);
    if !matches!((route, status), ("/healthz" | "/metrics", 200)) {
        let form = name.as_ref().map(|name| name.as_str()).filter(|name| server.catalog.knows(name));
        let ms = (seconds * 1e5).round() / 100.0;
        tracing::info!(method = method.as_str(), route, form, status, ms, "request");
    }
    response
}

/// By route, of which there is a fixed number.
#[derive(Default)]
pub(super) struct Metrics(Mutex<BTreeMap<String, Counts>>);

#[derive(Default)]
struct Counts {
    statuses: BTreeMap<u16, u64>,
    within: [u64; BUCKETS.len()],
    seconds: f64,
}

impl Metrics {
    fn count(&self, route: &str, status: u16, seconds: f64) {
        let mut routes = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let counts = routes.entry(route.to_owned()).or_default();
        *counts.statuses.entry(status).or_default() += 1;
        counts.seconds += seconds;
        counts.within.iter_mut().zip(BUCKETS).for_each(|(count, bound)| *count += u64::from(seconds <= bound));
    }

    /// In Prometheus's text format.
    pub(super) fn render(&self, pool: &Pool) -> String {
        let (mut requests, mut durations) = (Vec::new(), Vec::new());
        for (route, counts) in self.0.lock().unwrap_or_else(PoisonError::into_inner).iter() {
            let route = format!("route=\"{route}\"");
            let total: u64 = counts.statuses.values().sum();
            requests.extend(counts.statuses.iter().map(|(status, n)| format!("{{{route},status=\"{status}\"}} {n}")));
            let buckets = BUCKETS.iter().zip(counts.within);
            durations.extend(buckets.map(|(bound, n)| format!("_bucket{{{route},le=\"{bound}\"}} {n}")));
            durations.push(format!("_bucket{{{route},le=\"+Inf\"}} {total}"));
            durations.push(format!("_sum{{{route}}} {}", counts.seconds));
            durations.push(format!("_count{{{route}}} {total}"));
        }
        let lanes = |read: fn(&Lane) -> usize| {
            [("quick", &pool.quick), ("slow", &pool.slow)].map(|(name, it)| format!("{{lane=\"{name}\"}} {}", read(it)))
        };
        [
            family("xfacalc_requests_total", "counter", "Requests answered.", &requests),
            family("xfacalc_request_duration_seconds", "histogram", "Time from headers to answer.", &durations),
            family("xfacalc_requests_running", "gauge", "Requests that hold a worker.", &lanes(Lane::running)),
            family("xfacalc_requests_waiting", "gauge", "Requests in the queue.", &lanes(Lane::waiting)),
        ]
        .concat()
    }
}

fn family(name: &str, kind: &str, help: &str, samples: &[String]) -> String {
    let samples: String = samples.iter().map(|sample| format!("{name}{sample}\n")).collect();
    format!("# HELP {name} {help}\n# TYPE {name} {kind}\n{samples}")
}
