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
mod package;

// Languages
mod formcalc;
mod javascript;
mod openformula;

// Output
mod save;

pub use error::{Error, ErrorKind, Position, Result};
pub use limits::Limits;
pub use options::{Answer, LoadOptions, Options, RunAt};
pub use report::{FieldValue, Problem, ProblemKind, Report, Severity};
pub use value::Value;
