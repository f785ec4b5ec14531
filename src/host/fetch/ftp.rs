//! `ftp:` URLs, in passive mode.

use std::io::{self, Write};
use std::net::{Shutdown, SocketAddr, TcpStream};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

use percent_encoding::percent_decode_str;
use suppaftp::types::FileType;
use suppaftp::{FtpError, FtpStream, Mode};

use super::{Action, Failure, POST_NEEDS_HTTP, Reply, Transfer};

pub(super) fn transfer(transfer: &Transfer) -> Result<Reply, Failure> {
    let upload = match &transfer.action {
        Action::Get => None,
        Action::Put { body } => Some(body),
        Action::Post { .. } => return Err(POST_NEEDS_HTTP.into()),
    };
    let url = &transfer.url;
    let user = argument(Some(url.username()).filter(|user| !user.is_empty()).unwrap_or("anonymous"))?;
    let password = argument(url.password().unwrap_or("anonymous@"))?;
    // The path starts from the folder in which the user lands.
    let path = argument(url.path().strip_prefix('/').unwrap_or_default())?;
    let control = connect(transfer)?;
    let _guard = cut_after(transfer.time_left()?, &control).map_err(Failure::of)?;
    let mut server = greet(control, transfer.deadline)?;
    server.login(user, password).map_err(failure)?;
    server.transfer_type(FileType::Binary).map_err(failure)?;
    let mut reply = Reply::default();
    if let Some(body) = upload {
        let mut data = server.put_with_stream(path).map_err(failure)?;
        let send = |chunk| transfer.time_left().and_then(|_| data.write_all(chunk).map_err(Failure::of));
        body.chunks(16 * 1024).try_for_each(send)?;
        data.finish().map_err(failure)?;
    } else {
        let mut data = server.retr_as_stream(path).map_err(failure)?;
        reply.bytes = transfer.read(&mut data).inspect_err(|_| hang_up(&server))?;
        data.finish().map_err(failure)?;
    }
    Ok(reply)
}

/// A line break would start a command of the script's choosing.
fn argument(encoded: &str) -> Result<String, Failure> {
    let text = percent_decode_str(encoded).decode_utf8().ok().filter(|text| !text.contains(char::is_control));
    Ok(text.ok_or("an ftp URL holds only UTF-8 text, with no control character")?.into_owned())
}

fn connect(transfer: &Transfer) -> Result<TcpStream, Failure> {
    let mut connection = Err("the host has no address".into());
    for address in transfer.url.socket_addrs(|| None).map_err(Failure::of)? {
        connection = TcpStream::connect_timeout(&address, transfer.time_left()?).map_err(Failure::of);
        if connection.is_ok() {
            break;
        }
    }
    connection
}

fn greet(control: TcpStream, deadline: Instant) -> Result<FtpStream, Failure> {
    let peer = control.peer_addr().map_err(Failure::of)?;
    let connect_data = move |offered: SocketAddr| {
        // The server picks the port alone. Another address would be one that nobody allowed.
        let mut address = peer;
        address.set_port(offered.port());
        let time = deadline.saturating_duration_since(Instant::now());
        let data = TcpStream::connect_timeout(&address, time)?;
        data.set_read_timeout(Some(time))?;
        data.set_write_timeout(Some(time))?;
        Ok(data)
    };
    let mut server = FtpStream::connect_with_stream(control).map_err(failure)?;
    server.set_mode(if peer.is_ipv6() { Mode::ExtendedPassive } else { Mode::Passive });
    Ok(server.passive_stream_builder(move |offered| connect_data(offered).map_err(FtpError::ConnectionError)))
}

/// Spares the wait for the server's last word on a transfer that is given up.
fn hang_up(server: &FtpStream) {
    let _ = server.get_ref().shutdown(Shutdown::Both);
}

fn failure(error: FtpError) -> Failure {
    match error {
        FtpError::UnexpectedResponse(response) => {
            let answer = String::from_utf8_lossy(&response.body);
            let first_line: String = answer.chars().take_while(|letter| !letter.is_control()).take(200).collect();
            format!("the server answered {first_line}").into()
        }
        other => Failure::of(other),
    }
}

/// Cuts the connection after `time`, unless the result is dropped first. A time-out on each read would let a server
/// that drips bytes hold it for ever.
fn cut_after(time: Duration, socket: &TcpStream) -> io::Result<mpsc::Sender<()>> {
    let socket = socket.try_clone()?;
    let (guard, dropped) = mpsc::channel();
    std::thread::Builder::new().spawn(move || {
        if dropped.recv_timeout(time) == Err(RecvTimeoutError::Timeout) {
            let _ = socket.shutdown(Shutdown::Both);
        }
    })?;
    Ok(guard)
}
