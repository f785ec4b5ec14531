//! The public types, which are thin over the layers below.

mod data;
mod form;
mod formula;
mod template;

pub use data::Data;
pub use form::{Form, Format};
pub use template::Template;
