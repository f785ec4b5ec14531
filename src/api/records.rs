//! Many records for one form.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::io::{BufReader, Read};
use std::path::Path;
use std::sync::Arc;

use super::{Data, Template};
use crate::error::{Error, Result};
use crate::input::{Raw, Stream};
use crate::options::LoadOptions;

/// How [`Records`] are read.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct RecordOptions {
    /// Gathers the consecutive rows of a table that agree in this column into one record's repeating rows.
    pub group_by: Option<String>,
    /// The limits, and the password of filled PDFs.
    pub load: LoadOptions,
}

/// The records of a file or a folder, read one at a time. A bad one does not stop the rest.
pub struct Records {
    stream: Stream,
    origin: Arc<Origin>,
}

/// A record that is not parsed yet, so that any thread can do that. Its hash follows its content.
pub struct Record {
    raw: Raw,
    origin: Arc<Origin>,
}

struct Origin {
    file: Option<String>,
    options: LoadOptions,
}

impl Origin {
    fn locate(&self, error: Error) -> Error {
        self.file.iter().fold(error, Error::in_file)
    }
}

impl Records {
    /// Opens JSON Lines, a JSON array, CSV, xlsx or ods, known by its content; or a folder of XML, JSON, PDF and XDP
    /// files. A table's columns are names of the fields of `template`.
    pub fn from_path(path: impl AsRef<Path>, template: &Template, options: &RecordOptions) -> Result<Records> {
        let origin = Origin { file: Some(path.as_ref().display().to_string()), options: options.load.clone() };
        let stream = Stream::open(path.as_ref(), &template.outline, options.group_by.as_deref(), &options.load.limits);
        Ok(Records { stream: stream.map_err(|error| origin.locate(error))?, origin: Arc::new(origin) })
    }

    /// As [`from_path`](Self::from_path), for a stream. JSON Lines are given out as they arrive.
    pub fn from_reader(
        input: impl Read + Send + 'static,
        template: &Template,
        options: &RecordOptions,
    ) -> Result<Records> {
        let input = Box::new(BufReader::new(input));
        let stream = Stream::read(input, &template.outline, options.group_by.as_deref(), &options.load.limits)?;
        Ok(Records { stream, origin: Arc::new(Origin { file: None, options: options.load.clone() }) })
    }

    /// How much of the input has been read, from 0 to 1, where its size is known.
    pub fn progress(&self) -> Option<f64> {
        self.stream.progress()
    }
}

impl Iterator for Records {
    type Item = Record;

    fn next(&mut self) -> Option<Record> {
        Some(Record { raw: self.stream.next()?, origin: Arc::clone(&self.origin) })
    }
}

impl Record {
    /// Where it stands: `line 7`, `item 3`, or the path of its file.
    pub fn source(&self) -> String {
        self.raw.place()
    }

    /// Parses it. An error names the file, the place and the cause.
    pub fn into_data(self) -> Result<Data> {
        self.raw.parse(&self.origin.options).map(Data::of).map_err(|error| self.origin.locate(error))
    }
}

impl Hash for Record {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.raw.hash(state);
    }
}

impl fmt::Debug for Records {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Records").field("file", &self.origin.file).finish_non_exhaustive()
    }
}

impl fmt::Debug for Record {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Record").field("source", &self.source()).finish_non_exhaustive()
    }
}
