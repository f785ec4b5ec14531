//! JavaScript, on QuickJS.
//!
//! `translate` rewrites a `script` so that it behaves as in Acrobat's engine, calling on `helpers`. An `engine` runs
//! it in a `realm`, where `scope` gives it the form's names, `node` and `script_object` the form's objects, `builtins`
//! the host's clock and the old engine's habits, and `acrobat` the viewer's objects. `failure` turns exceptions into
//! errors and back. `watch` keeps the limits. All `unsafe` code is in `ffi`.

mod acrobat;
mod builtins;
mod call;
mod convert;
mod engine;
mod facts;
mod failure;
mod ffi;
mod helpers;
mod node;
mod realm;
mod scope;
mod script;
mod script_object;
#[cfg(test)]
mod tests;
mod translate;
mod watch;

pub(crate) use engine::Engine;
pub(crate) use facts::{Checker, Facts, globals, is_global};
pub(crate) use script::Script;
pub(crate) use script_object::Libraries;
pub(crate) use translate::Reference;
