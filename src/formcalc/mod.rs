//! The FormCalc language.
//!
//! `syntax` turns a script into a tree, once. `machine` runs the tree against a form, with `operators` and
//! `builtins`, which know only values. `inspect` reads the tree without running it.

mod builtins;
mod inspect;
mod machine;
mod operators;
mod promote;
mod syntax;
#[cfg(test)]
mod tests;

pub(crate) use inspect::{Mention, Usage};

use crate::error::ScriptResult;
use crate::form::{Item, Model, Node};
use crate::limits::Limits;
use crate::value::Value;
use machine::Machine;
use syntax::{BlockId, Scope, Tree};

/// A compiled script, which any number of rows, records and threads can share.
#[derive(Debug)]
pub(crate) struct Program {
    tree: Tree,
    script: BlockId,
}

impl Program {
    pub(crate) fn compile(source: &str, limits: &Limits) -> ScriptResult<Program> {
        let mut tree = Tree::default();
        let script = syntax::parse(source, &mut tree, &mut Scope::default(), limits)?;
        Ok(Program { tree, script })
    }

    /// Whether the script has nothing to run, as when it is all comments.
    pub(crate) fn is_empty(&self) -> bool {
        self.tree[self.script].statements.is_empty()
    }

    /// The value of the script's last expression, with `this` as `$`.
    pub(crate) fn run(&self, model: &mut Model, this: Node) -> ScriptResult<Value> {
        Machine::new(&self.tree, &mut Vec::new(), model, this).run(self.script)
    }
}

/// Runs scripts one after another, each seeing the variables and functions of those before it.
#[derive(Debug, Default)]
pub(crate) struct Session {
    tree: Tree,
    scope: Scope,
    variables: Vec<Item>,
}

impl Session {
    pub(crate) fn run(&mut self, source: &str, model: &mut Model, this: Node) -> ScriptResult<Value> {
        // A script that does not compile declares nothing.
        let mut scope = self.scope.clone();
        let script = syntax::parse(source, &mut self.tree, &mut scope, model.host().limits())?;
        self.scope = scope;
        Machine::new(&self.tree, &mut self.variables, model, this).run(script)
    }
}
