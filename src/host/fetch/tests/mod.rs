//! Transfers against servers on loopback and files in temporary folders.

mod file;
mod ftp;
mod http;

use std::net::{TcpListener, TcpStream};
use std::time::Duration;

use super::Request;
use crate::error::{Fault, ScriptResult};
use crate::host::Host;
use crate::options::Options;

/// Options whose time limits a busy machine does not reach.
fn allowing(prefixes: &[&str]) -> Options {
    let mut options =
        Options { allow_urls: prefixes.iter().map(|&prefix| prefix.into()).collect(), ..Options::default() };
    (options.limits.time, options.limits.url_time) = (Duration::from_secs(120), Duration::from_secs(60));
    options
}

fn get(options: &Options, url: &str) -> ScriptResult<String> {
    Host::for_test(options).fetch(Request::Get { url })
}

fn put(options: &Options, url: &str, data: &str, charset: Option<&str>) -> ScriptResult<String> {
    Host::for_test(options).fetch(Request::Put { url, data, charset })
}

#[track_caller]
fn assert_fails(outcome: ScriptResult<String>, kind: Fault, part: &str) {
    let error = outcome.unwrap_err();
    assert!(error.message().contains(part), "`{part}` is not in: {error}");
    assert_eq!(error.kind(), kind, "{error}");
}

/// Serves each connection on a thread of its own, and gives the port.
fn listen(serve: impl Fn(TcpStream) -> std::io::Result<()> + Clone + Send + 'static) -> u16 {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let port = listener.local_addr().unwrap().port();
    std::thread::spawn(move || {
        for stream in listener.incoming().flatten() {
            let serve = serve.clone();
            std::thread::spawn(move || serve(stream));
        }
    });
    port
}

#[test]
fn a_given_reply_needs_no_permission() {
    let options = Options { url_replies: vec![("urn:rate".into(), "1.5".into())], ..Options::default() };
    assert_eq!(get(&options, "urn:rate").unwrap(), "1.5");
    assert_eq!(put(&options, "urn:rate", "2", None).unwrap(), "");
    assert_fails(get(&options, "urn:other"), Fault::Runtime, "only http, https, ftp and file");
    assert_fails(get(&options, "rates.txt"), Fault::Runtime, "`rates.txt` is no URL");
}
