//! The log, on standard error: JSON Lines, or plain lines on a terminal.

use std::io::{self, IsTerminal, Write};
use std::sync::mpsc::{self, Receiver, SyncSender};
use std::time::Duration;

use crate::cli::output::Stream;

/// Lines that may wait to be written. Beyond these they are dropped: a log that nobody reads must not stop the server.
const BACKLOG: usize = 4096;

/// Writes out the lines that wait when it is dropped.
pub(super) struct Log {
    lines: Lines,
    finished: Receiver<()>,
}

/// `None` ends the log.
#[derive(Clone)]
struct Lines(SyncSender<Option<Vec<u8>>>);

pub(super) fn start() -> Log {
    let (sender, waiting) = mpsc::sync_channel::<Option<Vec<u8>>>(BACKLOG);
    let (finishing, finished) = mpsc::channel();
    std::thread::spawn(move || {
        let _ = waiting.iter().map_while(|line| line).try_for_each(|line| io::stderr().write_all(&line));
        drop(finishing);
    });
    let lines = Lines(sender);
    let writer = lines.clone();
    let format = tracing_subscriber::fmt().with_target(false).with_writer(move || writer.clone());
    if io::stderr().is_terminal() {
        format.with_ansi(Stream::diagnostics().has_colour).init();
    } else {
        format.json().flatten_event(true).init();
    }
    Log { lines, finished }
}

impl Write for Lines {
    fn write(&mut self, line: &[u8]) -> io::Result<usize> {
        let _ = self.0.try_send(Some(line.to_vec()));
        Ok(line.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Drop for Log {
    fn drop(&mut self) {
        let _ = self.lines.0.try_send(None);
        let _ = self.finished.recv_timeout(Duration::from_secs(1));
    }
}
