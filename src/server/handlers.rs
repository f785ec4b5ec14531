//! What each route of the API does. The comments and attributes here are its OpenAPI description.

use std::sync::Arc;

use axum::extract::rejection::PathRejection;
use axum::extract::{Path, Request, State};
use axum::http::{HeaderValue, header};
use axum::response::{IntoResponse, Response};
use serde_json::json;
use xfacalc::{Extract, ExtractPart, Format, Severity};

use super::Shared;
use super::media::{self, JSON, Media, PDF, TEXT_XML, XDP, XML, negotiate};
use super::pool::Cancel;
use super::refusal::{Refusal, Result};
use super::request::{Admitted, EXTRACTING, RUNNING, Task, in_time};

type Name = Result<Path<String>, PathRejection>;

const FILLED: &[Media] = &[PDF, XDP, XML, TEXT_XML, JSON];
const UPLOAD: &[&str] = &["form", "data", "password"];

/// List the forms
#[utoipa::path(get, path = "/v1/forms")]
pub(super) async fn list_forms(State(server): Shared) -> Result<Response> {
    let shared = Arc::clone(&server);
    let names = server.pool.run(server.pool.admit()?, true, move |_| shared.catalog.names()).await?;
    media::json(&json!({"forms": names.iter().map(|name| json!({"name": name})).collect::<Vec<_>>()}))
}

/// List a form's fields
#[utoipa::path(get, path = "/v1/forms/{name}/fields")]
pub(super) async fn list_fields(State(server): Shared, name: Name, request: Request) -> Result<Response> {
    let admitted = Admitted::named(server, name?.0, request).await?;
    admitted.run(|task, _| media::json(&task.template()?.fields()?)).await
}

/// Get the JSON Schema of a form's data
#[utoipa::path(get, path = "/v1/forms/{name}/schema")]
pub(super) async fn get_schema(State(server): Shared, name: Name, request: Request) -> Result<Response> {
    let admitted = Admitted::named(server, name?.0, request).await?;
    admitted.run(|task, _| Ok(typed("application/json", task.template()?.json_schema()?))).await
}

/// Validate data against a form
///
/// The answer is 200 and the report, whether the data is valid or not.
#[utoipa::path(post, path = "/v1/forms/{name}/validate")]
pub(super) async fn validate(State(server): Shared, name: Name, request: Request) -> Result<Response> {
    Admitted::named(server, name?.0, request).await?.run(report).await
}

/// Fill a form
///
/// `Accept` picks PDF (the default), XDP, the data as XML, or the JSON report.
#[utoipa::path(post, path = "/v1/forms/{name}/fill")]
pub(super) async fn fill(State(server): Shared, name: Name, request: Request) -> Result<Response> {
    let media = negotiate(request.headers(), FILLED)?;
    Admitted::named(server, name?.0, request).await?.run(move |task, cancel| filled(task, cancel, media)).await
}

/// Validate a form that comes with the request
///
/// Its scripts reach no URL and no file.
#[utoipa::path(post, path = "/v1/validate")]
pub(super) async fn validate_upload(State(server): Shared, request: Request) -> Result<Response> {
    Admitted::multipart(server, request, RUNNING, UPLOAD).await?.run(report).await
}

/// Fill a form that comes with the request
///
/// Its scripts reach no URL and no file. `Accept` picks PDF (the default), XDP, the data as XML, or the JSON report.
#[utoipa::path(post, path = "/v1/fill")]
pub(super) async fn fill_upload(State(server): Shared, request: Request) -> Result<Response> {
    let media = negotiate(request.headers(), FILLED)?;
    let admitted = Admitted::multipart(server, request, RUNNING, UPLOAD).await?;
    admitted.run(move |task, cancel| filled(task, cancel, media)).await
}

/// Take the saved data out of a form
///
/// No script runs. `Accept` picks the data as XML (the default) or JSON, or the whole XDP.
#[utoipa::path(post, path = "/v1/extract")]
pub(super) async fn extract(State(server): Shared, request: Request) -> Result<Response> {
    let headers = request.headers().clone();
    let admitted = Admitted::multipart(server, request, EXTRACTING, &["form", "password"]).await?;
    let packet = admitted.task.query.packet.clone();
    let media = negotiate(&headers, if packet.is_some() { &[XML, TEXT_XML] } else { &[XML, TEXT_XML, JSON, XDP] })?;
    let part = match (packet, media.format) {
        (Some(name), _) => ExtractPart::Packet(name),
        (None, Format::Json) => ExtractPart::Json,
        (None, Format::Xdp) => ExtractPart::Xdp,
        (None, _) => ExtractPart::Xml,
    };
    let work = move |task: &Task, _| {
        let extracted = task.upload(|bytes, options| Extract::from_bytes(bytes, &part, options))?;
        let mut response = media::download(media, task.stem(), extracted.text.into());
        response.headers_mut().insert("xfacalc-problems", extracted.problems.len().into());
        Ok(response)
    };
    admitted.run(work).await
}

/// See that the server is up
///
/// It never waits for a worker.
#[utoipa::path(get, path = "/healthz")]
pub(super) async fn health() -> Response {
    typed("application/json", r#"{"status":"ok"}"#)
}

/// Get Prometheus figures
#[utoipa::path(get, path = "/metrics")]
pub(super) async fn metrics(State(server): Shared) -> Response {
    typed("text/plain; version=0.0.4; charset=utf-8", server.metrics.render(&server.pool))
}

/// Get this description
#[utoipa::path(get, path = "/openapi.json")]
pub(super) async fn openapi(State(server): Shared) -> Result<Response> {
    media::json(&super::routes::description(&server.settings.access).map_err(Refusal::internal)?)
}

pub(super) fn typed(media_type: &'static str, body: impl IntoResponse) -> Response {
    ([(header::CONTENT_TYPE, media_type)], body).into_response()
}

fn report(task: &Task, cancel: Cancel) -> Result<Response> {
    media::json(&task.fill(&task.template()?, cancel)?.validate())
}

fn filled(task: &Task, cancel: Cancel, media: Media) -> Result<Response> {
    let format = match (media.format, task.query.flatten) {
        (Format::Pdf, true) => Format::FlatPdf,
        (_, true) => return Err(Refusal::bad_request("`flatten` makes a PDF, and `Accept` asks for something else")),
        (Format::Json, false) => return report(task, cancel),
        (format, false) => format,
    };
    let mut form = task.fill(&task.template()?, cancel)?;
    let mut response = media::download(media, task.stem(), form.to_bytes(format)?);
    in_time(&form)?;
    let problems = form.problems();
    let is_valid = problems.iter().all(|problem| problem.severity != Severity::Error);
    let headers = response.headers_mut();
    headers.insert("xfacalc-valid", HeaderValue::from_static(if is_valid { "true" } else { "false" }));
    headers.insert("xfacalc-problems", problems.len().into());
    Ok(response)
}
