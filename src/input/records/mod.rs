//! Many records, read one at a time: JSON Lines, a table, or a folder of files.

mod rows;

use std::fs::{self, File};
use std::hash::{Hash, Hasher};
use std::io::{self, BufRead, BufReader, Cursor, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use super::json::Json;
use super::source::first_mark;
use super::table::{self, Decoder, Delimited, Input};
use super::{Outline, Source};
use crate::error::{Error, ErrorKind, Position, Result};
use crate::limits::{Limits, exceeded};
use crate::options::LoadOptions;
use crate::{package, xml};
use rows::Table;

/// A record that has been found and not yet parsed.
pub(crate) enum Raw {
    Line(usize, String),
    /// An item of a JSON array, by its number.
    Item(usize, Json),
    Rows(usize, super::laying::Rows),
    File(PathBuf),
    Broken(Error),
}

impl Raw {
    /// Where it stands, such as `line 7`.
    pub(crate) fn place(&self) -> String {
        match self {
            Raw::Line(line, _) | Raw::Rows(line, _) => format!("line {line}"),
            Raw::Item(number, _) => format!("item {number}"),
            Raw::File(path) => path.display().to_string(),
            Raw::Broken(error) => {
                error.position().map_or_else(|| "the end".to_owned(), |at| format!("line {}", at.line))
            }
        }
    }

    pub(crate) fn parse(self, options: &LoadOptions) -> Result<Source> {
        match self {
            Raw::Line(line, text) => Source::from_json(&text, &options.limits).map_err(|error| {
                let column = error.position().map_or(1, |at| at.column);
                error.at(Position::new(line as u32, column))
            }),
            Raw::Item(_, json) => Source::of_json(json),
            Raw::Rows(_, rows) => Ok(Source::Table(rows)),
            Raw::File(path) => Source::from_bytes(package::read_whole(&path, &options.limits)?, options)
                .map_err(|error| error.in_file(path.display())),
            Raw::Broken(error) => Err(error),
        }
    }
}

impl Hash for Raw {
    fn hash<H: Hasher>(&self, state: &mut H) {
        match self {
            Raw::Line(_, text) => text.hash(state),
            Raw::Item(_, json) => json.hash(state),
            Raw::Rows(_, rows) => rows.hash(state),
            Raw::File(path) => {
                let version = fs::metadata(path).ok().map(|file| (file.len(), file.modified().ok()));
                (path.file_name(), version).hash(state);
            }
            Raw::Broken(error) => error.message().hash(state),
        }
    }
}

pub(crate) struct Stream {
    records: Box<dyn Iterator<Item = Raw> + Send>,
    /// How much has been read and how much there is, in bytes or in files, if that is known.
    extent: Option<(Arc<AtomicU64>, u64)>,
}

impl Stream {
    pub(crate) fn open(path: &Path, outline: &Arc<Outline>, group_by: Option<&str>, limits: &Limits) -> Result<Stream> {
        let failed = |cause| Error::io(path, &cause);
        let metadata = fs::metadata(path).map_err(failed)?;
        if metadata.is_dir() {
            refuse_grouping(group_by)?;
            return Ok(Stream::of_list(files_in(path).map_err(failed)?, Raw::File));
        } else if metadata.is_file() && metadata.len() == 0 {
            return Err(Error::malformed("the file is empty"));
        }
        let done = Arc::new(AtomicU64::new(0));
        let mut input = BufReader::new(Counted(File::open(path).map_err(failed)?, Arc::clone(&done)));
        if metadata.is_file() && table::is_workbook(input.fill_buf().map_err(failed)?) {
            let file = BufReader::new(File::open(path).map_err(failed)?);
            return Ok(Stream {
                records: Box::new(Table::of_workbook(file, outline, group_by, limits)?),
                extent: None,
            });
        }
        let stream = Stream::read(Box::new(input), outline, group_by, limits)?;
        Ok(Stream { extent: stream.extent.or(metadata.is_file().then_some((done, metadata.len()))), ..stream })
    }

    /// Knows the format by the content. JSON Lines are given out as they arrive.
    pub(crate) fn read(
        input: Input,
        outline: &Arc<Outline>,
        group_by: Option<&str>,
        limits: &Limits,
    ) -> Result<Stream> {
        let failed = |cause: io::Error| Error::new(ErrorKind::Io, cause.to_string());
        let (mut input, mut start) = (table::without_mark(input).map_err(failed)?, Vec::new());
        while first_mark(&start).is_none() && read_line(&mut input, &mut start, limits)? {}
        let (mut mark, is_workbook) = (first_mark(&start), table::is_workbook(&start));
        let is_one_document = mark == Some(b'[')
            && matches!(first_mark(&start.trim_ascii()[1..]), None | Some(b'{' | b']'))
            || start.trim_ascii() == b"{";
        // A first record that is broken must not make a table of the rest.
        let first_line = start.len();
        if mark != Some(b'{') && !is_one_document {
            while first_mark(&start[first_line..]).is_none() && read_line(&mut input, &mut start, limits)? {}
            mark = Some(b'{').filter(|_| start[first_line..].trim_ascii().starts_with(b"{\"")).or(mark);
        }
        let input: Input = Box::new(Cursor::new(start).chain(input));
        let whole = |input: Input| {
            let mut bytes = Vec::new();
            input.take((limits.file_bytes as u64).saturating_add(1)).read_to_end(&mut bytes).map_err(failed)?;
            Some(bytes)
                .filter(|bytes| bytes.len() <= limits.file_bytes)
                .ok_or_else(|| exceeded("file-bytes", limits.file_bytes, "the file is too large"))
        };
        let records: Box<dyn Iterator<Item = Raw> + Send> = match mark {
            _ if is_workbook => Box::new(Table::of_workbook(Cursor::new(whole(input)?), outline, group_by, limits)?),
            _ if is_one_document => {
                refuse_grouping(group_by)?;
                let items = match Json::parse(&xml::decode_text(&whole(input)?)?, limits)? {
                    Json::Array(items) => items,
                    only => vec![only],
                };
                return Ok(Stream::of_list((1..).zip(items).collect(), |(number, item)| Raw::Item(number, item)));
            }
            None | Some(b'{') => {
                refuse_grouping(group_by.filter(|_| mark.is_some()))?;
                Box::new(Lines { input: Some(input), line: 0, decoder: Decoder::default(), limits: limits.clone() })
            }
            _ => Box::new(Table::of_text(Delimited::open(input, limits)?, outline, group_by)?),
        };
        Ok(Stream { records, extent: None })
    }

    fn of_list<T: Send + 'static>(items: Vec<T>, raw: fn(T) -> Raw) -> Stream {
        let done = Arc::new(AtomicU64::new(0));
        let extent = Some((Arc::clone(&done), items.len() as u64));
        Stream {
            records: Box::new(items.into_iter().map(raw).inspect(move |_| _ = done.fetch_add(1, Ordering::Relaxed))),
            extent,
        }
    }

    pub(crate) fn next(&mut self) -> Option<Raw> {
        self.records.next()
    }

    pub(crate) fn progress(&self) -> Option<f64> {
        self.extent.as_ref().map(|(done, all)| (done.load(Ordering::Relaxed) as f64 / (*all).max(1) as f64).min(1.0))
    }
}

