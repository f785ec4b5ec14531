//! The server on loopback and a free port, and a client that sends exactly what a test says.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, ChildStderr};
use std::time::{Duration, Instant};

use serde_json::Value;

use crate::support::Folder;

pub struct Server {
    pub folder: Folder,
    pub address: String,
    child: Child,
    log: BufReader<ChildStderr>,
}

impl Server {
    /// Serves the folder `forms`, which holds `files`.
    pub fn start(files: &[(&str, &str)], flags: &[&str]) -> Server {
        let folder = Folder::with(&[("forms/.keep", "")]);
        files.iter().for_each(|(name, text)| folder.write(&format!("forms/{name}"), text));
        let mut command = folder.command(&["serve", "forms", "--listen", "127.0.0.1:0"]);
        let mut child = command.args(flags).env_remove("XFACALC_TOKEN").spawn().unwrap();
        let (mut log, mut line) = (BufReader::new(child.stderr.take().unwrap()), String::new());
        log.read_line(&mut line).unwrap();
        let first: Value = serde_json::from_str(&line).unwrap_or_else(|_| panic!("{line}"));
        Server { folder, address: first["url"].as_str().unwrap().replace("http://", ""), child, log }
    }

    /// Sends a request, such as `GET /healthz`, and does not wait for the answer.
    pub fn send(&self, request: &str, headers: &[&str], body: &[u8]) -> TcpStream {
        let mut lines = vec![format!("{request} HTTP/1.1"), "Connection: close".to_owned()];
        lines.extend(headers.iter().map(|&header| header.to_owned()));
        let has = |name: &str| headers.iter().any(|header| header.starts_with(name));
        lines.extend((!has("Host:")).then(|| format!("Host: {}", self.address)));
        lines.extend((!has("Transfer-Encoding:")).then(|| format!("Content-Length: {}", body.len())));
        let mut stream = TcpStream::connect(&self.address).unwrap();
        stream.write_all(&[lines.join("\r\n").as_bytes(), b"\r\n\r\n", body].concat()).unwrap();
        stream
    }

    pub fn ask(&self, request: &str, headers: &[&str], body: impl AsRef<[u8]>) -> Reply {
        Reply::read(self.send(request, headers, body.as_ref()))
    }

    pub fn get(&self, path: &str) -> Reply {
        self.ask(&format!("GET {path}"), &[], "")
    }

    pub fn post(&self, path: &str, body: impl AsRef<[u8]>) -> Reply {
        self.ask(&format!("POST {path}"), &[], body)
    }

    pub fn upload(&self, path: &str, accept: &str, parts: &[(&str, &[u8])]) -> Reply {
        let mut body = Vec::new();
        for (name, content) in parts {
            write!(body, "--edge\r\nContent-Disposition: form-data; name=\"{name}\"\r\n\r\n").unwrap();
            body.extend([content, &b"\r\n"[..]].concat());
        }
        body.extend(b"--edge--\r\n");
        let headers = ["Content-Type: multipart/form-data; boundary=edge", &format!("Accept: {accept}")];
        self.ask(&format!("POST {path}"), &headers, body)
    }

    /// Waits until `/metrics` has this line.
    pub fn await_metric(&self, line: &str) {
        let started = Instant::now();
        while !self.get("/metrics").text().lines().any(|found| found == line) {
            assert!(started.elapsed() < Duration::from_secs(60), "{line} is not in\n{}", self.get("/metrics").text());
            std::thread::sleep(Duration::from_millis(10));
        }
    }

    /// Sends SIGTERM, and gives the log of a server that then ended well.
    #[cfg(unix)]
    pub fn terminate(&mut self) -> String {
        let kill = format!("kill -TERM {}", self.child.id());
        assert!(std::process::Command::new("sh").args(["-c", &kill]).status().unwrap().success());
        let mut log = String::new();
        self.log.read_to_string(&mut log).unwrap();
        assert!(self.child.wait().unwrap().success(), "{log}");
        log
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.child.kill().and_then(|()| self.child.wait());
    }
}

pub struct Reply {
    pub status: u16,
    head: String,
    pub body: Vec<u8>,
}

impl Reply {
    pub fn read(mut stream: TcpStream) -> Reply {
        let mut bytes = Vec::new();
        stream.set_read_timeout(Some(Duration::from_secs(60))).unwrap();
        stream.read_to_end(&mut bytes).unwrap();
        let body = bytes.split_off(bytes.windows(4).position(|four| four == b"\r\n\r\n").unwrap() + 4);
        let head = String::from_utf8(bytes).unwrap();
        Reply { status: head[9..12].parse().unwrap(), head, body }
    }

    pub fn header(&self, name: &str) -> &str {
        self.head.lines().find_map(|line| line.strip_prefix(name)?.strip_prefix(": ")).unwrap_or_default()
    }

    pub fn text(&self) -> String {
        String::from_utf8_lossy(&self.body).into_owned()
    }

    #[track_caller]
    pub fn ok(self) -> Reply {
        assert_eq!(self.status, 200, "{}", self.text());
        self
    }

    #[track_caller]
    pub fn json(self) -> Value {
        serde_json::from_slice(&self.ok().body).unwrap()
    }

    /// A field's value in the report, by the last part of its path.
    #[track_caller]
    pub fn value(self, name: &str) -> Value {
        let report = self.json();
        let is_named = |field: &&Value| field["path"].as_str().unwrap().ends_with(&format!(".{name}[0]"));
        report["fields"].as_array().unwrap().iter().find(is_named).unwrap()["value"].clone()
    }

    /// Asserts an RFC 9457 problem with this status, whose detail holds `words`.
    #[track_caller]
    pub fn refuses(self, status: u16, words: &str) -> Reply {
        assert_eq!((self.status, self.header("content-type")), (status, "application/problem+json"), "{}", self.text());
        let problem: Value = serde_json::from_slice(&self.body).unwrap();
        assert!(problem["status"] == status && problem["title"].is_string(), "{problem}");
        assert!(problem["detail"].as_str().unwrap().contains(words), "{problem}");
        self
    }
}
