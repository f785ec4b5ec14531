//! The public types, which are thin over the layers below.

mod data;
mod description;
mod extract;
mod form;
mod formula;
mod records;
mod rules;
mod template;

pub use data::Data;
pub use extract::{Extract, ExtractPart};
pub use form::{Form, Format};
pub use records::{Record, RecordOptions, Records};
pub use rules::{Rules, Sheets};
pub use template::Template;
