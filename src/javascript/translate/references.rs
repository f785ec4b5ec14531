//! What a script asks of the form, found without running it.

use super::lexer::{Kind, token_at};
use super::names::{Role, Use};
use super::parser::Parser;
use super::{Mode, is_free};
use crate::error::ScriptResult;
use crate::limits::Limits;

/// A dotted path that starts with a free name or with the script's own `this`.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Reference {
    /// `["Row", "Total", "rawValue"]`, or `["this", "parent"]`.
    pub(crate) path: Vec<String>,
    /// Where it starts in the script, in bytes.
    pub(crate) offset: usize,
    /// Whether its last step is called.
    pub(crate) is_called: bool,
    /// The only argument of that call, where it is a plain string, as in `resolveNode("Row[0]")`.
    pub(crate) argument: Option<String>,
    /// Whether it is assigned to. A bare name then makes a global variable, which any script may read.
    pub(crate) is_assigned: bool,
    /// Whether the script is ready for it to be missing: it stands in a `try`, a `with` or a `typeof`.
    pub(crate) is_guarded: bool,
}

/// The references in the order written, and the names declared at the top level.
pub(in crate::javascript) fn references(source: &str, limits: &Limits) -> ScriptResult<(Vec<Reference>, Vec<String>)> {
    let mut parser = Parser::new(source, Mode::Private, limits);
    parser.script()?;
    let names = parser.names;
    let wanted = names.uses.iter().filter(|used| used.name == "this" || is_free(&names, used));
    let found = wanted.map(|used| reference(source, used, names.with_around(used.block).is_some())).collect();
    Ok((found, names.top_level().iter().map(|&name| name.into()).collect()))
}

fn reference(source: &str, used: &Use, in_with: bool) -> Reference {
    let tokens = |from| std::iter::successors(Some(token_at(source, from)), |last| Some(token_at(source, last.end())));
    let steps = tokens(used.start).take_while(|token| token.start < used.path_end);
    let after: Vec<_> = tokens(used.path_end).take(3).collect();
    let argument = match after.as_slice() {
        [open, text, close] if open.text == "(" && text.kind == Kind::Text && close.text == ")" => {
            Some(&text.text[1..text.text.len() - 1]).filter(|text| !text.contains('\\')).map(String::from)
        }
        _ => None,
    };
    let next = after.first().map_or("", |token| token.text);
    Reference {
        path: steps.filter(|token| token.kind == Kind::Word).map(|token| token.text.into()).collect(),
        offset: used.start,
        is_called: next == "(",
        argument,
        is_assigned: matches!(next, "=" | "in" | "of"),
        is_guarded: used.in_try || in_with || used.role == Role::Probed,
    }
}
