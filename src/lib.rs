//! Fill, calculate and validate XFA forms with no Acrobat.
//!
//! A [`Template`] is a PDF or XDP form, loaded once. Filling it with [`Data`] runs the form's own scripts and gives a
//! [`Form`], which stays calculated as you change it, reports what is wrong, and saves.
//!
//! ```
//! use xfacalc::{Data, Format, Options, Template, Value};
//!
//! let template = Template::open("forms/purchase-order.pdf")?;
//! let data = Data::from_json(r#"{"Items": {"Row": [{"Item": "Lamp", "Quantity": 2, "Price": 40}]}}"#)?;
//! let mut form = template.fill(data, &Options::default())?;
//! assert_eq!(form.get("Subtotal")?, Value::from(80));
//!
//! form.set("Row[0].Quantity", 900)?; // runs again only what depends on it
//! let report = form.validate();
//! assert!(!report.valid);
//! assert!(report.problems.iter().any(|problem| problem.message == "Order from 1 to 500 of an item."));
//!
//! let pdf = form.to_bytes(Format::Pdf)?; // or `form.save("filled.pdf")`
//! assert!(pdf.starts_with(b"%PDF"));
//! # Ok::<(), xfacalc::Error>(())
//! ```
//!
//! | To | Use |
//! |---|---|
//! | See what there is to fill | [`Template::fields`], [`Template::json_schema`] |
//! | Read a form's data with no script run | [`Extract`] |
//! | Read many records from a table or a folder | [`Records`] |
//! | Add rules to a form that you cannot edit | [`Rules`], [`Sheets`] |
//! | Evaluate FormCalc, JavaScript or a formula | [`Form::eval`] |
//! | Find a form's own faults | [`Template::check`], [`Form::explain`], [`TestFile`] |
//!
//! # Errors and problems
//!
//! An [`Error`] means that the job could not run, as with a damaged file or an unknown field. A wrong value or a failing
//! script is a [`Problem`] in the [`Report`], and the form still saves.
//!
//! # Options
//!
//! Whatever reads a file has a `from_path` that takes [`LoadOptions`], and [`Options`] says how a form runs. A form is
//! untrusted code: it reaches no file or URL unless they allow it, and stays within their [`Limits`]. Start from the
//! default, since a later release may add fields.
//!
//! ```
//! use xfacalc::{Data, Options, ProblemKind, Template};
//!
//! let mut options = Options::default();
//! options.deny = vec![ProblemKind::Recalculated];
//! options.limits.time = std::time::Duration::from_secs(2);
//!
//! let altered = Data::from_json(r#"{"Total": 1}"#)?;
//! let form = Template::open("forms/purchase-order.pdf")?.fill(altered, &options)?;
//! assert!(form.problems().iter().any(|problem| problem.kind == ProblemKind::Recalculated));
//! # Ok::<(), xfacalc::Error>(())
//! ```
//!
//! # Threads
//!
//! Threads can share a [`Template`] and pass [`Data`] and reports around. A [`Form`] stays on the thread that filled
//! it. Every call blocks, so in async code use a blocking task.
//!
//! # Features
//!
//! `cli` and `server`, both on by default, are for the command alone. The library is the same with
//! `default-features = false`.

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

pub use api::{Data, Extract, ExtractPart, Form, Format, Record, RecordOptions, Records, Rules, Sheets, Template};
pub use check::{CheckReport, Excerpt, Finding};
pub use error::{Error, ErrorKind, Position, Result};
pub use explain::Explanation;
pub use formtest::{CaseOutcome, TestFile, TestReport};
pub use limits::Limits;
pub use options::{Answer, Language, LoadOptions, Options, RunAt};
pub use package::write_whole;
pub use report::{FieldValue, Problem, ProblemKind, Report, Severity};
pub use schema::{Choice, Field, FieldKind, RowBounds, Section};
pub use value::Value;
