//! Who may ask, and what a browser may do with the answer.

use std::net::IpAddr;

use axum::extract::{Request, State};
use axum::http::uri::Authority;
use axum::http::{HeaderMap, HeaderValue, StatusCode, header};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};
use subtle::ConstantTimeEq;

use super::Shared;
use super::refusal::{Refusal, Result};

pub(crate) enum Access {
    /// Programs on this machine, and the server's own page under a loopback name.
    Local,
    /// Whoever holds this bearer token.
    Token(String),
    /// Any program, and the server's own page under any name.
    Open,
}

const HEADERS: [(&str, &str); 5] = [
    (
        "content-security-policy",
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; \
         base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'",
    ),
    ("x-content-type-options", "nosniff"),
    ("cross-origin-resource-policy", "same-origin"),
    ("referrer-policy", "same-origin"),
    ("cache-control", "no-store"),
];

/// Wraps every route. With no token, any web page that the user opens could otherwise use the server.
pub(super) async fn browsers(State(server): Shared, request: Request, next: Next) -> Response {
    let headers = request.headers();
    let verdict = match server.settings.access {
        Access::Local => names_loopback(headers).and_then(|()| is_own_origin(&request)),
        Access::Open => is_own_origin(&request),
        Access::Token(_) => Ok(()),
    };
    let mut response = match verdict {
        Ok(()) => next.run(request).await,
        Err(refusal) => refusal.into_response(),
    };
    for (name, value) in HEADERS {
        response.headers_mut().insert(name, HeaderValue::from_static(value));
    }
    response
}

/// Wraps the routes that run forms or tell of them.
pub(super) async fn token(State(server): Shared, request: Request, next: Next) -> Result<Response> {
    if let Access::Token(token) = &server.settings.access {
        let credentials = text(request.headers(), "authorization").and_then(|value| value.split_once(' '));
        let given = credentials.filter(|(scheme, _)| scheme.eq_ignore_ascii_case("bearer"));
        if !given.is_some_and(|(_, given)| given.trim().as_bytes().ct_eq(token.as_bytes()).into()) {
            return Err(Refusal::new(StatusCode::UNAUTHORIZED, "send the server's token as `Authorization: Bearer`"));
        }
    }
    Ok(next.run(request).await)
}

/// A site can point its own name at 127.0.0.1, but the browser then sends that name.
fn names_loopback(headers: &HeaderMap) -> Result<()> {
    let is_loopback = |host: &str| {
        let address = host.trim_matches(['[', ']']).parse::<IpAddr>();
        host.eq_ignore_ascii_case("localhost") || address.is_ok_and(|address| address.to_canonical().is_loopback())
    };
    let authority = headers.get(header::HOST).map(|host| Authority::try_from(host.as_bytes()));
    if authority.is_none_or(|parsed| parsed.is_ok_and(|authority| is_loopback(authority.host()))) {
        return Ok(());
    }
    Err(Refusal::new(StatusCode::FORBIDDEN, "with no token, this server answers only to localhost and its addresses"))
}

fn is_own_origin(request: &Request) -> Result<()> {
    let headers = request.headers();
    let is_own = match (text(headers, "sec-fetch-site"), text(headers, "origin")) {
        (Some("same-origin" | "none"), _) => true,
        // Another site may link to the page.
        (Some(_), _) => request.uri().path() == "/",
        (None, Some(origin)) => origin.split_once("://").map(|(_, host)| host) == text(headers, "host"),
        (None, None) => true,
    };
    is_own
        .then_some(())
        .ok_or_else(|| Refusal::new(StatusCode::FORBIDDEN, "pages of other origins may not use this server"))
}

/// A header that is not text counts as present and empty.
fn text<'a>(headers: &'a HeaderMap, name: &str) -> Option<&'a str> {
    headers.get(name).map(|value| value.to_str().unwrap_or_default())
}
