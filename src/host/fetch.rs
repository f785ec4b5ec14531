//! A script's request to a URL.

use url::Url;

use super::Host;
use crate::error::{ScriptError, ScriptResult};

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

impl Host {
    /// The text of the reply, which for `Put` is empty.
    pub(crate) fn fetch(&self, request: Request) -> ScriptResult<String> {
        let (Request::Get { url } | Request::Post { url, .. } | Request::Put { url, .. }) = request;
        if let Some((_, reply)) = self.options.url_replies.iter().find(|(known, _)| known == url) {
            return Ok(if matches!(request, Request::Put { .. }) { String::new() } else { reply.clone() });
        }
        let url = Url::parse(url).map_err(|cause| ScriptError::runtime(format!("`{url}` is no URL: {cause}")))?;
        self.allowed.check(&url).map_err(ScriptError::runtime)?;
        Err(ScriptError::unsupported("requests to URLs are not supported"))
    }
}
