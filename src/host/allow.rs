//! Which URLs scripts may reach.

use percent_encoding::percent_decode_str;
use url::Url;

use crate::error::{Error, Result};

pub(super) const SCHEMES: [&str; 4] = ["http", "https", "ftp", "file"];

#[derive(Debug, Clone)]
pub(super) struct AllowList(Vec<Url>);

impl AllowList {
    pub(super) fn new(prefixes: &[String]) -> Result<AllowList> {
        prefixes.iter().map(|text| prefix(text)).collect::<Result<_>>().map(AllowList)
    }

    /// The prefixes that have the URL's origin, and whose path segments start its path.
    pub(super) fn covering<'a>(&'a self, url: &'a Url) -> impl Iterator<Item = &'a Url> {
        // On an ftp server, each user has other files under the same path.
        let same_user = |prefix: &Url| prefix.username().is_empty() || prefix.username() == url.username();
        self.0.iter().filter(move |prefix| same_origin(prefix, url) && same_user(prefix) && starts_path(prefix, url))
    }

    /// Fails with a message that says how to allow the URL.
    pub(super) fn check(&self, url: &Url) -> Result<(), String> {
        if !SCHEMES.contains(&url.scheme()) {
            return Err("only http, https, ftp and file URLs can be reached".into());
        }
        if hides_a_way_up(url) {
            return Err("the path hides a `..` or a control character, so no `--allow-url` covers it".into());
        }
        match self.covering(url).next() {
            Some(_) => Ok(()),
            None => Err(format!("the URL is not allowed; `--allow-url {}` would allow it", without_secrets(url))),
        }
    }
}

fn prefix(text: &str) -> Result<Url> {
    let unusable = |why: &str| Error::usage(format!("cannot allow the URL `{text}`: {why}"));
    let url = Url::parse(text).ok().filter(|url| SCHEMES.contains(&url.scheme()));
    let url =
        url.ok_or_else(|| unusable("a prefix is written like `https://example.com/rates/` or `file:///data/`"))?;
    if url.query().is_some() || url.fragment().is_some() {
        return Err(unusable("a prefix ends with its path, and has no `?` or `#`"));
    }
    if url.host_str().is_some_and(|host| host.contains('*')) {
        return Err(unusable("a prefix names one host, and has no wildcard"));
    }
    Ok(url)
}

/// Unlike `Url::origin`, this also holds between file URLs.
pub(super) fn same_origin(one: &Url, other: &Url) -> bool {
    one.scheme() == other.scheme()
        && one.host() == other.host()
        && one.port_or_known_default() == other.port_or_known_default()
}

fn starts_path(prefix: &Url, url: &Url) -> bool {
    let mut segments = url.path().split('/').map(percent_decode_str);
    let mut wanted = prefix.path().trim_end_matches('/').split('/').map(percent_decode_str);
    wanted.all(|wanted| segments.next().is_some_and(|segment| segment.eq(wanted)))
}

/// Parsing resolves a plain `..`. But some servers decode twice, take `\` for `/`, or drop what follows `;`.
fn hides_a_way_up(url: &Url) -> bool {
    let once = percent_decode_str(url.path()).decode_utf8_lossy();
    let twice = percent_decode_str(&once).decode_utf8_lossy();
    let goes_up = |segment: &str| segment.split(';').next().is_some_and(|name| name.trim() == "..");
    once.contains(|character: char| character.is_ascii_control()) || twice.split(['/', '\\']).any(goes_up)
}

/// The URL with no password or query, as reports may show it.
pub(super) fn without_secrets(url: &Url) -> Url {
    let mut url = url.clone();
    // These fail only for a URL that cannot have a user.
    let _ = (url.set_password(None), url.set_username(""));
    url.set_query(None);
    url.set_fragment(None);
    url
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_prefix_covers_its_origin_and_whole_segments() {
        for (prefix, url, allowed) in [
            ("https://a.test/rates", "https://a.test/rates", true),
            ("https://a.test/rates/", "https://a.test/rates?day=1", true),
            ("https://a.test/rates", "HTTPS://A.test:443/x/../r%61tes/eur", true),
            ("https://a.test", "https://ann@a.test/any", true),
            ("https://a.test/rates", "https://a.test/rates-private", false),
            ("https://a.test/rates", "https://a.test/Rates", false),
            ("https://a.test/rates", "https://a.test/rates/../admin", false),
            ("https://a.test/rates", "https://a.test/rates/%2e%2e/admin", false),
            ("https://a.test/rates", "https://a.test/rates/..%2fadmin", false),
            ("https://a.test/rates", "https://a.test/rates/%252e%252e/admin", false),
            ("https://a.test/rates", "https://a.test/rates/..;/admin", false),
            ("https://a.test", "http://a.test/", false),
            ("https://a.test", "https://a.test:8443/", false),
            ("https://a.test", "https://a.test.b.test/", false),
            ("https://a.test", "https://a.test@b.test/", false),
            ("ftp://ann@a.test", "ftp://ann:word@a.test/x", true),
            ("ftp://ann@a.test", "ftp://bob@a.test/x", false),
            ("file:///data", "file://localhost/data/x", true),
            ("file:///data", "file://b.test/data/x", false),
        ] {
            let verdict = AllowList::new(&[prefix.into()]).unwrap().check(&Url::parse(url).unwrap());
            assert_eq!(verdict.is_ok(), allowed, "{url} under {prefix}");
        }
    }

    #[test]
    fn a_prefix_that_would_mislead_is_refused() {
        for text in ["a.test", "a.test:80", "/data", "https://*.a.test", "https://a.test/?key=1", "gopher://a.test"] {
            assert!(prefix(text).unwrap_err().message().starts_with("cannot allow the URL"), "{text}");
        }
    }
}
