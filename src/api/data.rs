//! The values that a caller gives for one record.

use std::fmt;
use std::path::Path;
use std::sync::Arc;

use crate::error::Result;
use crate::input::Source;
use crate::limits::Limits;
use crate::options::LoadOptions;
use crate::package;

/// Values to fill a form with. The default is none, which leaves the form's saved data as it is.
#[derive(Clone, Default)]
pub struct Data {
    pub(super) source: Option<Arc<Source>>,
}

impl Data {
    /// Reads JSON, XML, or a filled PDF or XDP, known by its content, in whichever encoding it has.
    ///
    /// From a form only the values are taken, and never its scripts, overrides or changed properties.
    pub fn from_path(path: impl AsRef<Path>, options: &LoadOptions) -> Result<Data> {
        let path = path.as_ref();
        Data::from_bytes(package::read_whole(path, &options.limits)?, options)
            .map_err(|error| error.in_file(path.display()))
    }

    /// As [`from_path`](Self::from_path), for a file that is already in memory.
    pub fn from_bytes(bytes: impl Into<Vec<u8>>, options: &LoadOptions) -> Result<Data> {
        Source::from_bytes(bytes.into(), options).map(Data::of)
    }

    /// Reads an object that mirrors the form's data. A key may also be the name of a field.
    pub fn from_json(text: &str) -> Result<Data> {
        Source::from_json(text, &Limits::default()).map(Data::of)
    }

    /// Reads a data root, `xfa:data`, `xfa:datasets`, or an XDP.
    pub fn from_xml(text: &str) -> Result<Data> {
        Source::from_xml(text, &LoadOptions::default()).map(Data::of)
    }

    pub(super) fn of(source: Source) -> Data {
        Data { source: Some(Arc::new(source)) }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.source.is_none()
    }
}

impl fmt::Debug for Data {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Data").finish_non_exhaustive()
    }
}
