//! SOM expressions, the paths by which scripts and bindings name nodes.

mod cursor;
mod parse;

use std::borrow::Cow;

pub(crate) use cursor::Cursor;
pub(crate) use parse::parse;

use crate::error::ScriptResult;
use crate::form::{Item, Model, Node};
use crate::options::Language;

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Step<'a> {
    pub(crate) axis: Axis,
    pub(crate) name: Cow<'a, str>,
    pub(crate) index: Index<'a>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Axis {
    /// `.name`
    Child,
    /// `.#name`
    Class,
    /// `..name`
    Descendant,
    /// `.*`
    AllChildren,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Index<'a> {
    /// None is written, so it follows the script's own place.
    Inferred,
    /// `[n]`
    At(usize),
    /// `[+n]` or `[-n]`
    Relative(isize),
    /// `[*]`
    All,
    /// `.[condition]` in FormCalc, or `.(condition)` in JavaScript.
    Where(Language, &'a str),
}

impl<'a> Step<'a> {
    pub(crate) fn new(axis: Axis, name: &'a str, index: Index<'a>) -> Step<'a> {
        Step { axis, name: Cow::Borrowed(name), index }
    }
}

impl Model {
    /// All that a path selects, as seen from `context`.
    pub(crate) fn resolve(&mut self, context: Node, path: &str) -> ScriptResult<Vec<Item>> {
        self.follow(context, &parse(path)?)
    }

    pub(crate) fn follow(&mut self, context: Node, steps: &[Step<'_>]) -> ScriptResult<Vec<Item>> {
        let Some((first, rest)) = steps.split_first() else { return Ok(Vec::new()) };
        let mut cursor = Cursor::start(self, context, first)?;
        for step in rest {
            cursor.step(self, step)?;
        }
        Ok(cursor.items)
    }

    /// What a free name in a script stands for: a node in scope, a property of `context`, or a shortcut like `$record`.
    pub(crate) fn lookup(&mut self, context: Node, name: &str) -> ScriptResult<Option<Item>> {
        Ok(Cursor::start(self, context, &Step::new(Axis::Child, name, Index::Inferred))?.items.pop())
    }
}
