//! Writing to the terminal, to pipes and to files.
//!
//! `println!` panics on a closed pipe and passes a form's control characters on, so commands print through here.

use std::borrow::Cow;
use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::path::Path;

use clap::builder::styling::{AnsiColor, Style};
use serde::Serialize;
use terminal_size::terminal_size_of;

use super::arguments::is_standard;
use super::{Failure, Result};

pub(crate) const PLAIN: Style = Style::new();
pub(crate) const BOLD: Style = Style::new().bold();
pub(crate) const DIM: Style = Style::new().dimmed();
pub(crate) const RED: Style = AnsiColor::Red.on_default().bold();
pub(crate) const YELLOW: Style = AnsiColor::Yellow.on_default().bold();
pub(crate) const GREEN: Style = AnsiColor::Green.on_default().bold();
pub(crate) const CYAN: Style = AnsiColor::Cyan.on_default();

/// Standard output, for results, or standard error, for diagnostics.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Stream {
    is_error: bool,
    /// True only on a terminal, and never under `NO_COLOR`.
    pub(crate) has_colour: bool,
    /// The terminal's columns, if it is one.
    pub(crate) width: Option<usize>,
}

impl Stream {
    pub(crate) fn results() -> Stream {
        Stream {
            is_error: false,
            has_colour: io::stdout().is_terminal() && wants_colour(),
            width: terminal_size_of(io::stdout()).map(|(width, _)| width.0.into()),
        }
    }

    pub(crate) fn diagnostics() -> Stream {
        Stream {
            is_error: true,
            has_colour: io::stderr().is_terminal() && wants_colour(),
            width: terminal_size_of(io::stderr()).map(|(width, _)| width.0.into()),
        }
    }

    /// `text` on one line, made safe, and in `style` where there is colour.
    pub(crate) fn paint(self, style: Style, text: impl Display) -> String {
        let text = text.to_string();
        let text = one_line(&text);
        if self.has_colour && !text.is_empty() { format!("{style}{text}{style:#}") } else { text.into_owned() }
    }

    /// Writes as is: whatever came from a form must have been through [`paint`](Self::paint) or [`printable`].
    ///
    /// A closed pipe is no failure here, so that the exit code still gives the verdict.
    pub(crate) fn print(self, text: impl AsRef<[u8]>) -> Result<()> {
        if self.is_error {
            // There is nowhere left to say that standard error failed.
            let _ = io::stderr().write_all(text.as_ref());
            return Ok(());
        }
        let mut out = io::stdout().lock();
        match out.write_all(text.as_ref()).and_then(|()| out.flush()).map_err(Failure::of_output) {
            Err(Failure::ClosedPipe) => Ok(()),
            other => other,
        }
    }

    pub(crate) fn line(self, text: impl Display) -> Result<()> {
        self.print(format!("{text}\n"))
    }
}

fn wants_colour() -> bool {
    std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
        && std::env::var_os("TERM").is_none_or(|name| name != "dumb")
}

/// Prints `error: ...` on standard error.
pub(crate) fn error(message: impl Display) {
    let stream = Stream::diagnostics();
    let _ = stream.line(format_args!("{}: {}", stream.paint(RED, "error"), printable(&message.to_string())));
}

/// Prints one indented JSON document on standard output, without holding it whole.
pub(crate) fn json(value: &impl Serialize) -> Result<()> {
    let mut out = EscapedJson(io::BufWriter::new(io::stdout().lock()));
    let written = serde_json::to_writer_pretty(&mut out, value).map_err(io::Error::from);
    match written.and_then(|()| out.write_all(b"\n")).and_then(|()| out.flush()).map_err(Failure::of_output) {
        Err(Failure::ClosedPipe) => Ok(()),
        other => other,
    }
}

/// Makes JSON safe to print as it is written. The serializer never splits a character between writes.
struct EscapedJson<W>(W);

impl<W: Write> Write for EscapedJson<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.write_all(escaped_json(&String::from_utf8_lossy(bytes)).as_bytes()).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}

/// Prints one line of JSON Lines, as [`stream_line`] does.
pub(crate) fn json_line(value: &impl Serialize) -> Result<()> {
    stream_line(compact_json(value)?)
}

/// JSON on one line, safe to print.
pub(crate) fn compact_json(value: &impl Serialize) -> Result<String> {
    let text = serde_json::to_string(value).map_err(|cause| Failure::new(cause.to_string()))?;
    Ok(escaped_json(&text).into_owned())
}

/// Prints one of many results. A closed pipe is [`Failure::ClosedPipe`], so that a long run ends.
pub(crate) fn stream_line(text: impl Display) -> Result<()> {
    writeln!(io::stdout(), "{text}").map_err(Failure::of_output)
}

/// Writes a file whole or not at all, or standard output for `-`.
pub(crate) fn write_file(path: &Path, bytes: &[u8]) -> Result<()> {
    if !is_standard(path) {
        return Ok(xfacalc::write_whole(path, bytes)?);
    }
    if !io::stdout().is_terminal() {
        return Stream::results().print(bytes);
    }
    match std::str::from_utf8(bytes) {
        Ok(text) if !text.starts_with("%PDF") => Stream::results().print(&*printable(&text.replace("\r\n", "\n"))),
        _ => Err(Failure::new("this output is not text, and would garble the terminal; name a file with -o")),
    }
}

/// What could move the cursor, start an escape sequence or reorder the line.
fn is_hazard(character: char) -> bool {
    character.is_control() || matches!(character, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
}

fn replacing(text: &str, is_replaced: impl Fn(char) -> bool, spell: impl Fn(char) -> String) -> Cow<'_, str> {
    if !text.contains(&is_replaced) {
        return Cow::Borrowed(text);
    }
    text.chars().map(|it| if is_replaced(it) { spell(it) } else { it.to_string() }).collect()
}

/// `text` with its control characters spelt out, as in `\u{1b}`. Line feeds and tabs stay.
pub(crate) fn printable(text: &str) -> Cow<'_, str> {
    replacing(text, |it| is_hazard(it) && !matches!(it, '\n' | '\t'), |it| it.escape_default().to_string())
}

/// As [`printable`], with line breaks and tabs spelt out too.
pub(crate) fn one_line(text: &str) -> Cow<'_, str> {
    replacing(text, is_hazard, |it| it.escape_default().to_string())
}

/// JSON must escape the first 32 characters, and may escape the other hazards.
pub(crate) fn escaped_json(text: &str) -> Cow<'_, str> {
    replacing(text, |it| it > '~' && is_hazard(it), |it| format!("\\u{:04x}", u32::from(it)))
}

/// Such as `1 error` or `3 errors`.
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
