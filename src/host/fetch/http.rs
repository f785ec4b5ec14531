//! `http:` and `https:` URLs.

use std::sync::{Mutex, PoisonError};

use reqwest::blocking::{Client, Response};
use reqwest::header::{CONTENT_TYPE, HeaderName, HeaderValue, LOCATION};
use reqwest::{Method, StatusCode, redirect};
use url::{Host, Url};

use super::{Action, Failure, Reply, Transfer};
use crate::host::allow::{same_origin, without_secrets};

pub(super) type Headers = reqwest::header::HeaderMap;

const MOST_REDIRECTS: usize = 10;
const MOST_HEADERS: usize = 100;
const DEFAULT_CONTENT_TYPE: &str = "application/octet-stream";

/// With these a script could reach another site on the same server, or slip in a second request.
const RESERVED_HEADERS: [&str; 7] =
    ["host", "content-length", "transfer-encoding", "connection", "upgrade", "te", "trailer"];

/// The headers of a post, from its content type and lines such as `SOAPAction: "urn:rate"`.
pub(super) fn headers(content_type: Option<&str>, lines: Option<&str>) -> Result<Headers, String> {
    let mut headers = Headers::new();
    for line in lines.unwrap_or_default().split(['\r', '\n']).filter(|line| !line.trim().is_empty()) {
        let (name, value) = line.split_once(':').unwrap_or_default();
        let (Ok(name), Ok(value)) = (HeaderName::try_from(name.trim()), HeaderValue::try_from(value.trim())) else {
            return Err(format!("header {} is not written like `Name: value`", headers.len() + 1));
        };
        if RESERVED_HEADERS.contains(&name.as_str()) {
            return Err(format!("a script may not set the header `{name}`"));
        }
        if headers.len() == MOST_HEADERS {
            return Err(format!("there are more than {MOST_HEADERS} headers"));
        }
        headers.append(name, value);
    }
    let content_type = content_type.map(str::trim).filter(|name| !name.is_empty()).unwrap_or(DEFAULT_CONTENT_TYPE);
    let content_type = HeaderValue::try_from(content_type).map_err(|_| "the content type holds a control character")?;
    headers.entry(CONTENT_TYPE).or_insert(content_type);
    Ok(headers)
}

pub(super) fn transfer(transfer: &Transfer) -> Result<Reply, Failure> {
    let (mut method, mut body, mut headers) = match &transfer.action {
        Action::Get => (Method::GET, None, Headers::new()),
        Action::Post { body, headers } => (Method::POST, Some(body), headers.clone()),
        Action::Put { body } => (Method::PUT, Some(body), self::headers(None, None)?),
    };
    let mut url = transfer.url.clone();
    for _ in 0..=MOST_REDIRECTS {
        let mut request = client(&url)?.request(method.clone(), url.clone()).headers(headers.clone());
        if let Some(body) = body {
            request = request.body(body.clone());
        }
        let response =
            request.timeout(transfer.time_left()?).send().map_err(|error| Failure::of(error.without_url()))?;
        let Some(next) = redirection(&response, &url, transfer)? else { return reply(response, transfer) };
        let keeps_method = match response.status() {
            StatusCode::SEE_OTHER => false,
            StatusCode::MOVED_PERMANENTLY | StatusCode::FOUND => method != Method::POST,
            _ => true,
        };
        if !keeps_method {
            (method, body) = (Method::GET, None);
            headers.remove(CONTENT_TYPE);
        }
        if !same_origin(&url, &next) {
            // The script's headers may hold credentials that were meant for the first server.
            headers = headers.remove(CONTENT_TYPE).map(|value| (CONTENT_TYPE, value)).into_iter().collect();
        }
        url = next;
    }
    Err(format!("the server redirects more than {MOST_REDIRECTS} times").into())
}

/// Where the response points, if that is allowed.
fn redirection(response: &Response, from: &Url, transfer: &Transfer) -> Result<Option<Url>, Failure> {
    let redirects = matches!(response.status().as_u16(), 301..=303 | 307 | 308);
    let Some(location) = response.headers().get(LOCATION).filter(|_| redirects) else { return Ok(None) };
    let next = from.join(&String::from_utf8_lossy(location.as_bytes())).map_err(|_| "it redirects to no URL")?;
    let verdict = match next.scheme() {
        "http" | "https" => transfer.allowed.check(&next),
        _ => Err("only http and https redirects are followed".into()),
    };
    verdict.map_err(|cause| format!("it redirects to `{}`: {cause}", without_secrets(&next)))?;
    Ok(Some(next))
}

fn reply(response: Response, transfer: &Transfer) -> Result<Reply, Failure> {
    if !response.status().is_success() {
        return Err(format!("the server answered {}", response.status()).into());
    }
    if matches!(transfer.action, Action::Put { .. }) {
        return Ok(Reply::default());
    }
    let content_type = response.headers().get(CONTENT_TYPE).and_then(|value| value.to_str().ok());
    let charset = content_type.and_then(charset_of).map(String::from);
    Ok(Reply { bytes: transfer.read(response)?, charset })
}

fn charset_of(content_type: &str) -> Option<&str> {
    let mut parameters = content_type.split(';').filter_map(|parameter| parameter.split_once('='));
    let (_, value) = parameters.find(|(name, _)| name.trim().eq_ignore_ascii_case("charset"))?;
    Some(value.trim().trim_matches(['"', '\'']))
}

/// What a client must be able to do.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Route {
    /// Plain http also works on a system that has no root certificates.
    encrypted: bool,
    /// A proxy would take `localhost` to mean itself.
    loopback: bool,
}

/// Clients are kept, so that the records of a batch share connections. They hold no cookies.
fn client(url: &Url) -> Result<Client, Failure> {
    static CLIENTS: Mutex<Vec<(Route, Client)>> = Mutex::new(Vec::new());
    let loopback = match url.host() {
        Some(Host::Ipv4(address)) => address.is_loopback(),
        Some(Host::Ipv6(address)) => address.is_loopback(),
        name => name == Some(Host::Domain("localhost")),
    };
    let route = Route { encrypted: url.scheme() == "https", loopback };
    let mut clients = CLIENTS.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some((_, client)) = clients.iter().find(|(known, _)| *known == route) {
        return Ok(client.clone());
    }
    // This fails when the program has chosen its own provider, which then serves.
    let _ = crate::host::cryptography().install_default();
    let mut builder =
        Client::builder().redirect(redirect::Policy::none()).user_agent(concat!("xfacalc/", env!("CARGO_PKG_VERSION")));
    if !route.encrypted {
        builder = builder.tls_certs_only([]);
    }
    if route.loopback {
        builder = builder.no_proxy();
    }
    let client = builder.build().map_err(Failure::of)?;
    clients.push((route, client.clone()));
    Ok(client)
}
