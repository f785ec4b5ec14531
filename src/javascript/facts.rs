//! What can be known of a script without running it.

use super::acrobat;
use super::ffi::Machine;
use super::script::Script;
use super::translate::{Reference, references};
use crate::error::ScriptResult;
use crate::limits::Limits;

const STANDARD_GLOBALS: &str = "Array ArrayBuffer Boolean DataView Date Error EvalError Function Infinity JSON Map \
    Math NaN Number Object Promise Proxy RangeError ReferenceError Reflect RegExp Set String Symbol SyntaxError \
    TypeError URIError Uint8Array WeakMap decodeURI decodeURIComponent encodeURI encodeURIComponent escape eval \
    globalThis isFinite isNaN parseFloat parseInt undefined unescape";

/// The names that JavaScript itself defines.
pub(crate) fn globals<'a>() -> impl Iterator<Item = &'a str> {
    STANDARD_GLOBALS.split(' ')
}

/// Whether JavaScript or Acrobat defines the name, for a script whose form does not.
pub(crate) fn is_global(name: &str) -> bool {
    globals().any(|global| global == name) || acrobat::is_global(name)
}

#[derive(Debug)]
pub(crate) struct Facts {
    /// The paths that start at a free name or at `this`, in the order written.
    pub(crate) references: Vec<Reference>,
    /// The top-level variables and functions, which are a script object's members.
    pub(crate) declared: Vec<String>,
}

/// Compiles scripts, with no form. Make one for many scripts.
pub(crate) struct Checker {
    machine: Machine,
    limits: Limits,
}

impl Checker {
    pub(crate) fn new(limits: &Limits) -> ScriptResult<Checker> {
        Ok(Checker { machine: Machine::new(limits)?, limits: limits.clone() })
    }

    /// The error is why the script does not compile, with its place.
    pub(crate) fn facts(&self, script: &Script) -> ScriptResult<Facts> {
        self.machine.memory.forgive();
        self.machine.enter(|ctx| script.compiled(ctx, &self.machine.memory, &self.limits))?;
        let (references, declared) = references(script.source(), &self.limits)?;
        Ok(Facts { references, declared })
    }
}
