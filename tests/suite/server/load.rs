//! Limits, and requests that run side by side.

use super::client::{Reply, Server};
use super::{VALIDATE, doubler};

const ENDLESS: &[u8] = br#"{"Count": 99}"#;

fn server(flags: &[&str]) -> Server {
    Server::start(&[("double.xdp", &doubler())], flags)
}

#[test]
fn each_of_many_clients_gets_its_own_answer() {
    let server = server(&[]);
    let send = |count| server.send(&format!("POST {VALIDATE}"), &[], format!(r#"{{"Count": {count}}}"#).as_bytes());
    for (count, stream) in (0..64).map(send).collect::<Vec<_>>().into_iter().enumerate() {
        assert_eq!(Reply::read(stream).value("Total"), 2 * count);
    }
    assert!(server.post(VALIDATE, "").value("Count").is_null());
}

#[test]
fn a_large_body_gets_413_however_it_is_sent() {
    let server = server(&["--max-body", "1K"]);
    server.post(VALIDATE, format!("{:1024}", "{}")).ok();
    server.post(VALIDATE, vec![b' '; 8 << 20]).refuses(413, "1024 bytes");
    let chunked = format!("800\r\n{:2048}\r\n0\r\n\r\n", "{}");
    server.ask(&format!("POST {VALIDATE}"), &["Transfer-Encoding: chunked"], chunked).refuses(413, "1024 bytes");
    server.upload("/v1/fill", "*/*", &[("form", &[b' '; 2000])]).refuses(413, "1024 bytes");
}

#[test]
fn an_endless_script_gets_422_from_either_limit() {
    server(&["--limit", "steps=1000"]).post(VALIDATE, ENDLESS).refuses(422, "`steps`");
    server(&["--limit", "steps=1e18", "--limit", "time=400ms"]).post(VALIDATE, ENDLESS).refuses(422, "`time`");
}

#[test]
fn endless_scripts_fill_their_own_queue_and_stop_when_their_clients_leave() {
    let server = server(&["--workers", "1", "--queue", "1", "--limit", "steps=1e18", "--limit", "time=1h"]);
    let endless = ["running", "waiting"].map(|state| {
        let stream = server.send(&format!("POST {VALIDATE}"), &[], ENDLESS);
        server.await_metric(&format!(r#"xfacalc_requests_{state}{{lane="slow"}} 1"#));
        stream
    });
    assert_eq!(server.post(VALIDATE, ENDLESS).refuses(503, "queue").header("retry-after"), "1");
    server.get("/healthz").ok();
    assert_eq!(server.post(VALIDATE, r#"{"Count": 2}"#).value("Total"), 4);
    drop(endless);
    server.await_metric(r#"xfacalc_requests_running{lane="slow"} 0"#);
}

#[test]
fn a_full_queue_gets_503_before_the_body_is_read() {
    let server = server(&["--workers", "1", "--queue", "0"]);
    let _unfinished = server.send(&format!("POST {VALIDATE}"), &["Transfer-Encoding: chunked"], b"");
    server.await_metric(r#"xfacalc_requests_waiting{lane="quick"} 1"#);
    server.post(VALIDATE, "{}").refuses(503, "queue");
    server.get("/healthz").ok();
}

#[cfg(unix)]
#[test]
fn sigterm_lets_open_requests_finish() {
    let mut server = server(&["--limit", "steps=1e18", "--limit", "time=2s"]);
    let _idle = std::net::TcpStream::connect(&server.address).unwrap();
    let open = server.send(&format!("POST {VALIDATE}"), &[], ENDLESS);
    server.await_metric(r#"xfacalc_requests_running{lane="slow"} 1"#);
    assert!(server.terminate().contains("stopped"));
    Reply::read(open).refuses(422, "`time`");
}
