//! Functions that look at accessors or run scripts. The interpreter has their bodies.

use super::{Body, Builtin, builtin};
use crate::value::Value;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Intrinsic {
    Eval,
    Exists,
    HasValue,
    Ref,
}

pub(super) const FUNCTIONS: &[Builtin] = &[
    builtin("Eval", &["script"], Body::Intrinsic(Intrinsic::Eval))
        .help("The result of a script, which cannot see the caller's variables and functions.")
        .example(r#"Eval(Concat(6, "*", 7))"#, "42"),
    builtin("Exists", &["accessor"], Body::Intrinsic(Intrinsic::Exists))
        .help("Whether an accessor finds an object or a property.")
        .example("Exists(Nowhere.Total)", "0"),
    builtin("HasValue", &["value"], Body::Intrinsic(Intrinsic::HasValue))
        .help("Whether a value is more than null or white space. An accessor that finds nothing has none.")
        .example(r#"HasValue("  ")"#, "0"),
    builtin("Null", &[], Body::Lenient(|_| Ok(Value::Null))).help("The null value.").example("Null()", "null"),
    builtin("Ref", &["accessor"], Body::Intrinsic(Intrinsic::Ref))
        .help("A reference to an object, for a variable to hold.")
        .example("Ref($host) == Ref(xfa.host)", "1"),
];
