//! Rewrites a form's script into a function that QuickJS runs as Acrobat's engine would.
//!
//! The script's own variables stay plain locals. The rewritten code uses these names:
//!
//! | Name | Holds |
//! |---|---|
//! | `$$s` | The scope, of which each free name becomes a member. |
//! | `$$h` | The helpers. |
//! | `$$r`, `$$u` | The result so far, and whether an `if` or a `switch` has come after it. |
//! | `$$t`, `$$top` | `this` in the current function, and in the script. |
//! | `$$n` | Passes through loops. |

mod edits;
mod expression;
mod lexer;
mod names;
mod parser;
mod references;
mod statement;
mod xml_literal;

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use rustc_hash::FxHashSet;

pub(super) use edits::SourceMap;
pub(crate) use references::Reference;
pub(super) use references::references;

use crate::error::ScriptResult;
use crate::limits::{Limits, exceeded};
use edits::Edit;
use names::{Names, Role, Use};
use parser::Parser;

#[derive(Clone, Copy)]
pub(super) enum Mode<'a> {
    /// The script's variables end with it.
    Private,
    /// Its top-level variables become members of its `this`.
    Exporting,
    /// Code for `eval`, which sees these variables, given with spaces between them.
    Eval { variables: &'a str },
}

/// The old engine's extras that a script mentions. They slow other scripts down, so they are set up on demand.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Habits {
    /// `RegExp.$1` and its kin.
    pub(super) last_match: bool,
    /// `toSource` and its kin.
    pub(super) old_methods: bool,
}

pub(super) struct Translation {
    pub(super) code: String,
    pub(super) map: SourceMap,
    pub(super) habits: Habits,
    /// Where the regular expressions stand in the source.
    pub(super) regexes: Vec<Range<usize>>,
    /// The top-level variables that outlive the script.
    pub(super) exports: Vec<Box<str>>,
}

/// Makes every line end in a line feed, as `translate` needs, and moves no offset.
pub(super) fn with_line_feeds(source: &str) -> Cow<'_, str> {
    if !source.contains('\r') {
        return source.into();
    }
    source.split("\r\n").map(|part| part.replace('\r', "\n")).collect::<Vec<_>>().join("\r\n").into()
}

pub(super) fn is_blank(source: &str) -> bool {
    lexer::token_at(source, 0).kind == lexer::Kind::End
}

pub(super) fn translate(source: &str, mode: Mode, limits: &Limits) -> ScriptResult<Translation> {
    let mut parser = Parser::new(source, mode, limits);
    parser.script()?;
    let Parser { names, edits: mut body, habits, regexes, .. } = parser;
    let outer = if let Mode::Eval { variables } = mode { variables } else { "" };
    let outer_names: FxHashSet<_> = outer.split(' ').collect();
    let is_outer = |name: &str| outer_names.contains(name);
    reach_free_names(&names, names.uses.iter().filter(|used| is_free(&names, used) && !is_outer(used.name)), &mut body);
    show_variables_to_evals(&names, outer, limits, &mut body)?;

    let mut exports = if matches!(mode, Mode::Private) { Vec::new() } else { names.top_level().to_vec() };
    exports.retain(|name| !is_outer(name) && !name.starts_with("$$"));
    let export = match exports.as_slice() {
        [] => String::new(),
        names => format!("var $$k=$$h.keep($$s,{});", accessors(names.iter().copied(), "")),
    };
    let (before, after) = match mode {
        Mode::Eval { .. } => (format!("var $$k=$$h.tick();{export}"), ""),
        _ => (
            format!("(function($$s,$$h){{var $$t=this,$$top=this,$$n=0,$$r,$$u;{export}"),
            "\n;return $$u?$$h.leftOver($$r):$$r})",
        ),
    };
    body.insert(0, Edit::new(0..0, before));
    let (code, map) = edits::apply(source, body);
    Ok(Translation { code: code + after, map, habits, regexes, exports: exports.into_iter().map(Box::from).collect() })
}

/// Whether the form has a say in what the name means. A field called `Date` cannot be called, so it does not
/// hide `new Date()`.
fn is_free<'a>(names: &Names<'a>, used: &Use<'a>) -> bool {
    const ALWAYS: [&str; 6] = ["this", "undefined", "NaN", "Infinity", "arguments", "eval"];
    const CALLED: [&str; 10] =
        ["Array", "Boolean", "Date", "Error", "Number", "Object", "RegExp", "String", "isNaN", "parseInt"];
    let is_builtin = ALWAYS.contains(&used.name) || (used.role == Role::Callee && CALLED.contains(&used.name));
    // A function's text, which `eval` may be given, holds our own names.
    let is_ours = matches!(used.name, "$$s" | "$$h" | "$$n" | "$$top");
    !is_builtin && !is_ours && !names.is_declared(used)
}

fn reach_free_names<'a>(names: &Names<'a>, free: impl Iterator<Item = &'a Use<'a>>, edits: &mut Vec<Edit>) {
    let mut behind_with: BTreeMap<usize, BTreeSet<&str>> = BTreeMap::new();
    for &Use { name, start, role, block, .. } in free {
        match (names.with_around(block), role) {
            (Some(with), _) => drop(behind_with.entry(with).or_default().insert(name)),
            (_, Role::Probed) => edits.push(Edit::new(start..start + name.len(), format!("$$h.probe($$s,'{name}')"))),
            (_, Role::Shorthand) => edits.push(Edit::new(start..start, format!("{name}:$$s."))),
            _ => edits.push(Edit::new(start..start, "$$s.")),
        }
    }
    // The object of a script's own `with` comes before the form, so the form's names go in one around it.
    for (with, free) in behind_with {
        edits.push(Edit::new(with..with, format!("with({})", accessors(free.into_iter(), "$$s."))));
    }
}

/// Code given to `eval` is translated when it runs, and must know which names are variables there.
fn show_variables_to_evals(names: &Names, outer: &str, limits: &Limits, edits: &mut Vec<Edit>) -> ScriptResult<()> {
    let mut bytes = 0;
    for &(block, bracket) in &names.evals {
        let variables = names.visible_in(block).chain([outer]).collect::<Vec<_>>().join(" ");
        bytes += variables.len();
        if bytes > limits.string_bytes {
            return Err(exceeded("string-bytes", limits.string_bytes, "the script has too many calls of `eval`").into());
        }
        edits.push(Edit::new(bracket..bracket + 1, format!("($$h.translate('{variables}',")));
    }
    Ok(())
}

/// An object literal whose members read and write the names, each after `prefix`.
fn accessors<'a>(names: impl Iterator<Item = &'a str>, prefix: &str) -> String {
    let pair = |name| format!("get {name}(){{return {prefix}{name}}},set {name}($$v){{{prefix}{name}=$$v}},");
    format!("{{{}}}", names.map(pair).collect::<String>())
}
