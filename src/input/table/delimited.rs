//! CSV and its kin, with commas, semicolons, tabs or bars between the cells.

use std::io::{self, Cursor, Read};

use csv::{ByteRecord, ReaderBuilder};

use super::{Cell, Decoder, Input, Row, without_mark};
use crate::error::{Error, ErrorKind, Position, Result};
use crate::input::reading::Habits;
use crate::limits::{Limits, exceeded};

/// The delimiter and the encoding are told from this many bytes at the start.
const SAMPLE: u64 = 256 * 1024;

/// The rows that are not empty. A row that cannot be read is an error, and the rest go on.
pub(in crate::input) struct Delimited {
    reader: csv::Reader<Metered>,
    record: ByteRecord,
    delimiter: u8,
    decoder: Decoder,
    /// The line after the last row, and how many rows there have been, empty ones included.
    next: (u64, usize),
    lines_before: usize,
    has_ended: bool,
}

/// Ends every line in a line feed, and keeps one row, such as one whose quote is never closed, from filling memory.
struct Metered {
    input: Input,
    most: usize,
    in_row: usize,
    after_return: bool,
    /// What is left of [`END`] to add after the input.
    end: &'static [u8],
}

/// A last row of our own. If it turns up inside a cell, that cell's quote was never closed.
const END: &[u8] = b"\n\0end\0\n";

impl Read for Metered {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        loop {
            let count = self.input.read(out)?;
            self.in_row += count;
            if count == 0 {
                return self.end.read(out);
            } else if self.in_row > self.most {
                return Err(io::ErrorKind::FileTooLarge.into());
            }
            let mut kept = 0;
            for at in 0..count {
                let (byte, was_after_return) = (out[at], std::mem::replace(&mut self.after_return, out[at] == b'\r'));
                out[kept] = if byte == b'\r' { b'\n' } else { byte };
                kept += usize::from(byte != b'\n' || !was_after_return);
            }
            if kept > 0 {
                return Ok(kept);
            }
        }
    }
}

fn reader_of<R: Read>(input: R, delimiter: u8) -> csv::Reader<R> {
    ReaderBuilder::new().delimiter(delimiter).has_headers(false).flexible(true).from_reader(input)
}

impl Delimited {
    pub(in crate::input) fn open(input: Input, limits: &Limits) -> Result<Delimited> {
        let failed = |cause: io::Error| Error::new(ErrorKind::Io, cause.to_string());
        let (mut input, mut sample) = (without_mark(input).map_err(failed)?, Vec::new());
        input.by_ref().take(SAMPLE).read_to_end(&mut sample).map_err(failed)?;
        if sample.starts_with(b"%PDF-")
            || sample.trim_ascii_start().starts_with(b"<?xml")
            || sample.iter().take(1024).any(|&byte| byte == 0)
        {
            return Err(Error::malformed(
                "this is not a table: it is no xlsx or ods, and it has markup or zero bytes, which CSV has not",
            ));
        }
        // Excel reads, and some programs write, a first line that names the delimiter.
        let (delimiter, lines_before) = match sample[..] {
            [b's', b'e', b'p', b'=', delimiter, b'\r' | b'\n', ..] => {
                sample.drain(..if sample[5..].starts_with(b"\r\n") { 7 } else { 6 });
                (delimiter, 1)
            }
            _ => (delimiter_of(&sample), 0),
        };
        let mut decoder = Decoder::default();
        decoder.learn(&sample);
        let (input, most) = (Box::new(Cursor::new(sample).chain(input)), limits.file_bytes);
        let reader = reader_of(Metered { input, most, in_row: 0, after_return: false, end: END }, delimiter);
        Ok(Delimited {
            reader,
            record: ByteRecord::new(),
            delimiter,
            decoder,
            next: (1, 0),
            lines_before,
            has_ended: false,
        })
    }

    pub(in crate::input) fn habits(&self) -> Habits {
        if self.delimiter == b';' { Habits::OF_SEMICOLONS } else { Habits::default() }
    }

    fn read_row(&mut self) -> Result<Option<Row>> {
        let read = self.reader.read_byte_record(&mut self.record);
        self.reader.get_mut().in_row = 0;
        let (bytes, end) = (self.record.as_slice(), self.reader.position().line());
        let is_last = memchr::memmem::find(bytes, END.trim_ascii()).is_some();
        let inner_lines = memchr::memchr_iter(b'\n', bytes).count() as u64;
        let start = end.saturating_sub(inner_lines + u64::from(!is_last)).max(self.next.0);
        let (index, line) = (self.next.1 + (start - self.next.0) as usize, start as usize + self.lines_before);
        let placed = |error: Error| error.at(Position::new(line as u32, 1));
        (self.next, self.has_ended) = ((end, index + 1), is_last || !matches!(read, Ok(true)));
        match read.map_err(csv::Error::into_kind) {
            Err(csv::ErrorKind::Io(cause)) if cause.kind() != io::ErrorKind::FileTooLarge => {
                return Err(placed(Error::new(ErrorKind::Io, cause.to_string())));
            }
            Err(_) => return Err(placed(exceeded("file-bytes", self.reader.get_ref().most, "a row is too long"))),
            Ok(_) if is_last && bytes != END.trim_ascii() => {
                return Err(placed(Error::malformed("a quote opens in this row and is never closed")));
            }
            Ok(_) if self.has_ended => return Ok(None),
            Ok(_) => self.decoder.learn(bytes),
        }
        let cells =
            self.record.iter().map(|cell| Some(Cell::of_text(&self.decoder.decode(cell)?))).collect::<Option<_>>();
        let cells = cells.ok_or_else(|| placed(Error::malformed(self.decoder.complaint())))?;
        Ok(Some(Row { index, line, cells }))
    }
}

impl Iterator for Delimited {
    type Item = Result<Row>;

    fn next(&mut self) -> Option<Result<Row>> {
        while !self.has_ended {
            match self.read_row() {
                Ok(row) if row.as_ref().is_none_or(|row| row.filled() == 0) => {}
                row => return row.transpose(),
            }
        }
        None
    }
}

/// The delimiter under which the most rows have one width. A decimal comma splits no header, so it loses to the others.
fn delimiter_of(sample: &[u8]) -> u8 {
    const ROWS: usize = 200;
    let score = |delimiter: u8| {
        let rows = reader_of(sample, delimiter).into_byte_records().take(ROWS).flatten();
        let mut widths: Vec<_> = rows.map(|row| row.len()).filter(|&width| width > 1).collect();
        widths.sort_unstable();
        widths.chunk_by(usize::eq).map(<[_]>::len).max().unwrap_or(0)
    };
    let best =
        [b'|', b',', b';', b'\t'].map(|delimiter| (score(delimiter), delimiter)).into_iter().max_by_key(|best| best.0);
    best.filter(|&(rows, _)| rows > 0).map_or(b',', |(_, delimiter)| delimiter)
}
