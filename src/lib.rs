//! Fill, calculate and validate XFA forms with no Acrobat.

mod error;
mod limits;
mod options;
mod report;
mod suggest;
mod value;

// Ground
mod host;
mod locale;
mod math;
mod picture;
mod xml;

// Documents
mod data;
mod package;
mod template;

// Form model
mod form;
mod merge;
mod som;

// Languages
mod formcalc;
mod javascript;
mod openformula;

// Runtime
mod runtime;

// Input and output
mod input;
mod save;

// Author tools
mod check;
mod explain;
mod formtest;
mod schema;

// The public types
mod api;

pub use api::{Data, Extract, Form, Format, Part, Record, RecordOptions, Records, Rules, Sheets, Template};
pub use check::{Check, Excerpt, Finding};
pub use error::{Error, ErrorKind, Position, Result};
pub use explain::Explanation;
pub use formtest::{TestFile, TestOutcome, TestRun};
pub use limits::Limits;
pub use options::{Answer, Language, LoadOptions, Options, RunAt};
pub use package::write_whole;
pub use report::{FieldValue, Problem, ProblemKind, Report, Severity};
pub use schema::{Choice, Field, FieldKind, Rows, Section};
pub use value::Value;
