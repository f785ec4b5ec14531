//! Accepting connections, and closing them in good order.
//!
//! `axum::serve` would wait for ever on a client that sends nothing, so this drives hyper itself.

use std::io;
use std::net::SocketAddr;
use std::pin::pin;
use std::time::Duration;

use axum::Router;
use axum::serve::Listener;
use hyper::server::conn::http1;
use hyper_util::rt::{TokioIo, TokioTimer};
use hyper_util::service::TowerToHyperService;
use tokio::net::{TcpListener, TcpStream};
use tokio::sync::watch;
use tokio::time::timeout;

/// How long a connection may take to send a request's headers, or stay idle. Proxies commonly give up at 60 s.
const IDLE: Duration = Duration::from_secs(75);
const LINGER: Duration = Duration::from_secs(1);

/// Answers until SIGTERM or Ctrl-C, then gives the open requests `grace` to finish. A second signal ends that.
pub(super) async fn serve(address: SocketAddr, router: Router, grace: Duration) -> io::Result<()> {
    let mut signals = Signals::new()?;
    let mut listener = TcpListener::bind(address).await?;
    tracing::info!(url = format!("http://{}", listener.local_addr()?), "listening");
    let stopping = watch::Sender::new(());
    loop {
        tokio::select! {
            (stream, _) = Listener::accept(&mut listener) => {
                tokio::spawn(converse(stream, router.clone(), stopping.subscribe()));
            }
            () = signals.next() => break,
        }
    }
    drop(listener);
    tracing::info!("finishing the open requests");
    stopping.send_replace(());
    tokio::select! {
        _ = timeout(grace, stopping.closed()) => {}
        () = signals.next() => {}
    }
    tracing::info!("stopped");
    Ok(())
}

async fn converse(mut stream: TcpStream, router: Router, mut stopping: watch::Receiver<()>) {
    // What goes wrong with one connection is that client's affair.
    let _ = stream.set_nodelay(true);
    {
        let mut builder = http1::Builder::new();
        builder.timer(TokioTimer::new()).header_read_timeout(IDLE);
        let connection = builder.serve_connection(TokioIo::new(&mut stream), TowerToHyperService::new(router));
        let mut connection = pin!(connection);
        tokio::select! {
            _ = &mut connection => {}
            _ = stopping.changed() => {
                connection.as_mut().graceful_shutdown();
                let _ = connection.await;
            }
        }
    }
    let _ = timeout(LINGER, discard_input(&stream)).await;
}

/// Closing a socket with input unread resets it, and a client that is still sending would never see its 413.
async fn discard_input(stream: &TcpStream) -> io::Result<()> {
    let mut buffer = vec![0; 64 * 1024];
    loop {
        stream.readable().await?;
        match stream.try_read(&mut buffer) {
            Ok(0) => return Ok(()),
            Err(cause) if cause.kind() != io::ErrorKind::WouldBlock => return Err(cause),
            _ => tokio::task::yield_now().await,
        }
    }
}

#[cfg(unix)]
struct Signals([tokio::signal::unix::Signal; 2]);

#[cfg(unix)]
impl Signals {
    fn new() -> io::Result<Signals> {
        use tokio::signal::unix::{SignalKind, signal};
        Ok(Signals([signal(SignalKind::terminate())?, signal(SignalKind::interrupt())?]))
    }

    async fn next(&mut self) {
        let [terminate, interrupt] = &mut self.0;
        tokio::select! {
            _ = terminate.recv() => {}
            _ = interrupt.recv() => {}
        }
    }
}

#[cfg(windows)]
struct Signals(tokio::signal::windows::CtrlC);

#[cfg(windows)]
impl Signals {
    fn new() -> io::Result<Signals> {
        tokio::signal::windows::ctrl_c().map(Signals)
    }

    async fn next(&mut self) {
        self.0.recv().await;
    }
}
