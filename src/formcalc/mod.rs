//! The FormCalc language.
//!
//! `syntax` turns a script into a tree, once. `machine` runs the tree against a form, with `operators` and
//! `builtins`, which know only values. `inspect` reads the tree without running it.

mod builtins;
mod inspect;
mod operators;
mod promote;
mod syntax;

pub(crate) use inspect::{Mention, Usage};

use crate::error::ScriptResult;
use crate::limits::Limits;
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
}
