use std::io::{BufRead, BufReader, Read, Write};
use std::sync::{Arc, Mutex};

use super::*;

/// A server whose paths say what it does. It keeps each request, with the body escaped.
struct Server {
    origin: String,
    requests: Arc<Mutex<Vec<String>>>,
}

impl Server {
    fn start() -> Server {
        let requests = Arc::new(Mutex::new(Vec::new()));
        let log = Arc::clone(&requests);
        let port = listen(move |stream| {
            let request = read_request(&stream)?;
            log.lock().unwrap().push(request.clone());
            answer(&request, stream)
        });
        Server { origin: format!("http://127.0.0.1:{port}"), requests }
    }

    fn url(&self, path: &str) -> String {
        format!("{}{path}", self.origin)
    }

    fn options(&self) -> Options {
        allowing(&[&self.origin])
    }

    fn requests(&self) -> Vec<String> {
        self.requests.lock().unwrap().clone()
    }
}

fn read_request(stream: &TcpStream) -> std::io::Result<String> {
    let (mut reader, mut head) = (BufReader::new(stream), String::new());
    while reader.read_line(&mut head)? > 2 {}
    let length = head.lines().find_map(|line| line.strip_prefix("content-length: ")?.parse().ok());
    let mut body = vec![0; length.unwrap_or(0)];
    reader.read_exact(&mut body)?;
    Ok(format!("{head}{}", body.escape_ascii()))
}

fn answer(request: &str, mut stream: TcpStream) -> std::io::Result<()> {
    let target = request.split(' ').nth(1).unwrap_or_default();
    let (path, query) = target.split_once('?').unwrap_or((target, ""));
    let name = path.rsplit('/').next().unwrap_or_default();
    let (status, header, body): (_, _, &[u8]) = match name {
        "echo" => ("200", String::new(), request.as_bytes()),
        "latin2" => ("200", "Content-Type: text/plain; Charset=\"ISO-8859-2\"\r\n".into(), b"\xB3\xF3d\xBC"),
        "declared" => ("200", String::new(), b"<?xml version='1.0' encoding='ISO-8859-2'?><a>\xB3</a>"),
        "marked" => ("200", "Content-Type: text/plain; charset=utf-8\r\n".into(), b"\xFF\xFEB\x01"),
        "short" => ("200", "Content-Length: 9\r\n".into(), b"half"),
        "loop" => ("302", "Location: loop\r\n".into(), b""),
        "silent" => return stream.read(&mut [0]).map(drop),
        "endless" | "drip" => {
            stream.write_all(b"HTTP/1.1 200 OK\r\n\r\n")?;
            loop {
                stream.write_all(&[b'x'; 64])?;
                std::thread::sleep(Duration::from_millis(if name == "drip" { 20 } else { 0 }));
            }
        }
        _ if name.parse::<u16>().is_ok() => (name, format!("Location: {query}\r\n"), b""),
        _ => ("200", String::new(), "café".as_bytes()),
    };
    stream.write_all(&[format!("HTTP/1.1 {status} \r\nConnection: close\r\n{header}\r\n").as_bytes(), body].concat())
}

fn post(options: &Options, url: &str, [content_type, charset, headers]: [Option<&str>; 3]) -> ScriptResult<String> {
    Host::for_test(options).fetch(Request::Post { url, data: "é", content_type, charset, headers })
}

#[test]
fn a_reply_is_read_in_its_charset() {
    let server = Server::start();
    for (path, ending) in [("/plain", "café"), ("/latin2", "łódź"), ("/declared", "<a>ł</a>"), ("/marked", "ł")] {
        let text = get(&server.options(), &server.url(path)).unwrap();
        assert!(text.ends_with(ending), "{path}: {text}");
    }
}

#[test]
fn post_sends_its_type_charset_and_headers() {
    let server = Server::start();
    let echo = |arguments| post(&server.options(), &server.url("/echo"), arguments).unwrap();
    let plain = echo([None; 3]);
    assert!(plain.starts_with("POST /echo ") && plain.ends_with(r"\xc3\xa9"), "{plain}");
    assert!(plain.contains("content-type: application/octet-stream\r\n"), "{plain}");
    let full = echo([Some("text/xml"), Some("ISO8859-1"), Some("SOAPAction: \"urn:rate\"\r\nX-Two: 2\n")]);
    for part in ["content-type: text/xml\r\n", "soapaction: \"urn:rate\"\r\n", "x-two: 2\r\n", "\r\n\\xe9"] {
        assert!(full.contains(part), "{part} is not in {full}");
    }
    for (charset, body) in [("UTF-16", r"\xfe\xff\x00\xe9"), ("utf-16le", r"\xe9\x00"), ("UTF-16BE", r"\x00\xe9")] {
        assert_eq!(echo([None, Some(charset), None]).lines().last(), Some(body));
    }
}

