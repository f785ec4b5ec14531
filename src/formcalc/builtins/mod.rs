//! The built-in functions. Dispatch, spelling hints and the reference page all come from their declarations.

mod arguments;
mod arithmetic;
mod date;
mod encoding;
mod financial;
mod logical;
#[cfg(test)]
mod manual;
mod picture;
mod scientific;
mod script;
mod string;
mod time;
mod unit;
mod url;
mod words;

use std::ops::RangeInclusive;

pub(super) use arguments::Arguments;
pub(super) use logical::has_value;
pub(super) use script::Intrinsic;

use crate::error::{ScriptError, ScriptResult};
use crate::value::Value;

const FAMILIES: &[(&str, &[Builtin])] = &[
    ("Arithmetic", arithmetic::FUNCTIONS),
    ("Scientific", scientific::FUNCTIONS),
    ("Financial", financial::FUNCTIONS),
    ("Logical", logical::FUNCTIONS),
    ("Accessors and scripts", script::FUNCTIONS),
    ("Strings", string::FUNCTIONS),
    ("Numbers in words", words::FUNCTIONS),
    ("Encodings", encoding::FUNCTIONS),
    ("Pictures", picture::FUNCTIONS),
    ("Dates", date::FUNCTIONS),
    ("Times", time::FUNCTIONS),
    ("Units", unit::FUNCTIONS),
    ("URLs", url::FUNCTIONS),
];

pub(super) fn all() -> impl Iterator<Item = &'static Builtin> {
    FAMILIES.iter().flat_map(|(_, functions)| functions.iter())
}

/// The built-in of this name, in any case.
pub(super) fn find(name: &str) -> Option<&'static Builtin> {
    all().find(|builtin| builtin.name.eq_ignore_ascii_case(name))
}

type Function = fn(&Arguments<'_>) -> ScriptResult<Value>;

/// What a built-in does, and how it treats null.
#[derive(Debug, Clone, Copy)]
pub(super) enum Body {
    /// The result is null if any argument is.
    Strict(Function),
    /// The result is null if a mandatory argument is. A null optional argument counts as left out.
    Mandatory(Function),
    /// The function deals with null itself.
    Lenient(Function),
    /// The interpreter runs it, since it needs more than the values of its arguments.
    Intrinsic(Intrinsic),
}

#[derive(Debug)]
pub(crate) struct Builtin {
    pub name: &'static str,
    /// `name?` is optional; `name...` stands for one or more, and takes sets such as `Row[*].Amount`.
    parameters: &'static [&'static str],
    mandatory: usize,
    variadic: bool,
    pub(super) body: Body,
    #[cfg_attr(not(test), expect(dead_code, reason = "a test writes the reference page"))]
    help: &'static str,
    /// A script and its result, as FormCalc would spell it.
    pub(super) example: (&'static str, &'static str),
}

const fn builtin(name: &'static str, parameters: &'static [&'static str], body: Body) -> Builtin {
    let mut mandatory = parameters.len();
    while mandatory > 0 && matches!(parameters[mandatory - 1].as_bytes(), [.., b'?']) {
        mandatory -= 1;
    }
    let variadic = matches!(parameters, [.., last] if matches!(last.as_bytes(), [.., b'.']));
    Builtin { name, parameters, mandatory, variadic, body, help: "", example: ("", "") }
}

impl Builtin {
    const fn help(self, help: &'static str) -> Self {
        Builtin { help, ..self }
    }

    const fn example(self, script: &'static str, result: &'static str) -> Self {
        Builtin { example: (script, result), ..self }
    }

    pub(super) fn arity(&self) -> RangeInclusive<usize> {
        self.mandatory..=if self.variadic { usize::MAX } else { self.parameters.len() }
    }

    pub(super) fn takes_set_at(&self, position: usize) -> bool {
        self.variadic && position + 1 >= self.parameters.len()
    }

    /// Such as `Round(number, [places])`.
    pub(super) fn signature(&self) -> String {
        let spell = |name: &&str| name.strip_suffix('?').map_or_else(|| name.to_string(), |name| format!("[{name}]"));
        format!("{}({})", self.name, self.parameters.iter().map(spell).collect::<Vec<_>>().join(", "))
    }

    /// A reminder of how to call the function.
    pub(super) fn hint(&self) -> String {
        format!("for example, `{}` gives {}", self.example.0, self.example.1)
    }

    pub(super) fn apply(&self, arguments: &Arguments<'_>) -> ScriptResult<Value> {
        let (function, not_null) = match self.body {
            Body::Strict(function) => (function, usize::MAX),
            Body::Mandatory(function) => (function, self.mandatory),
            Body::Lenient(function) => (function, 0),
            Body::Intrinsic(_) => return Err(self.failure("needs a script to run in")),
        };
        if arguments.values.iter().take(not_null).any(Value::is_null) {
            return Ok(Value::Null);
        }
        match function(arguments)? {
            Value::Number(number) if !number.is_finite() => Err(self.failure("has no finite result here")),
            result => Ok(result),
        }
    }

    fn failure(&self, what: &str) -> ScriptError {
        ScriptError::runtime(format!("`{}` {what}", self.name))
    }
}
