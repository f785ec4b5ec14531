//! A script's request to a URL.

mod charset;
mod file;
mod ftp;
mod http;
#[cfg(test)]
mod tests;

use std::io::{self, Read};
use std::sync::mpsc;
use std::time::{Duration, Instant};

use url::Url;

use super::Host;
use super::allow::{AllowList, without_secrets};
use super::budget::from_now;
use crate::error::{ScriptError, ScriptResult};
use crate::limits::exceeded;

/// What a script asks of a URL.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Request<'a> {
    Get {
        url: &'a str,
    },
    Post {
        url: &'a str,
        data: &'a str,
        /// The default is `application/octet-stream`.
        content_type: Option<&'a str>,
        /// The default is UTF-8.
        charset: Option<&'a str>,
        /// Lines such as `SOAPAction: "urn:rate"`.
        headers: Option<&'a str>,
    },
    Put {
        url: &'a str,
        data: &'a str,
        charset: Option<&'a str>,
    },
}

/// A request that is allowed and encoded, with the bounds that it must keep.
struct Transfer {
    url: Url,
    action: Action,
    allowed: AllowList,
    deadline: Instant,
    most_bytes: usize,
}

enum Action {
    Get,
    Post { body: Vec<u8>, headers: http::Headers },
    Put { body: Vec<u8> },
}

#[derive(Default)]
struct Reply {
    bytes: Vec<u8>,
    /// The encoding that the server names.
    charset: Option<String>,
}

enum Failure {
    TooSlow,
    TooLarge,
    Because(String),
}

impl<Cause: Into<String>> From<Cause> for Failure {
    fn from(cause: Cause) -> Failure {
        Failure::Because(cause.into())
    }
}

impl Failure {
    /// The innermost cause, such as `Connection refused`. The outer ones say little, and may show a password.
    fn of(error: impl std::error::Error) -> Failure {
        let innermost = std::iter::successors(error.source(), |cause| cause.source()).last();
        innermost.map_or_else(|| error.to_string(), ToString::to_string).into()
    }
}

impl Host {
    /// The text of the reply, which for `Put` is empty.
    pub(crate) fn fetch(&self, request: Request) -> ScriptResult<String> {
        let (verb, url) = match request {
            Request::Get { url } => ("get", url),
            Request::Post { url, .. } => ("post to", url),
            Request::Put { url, .. } => ("put to", url),
        };
        if let Some((_, reply)) = self.options.url_replies.iter().find(|(known, _)| known == url) {
            return Ok(if matches!(request, Request::Put { .. }) { String::new() } else { reply.clone() });
        }
        let url = Url::parse(url).map_err(|cause| ScriptError::runtime(format!("`{url}` is no URL: {cause}")))?;
        let failed = format!("cannot {verb} `{}`", without_secrets(&url));
        let limits = self.limits();
        match self.transfer(url, request) {
            Ok(reply) => {
                let text = charset::decode(&reply.bytes, reply.charset.as_deref());
                self.check_string(text.len()).map(|()| text)
            }
            Err(Failure::TooSlow) => {
                self.check_time()?;
                Err(exceeded("url-time", limits.url_time, &format!("{failed}: the reply takes too long")).into())
            }
            Err(Failure::TooLarge) => {
                Err(exceeded("url-bytes", limits.url_bytes, &format!("{failed}: the reply is too large")).into())
            }
            Err(Failure::Because(cause)) => Err(ScriptError::runtime(format!("{failed}: {cause}"))),
        }
    }

    fn transfer(&self, url: Url, request: Request) -> Result<Reply, Failure> {
        self.allowed.check(&url)?;
        let action = match request {
            Request::Get { .. } => Action::Get,
            Request::Post { data, content_type, charset, headers, .. } => {
                Action::Post { body: charset::encode(data, charset)?, headers: http::headers(content_type, headers)? }
            }
            Request::Put { data, charset, .. } => Action::Put { body: charset::encode(data, charset)? },
        };
        let deadline = from_now(self.limits().url_time).min(self.deadline());
        Transfer { url, action, allowed: self.allowed.clone(), deadline, most_bytes: self.limits().url_bytes }.run()
    }
}

impl Transfer {
    /// Works on a thread of its own: a name look-up takes no time-out, and the HTTP client must not block a thread
    /// that belongs to an async runtime.
    fn run(self) -> Result<Reply, Failure> {
        let (deadline, time) = (self.deadline, self.time_left()?);
        let (sender, receiver) = mpsc::channel();
        let work = move || {
            // Nobody listens once the time is up.
            let _ = sender.send(match self.url.scheme() {
                "file" => file::transfer(&self),
                "ftp" => ftp::transfer(&self),
                _ => http::transfer(&self),
            });
        };
        std::thread::Builder::new().name("xfacalc-url".into()).spawn(work).map_err(Failure::of)?;
        let outcome = receiver.recv_timeout(time).unwrap_or_else(|_| Err("the transfer broke off".into()));
        outcome.map_err(|failure| if Instant::now() >= deadline { Failure::TooSlow } else { failure })
    }

    fn time_left(&self) -> Result<Duration, Failure> {
        self.deadline.checked_duration_since(Instant::now()).filter(|time| !time.is_zero()).ok_or(Failure::TooSlow)
    }

    /// All of `source`, within the limits.
    fn read(&self, mut source: impl Read) -> Result<Vec<u8>, Failure> {
        let (mut bytes, mut chunk) = (Vec::new(), [0; 16 * 1024]);
        loop {
            self.time_left()?;
            match source.read(&mut chunk) {
                Ok(0) => return Ok(bytes),
                Ok(count) if bytes.len() + count > self.most_bytes => return Err(Failure::TooLarge),
                Ok(count) => bytes.extend_from_slice(&chunk[..count]),
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(Failure::of(error)),
            }
        }
    }
}

const POST_NEEDS_HTTP: &str = "only http and https URLs take a post";
