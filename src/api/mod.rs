//! The public types, which are thin over the layers below.

mod data;
mod extract;
mod form;
mod formula;
mod template;

pub use data::Data;
pub use extract::{Extract, Part};
pub use form::{Form, Format};
pub use template::Template;
