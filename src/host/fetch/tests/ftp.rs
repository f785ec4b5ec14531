use std::io::{BufRead, BufReader, Read, Write};
use std::sync::{Arc, Mutex};

use super::*;

/// Gives the server's origin, and the commands and uploads that it gets.
fn start() -> (String, Arc<Mutex<Vec<String>>>) {
    let log = Arc::new(Mutex::new(Vec::new()));
    let shared = Arc::clone(&log);
    (format!("ftp://127.0.0.1:{}", listen(move |control| serve(control, &shared))), log)
}

fn serve(mut control: TcpStream, log: &Mutex<Vec<String>>) -> std::io::Result<()> {
    let data = TcpListener::bind("127.0.0.1:0")?;
    let [high, low] = data.local_addr()?.port().to_be_bytes();
    control.write_all(b"220 Ready\r\n")?;
    for line in BufReader::new(control.try_clone()?).lines() {
        let line = line?;
        log.lock().unwrap().push(line.clone());
        let answer = match line.split_once(' ').unwrap_or((&line, "")) {
            ("USER", _) => "331 Password?".into(),
            ("PASS", "wrong") => "530 Login incorrect".into(),
            ("PASS", _) => "230 Welcome".into(),
            // Nothing listens at this loopback address, so a client that believed it would fail.
            ("PASV", _) => format!("227 Passive (127,0,0,2,{high},{low})"),
            ("RETR", "missing") => "550 No such file".into(),
            ("RETR", "silent") => continue,
            (verb @ ("RETR" | "STOR"), _) => {
                control.write_all(b"150 Go\r\n")?;
                let (mut stream, mut upload) = (data.accept()?.0, Vec::new());
                if verb == "RETR" {
                    stream.write_all("café\r\n".as_bytes())?;
                } else {
                    stream.read_to_end(&mut upload)?;
                    log.lock().unwrap().push(upload.escape_ascii().to_string());
                }
                "226 Done".into()
            }
            _ => "200 Fine".to_owned(),
        };
        control.write_all(format!("{answer}\r\n").as_bytes())?;
    }
    Ok(())
}

#[test]
fn get_logs_in_anonymously_and_takes_data_from_the_same_host() {
    let (origin, log) = start();
    assert_eq!(get(&allowing(&[&origin]), &format!("{origin}/pub/a%20b.txt")).unwrap(), "café\r\n");
    assert_eq!(*log.lock().unwrap(), ["USER anonymous", "PASS anonymous@", "TYPE I", "PASV", "RETR pub/a b.txt"]);
}

#[test]
fn put_uploads_as_the_user_in_the_url() {
    let (origin, log) = start();
    let url = format!("{origin}/in.txt").replace("//", "//ann:p%40ss@");
    assert_eq!(put(&allowing(&[&origin]), &url, "é\n", Some("latin1")).unwrap(), "");
    assert_eq!(*log.lock().unwrap(), ["USER ann", "PASS p@ss", "TYPE I", "PASV", "STOR in.txt", r"\xe9\n"]);
}

#[test]
fn the_servers_refusal_is_an_error() {
    let (origin, _) = start();
    let options = allowing(&[&origin]);
    assert_fails(get(&options, &format!("{origin}/missing")), Fault::Runtime, "answered 550 No such file");
    assert_fails(get(&options, &origin.replace("//", "//ann:wrong@")), Fault::Runtime, "answered 530");
}

#[test]
fn a_url_cannot_carry_a_command() {
    let (origin, log) = start();
    for url in [format!("{origin}/a%0D%0ANOOP"), format!("{origin}/a").replace("//", "//ann%0D%0ANOOP@")] {
        assert_fails(get(&allowing(&[&origin]), &url), Fault::Runtime, "control character");
    }
    assert!(log.lock().unwrap().is_empty());
}

#[test]
fn the_limits_hold() {
    let (origin, _) = start();
    let mut options = allowing(&[&origin]);
    options.limits.url_bytes = 3;
    assert_fails(get(&options, &format!("{origin}/a")), Fault::Limit, "`url-bytes`");
    options.limits.url_time = Duration::from_millis(150);
    assert_fails(get(&options, &format!("{origin}/silent")), Fault::Limit, "`url-time`");
}