fn refuse_grouping(group_by: Option<&str>) -> Result<()> {
    group_by.map_or(Ok(()), |_| Err(Error::usage("only the rows of a table can be grouped")))
}

/// The files of data in a folder, by name.
fn files_in(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let mut files = fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect::<io::Result<Vec<_>>>()?;
    files.retain(|path| {
        let is_data =
            |end: &std::ffi::OsStr| ["xml", "json", "pdf", "xdp"].iter().any(|known| end.eq_ignore_ascii_case(known));
        let is_hidden = path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."));
        path.extension().is_some_and(is_data) && !is_hidden && !path.is_dir()
    });
    files.sort_unstable();
    Ok(files)
}

struct Counted(File, Arc<AtomicU64>);

impl Read for Counted {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        self.0.read(out).inspect(|&count| _ = self.1.fetch_add(count as u64, Ordering::Relaxed))
    }
}

/// Adds bytes up to the next line feed or carriage return. Says whether there were any.
fn read_line(input: &mut Input, line: &mut Vec<u8>, limits: &Limits) -> Result<bool> {
    let before = line.len();
    loop {
        let bytes = match input.fill_buf() {
            Err(cause) if cause.kind() == io::ErrorKind::Interrupted => continue,
            other => other.map_err(|cause| Error::new(ErrorKind::Io, cause.to_string()))?,
        };
        let end = memchr::memchr2(b'\n', b'\r', bytes);
        let count = end.map_or(bytes.len(), |end| end + 1);
        line.extend_from_slice(&bytes[..count]);
        input.consume(count);
        if line.len() > limits.file_bytes {
            return Err(exceeded("file-bytes", limits.file_bytes, "a line is too long"));
        } else if end.is_some() || count == 0 {
            return Ok(line.len() > before);
        }
    }
}

struct Lines {
    /// `None` once it has failed.
    input: Option<Input>,
    line: usize,
    decoder: Decoder,
    limits: Limits,
}

impl Iterator for Lines {
    type Item = Raw;

    fn next(&mut self) -> Option<Raw> {
        loop {
            let (mut bytes, line) = (Vec::new(), self.line + 1);
            let broken = |error: Error| Some(Raw::Broken(error.at(Position::new(line as u32, 1))));
            match read_line(self.input.as_mut()?, &mut bytes, &self.limits) {
                Ok(true) => self.line += usize::from(bytes.ends_with(b"\n")),
                Ok(false) => return None,
                Err(error) => return self.input.take().and(broken(error)),
            }
            if first_mark(&bytes).is_some() {
                self.decoder.learn(&bytes);
                return match self.decoder.decode(bytes.trim_ascii_end()) {
                    Some(text) => Some(Raw::Line(line, text.into_owned())),
                    None => broken(Error::malformed(self.decoder.complaint())),
                };
            }
        }
    }
}