#[test]
fn a_bad_post_is_never_sent() {
    let server = Server::start();
    for (arguments, cause) in [
        ([Some("text/xml\r\nHost: x"), None, None], "content type holds a control character"),
        ([None, Some("runes"), None], "the encoding `runes` is not known"),
        ([None, Some("KOI8-R"), None], "has no `é`"),
        ([None, None, Some("A: 1\nno colon")], "header 2 is not written like"),
        ([None, None, Some("HOST: other")], "may not set the header `host`"),
        ([None, None, Some("Content-Length: 0")], "may not set the header `content-length`"),
    ] {
        assert_fails(post(&server.options(), &server.url("/echo"), arguments), Fault::Runtime, cause);
    }
    assert!(server.requests().is_empty());
}

#[test]
fn put_uploads_and_gives_no_text() {
    let server = Server::start();
    assert_eq!(put(&server.options(), &server.url("/echo"), "data", None).unwrap(), "");
    let request = &server.requests()[0];
    assert!(request.starts_with("PUT /echo ") && request.ends_with("\r\n\r\ndata"), "{request}");
}

#[test]
fn a_refusal_names_the_flag_and_no_secret() {
    let server = Server::start();
    let url = server.url("/rates?key=secret").replace("//", "//ann:secret@");
    let plain = server.url("/rates");
    let expected = format!("cannot get `{plain}`: the URL is not allowed; `--allow-url {plain}` would allow it");
    assert_eq!(get(&allowing(&[]), &url).unwrap_err().message(), expected);
    assert!(server.requests().is_empty());
    assert_eq!(get(&allowing(&[&plain]), &url).unwrap(), "café");
    assert!(server.requests()[0].contains("authorization: Basic YW5uOnNlY3JldA==\r\n"));
}

#[test]
fn each_redirect_is_checked() {
    let (server, other) = (Server::start(), Server::start());
    let folder = tempfile::tempdir().unwrap();
    let files = url::Url::from_directory_path(folder.path()).unwrap();
    let options = allowing(&[&server.url("/open"), files.as_str()]);
    let redirected = |to: &str| get(&options, &server.url(&format!("/open/302?{to}")));
    assert_eq!(redirected("plain").unwrap(), "café");
    assert_fails(redirected("../closed"), Fault::Runtime, &format!("--allow-url {}", server.url("/closed")));
    assert_fails(redirected(&format!("/open/307?{}", other.url("/open"))), Fault::Runtime, "it redirects to");
    assert_fails(redirected(files.as_str()), Fault::Runtime, "only http and https redirects");
    assert_fails(redirected("loop"), Fault::Runtime, "more than 10 times");
    assert!(server.requests().iter().all(|request| request.starts_with("GET /open/")));
    assert!(other.requests().is_empty());
}

#[test]
fn a_redirected_post_keeps_what_the_status_and_origin_permit() {
    let (server, other) = (Server::start(), Server::start());
    let options = allowing(&[&server.origin, &other.origin]);
    let echo = |path: &str| post(&options, &server.url(path), [None, None, Some("X-Key: 1")]).unwrap();
    let (see_other, same, across) =
        (echo("/303?echo"), echo("/307?echo"), echo(&format!("/308?{}", other.url("/echo"))));
    assert!(see_other.starts_with("GET") && see_other.ends_with("\r\n\r\n"), "{see_other}");
    assert!(same.starts_with("POST") && same.contains("x-key") && same.ends_with(r"\xa9"), "{same}");
    assert!(across.starts_with("POST") && !across.contains("x-key") && across.ends_with(r"\xa9"), "{across}");
}

#[test]
fn a_failing_status_or_a_broken_reply_is_an_error() {
    let server = Server::start();
    assert_fails(get(&server.options(), &server.url("/404")), Fault::Runtime, "the server answered 404 Not Found");
    assert_fails(put(&server.options(), &server.url("/500"), "", None), Fault::Runtime, "answered 500");
    assert_fails(get(&server.options(), &server.url("/short")), Fault::Runtime, "end of file");
}

#[test]
fn a_reply_is_bounded_in_size() {
    let server = Server::start();
    let mut options = server.options();
    options.limits.url_bytes = "café".len();
    assert_eq!(get(&options, &server.url("/plain")).unwrap(), "café");
    assert_fails(get(&options, &server.url("/endless")), Fault::Limit, "the limit `url-bytes` is 5");
}

#[test]
fn a_reply_is_bounded_in_time() {
    let server = Server::start();
    let (mut per_request, mut per_run) = (server.options(), server.options());
    per_request.limits.url_time = Duration::from_millis(150);
    per_run.limits.time = Duration::from_millis(150);
    assert_fails(get(&per_request, &server.url("/silent")), Fault::Limit, "the limit `url-time` is 150ms");
    assert_fails(get(&per_request, &server.url("/drip")), Fault::Limit, "the limit `url-time` is 150ms");
    assert_fails(get(&per_run, &server.url("/silent")), Fault::Limit, "the limit `time` is 150ms");
}

#[cfg(feature = "server")]
#[test]
fn a_request_may_come_from_any_thread_of_an_async_runtime() {
    let server = Server::start();
    let (options, url) = (server.options(), server.url("/plain"));
    tokio::runtime::Builder::new_multi_thread().worker_threads(1).build().unwrap().block_on(async move {
        assert_eq!(get(&options, &url).unwrap(), "café");
        assert_eq!(tokio::task::spawn_blocking(move || get(&options, &url)).await.unwrap().unwrap(), "café");
    });
}
