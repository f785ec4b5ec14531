//! What can be known of a script without running it.

use rustc_hash::FxHashSet;

use super::builtins::{self, Intrinsic};
use super::syntax::{Accessor, Axis, Call, Callee, Expr, Pick, Start, Statement, Step, Tree};
use super::{Program, promote};
use crate::error::{Position, ScriptError, ScriptResult};
use crate::suggest::did_you_mean;

/// An accessor that is looked up from the script's container.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Mention {
    /// A SOM expression, up to any method. A computed index or a predicate is given as `[*]`.
    pub path: String,
    pub usage: Usage,
    pub at: Position,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum Usage {
    Read,
    Assign,
    /// Given to `Exists` or `HasValue`, so it need not find anything.
    Test,
    /// The method of this name is called on it.
    Call(String),
}

impl Program {
    /// What fails whenever it is reached, such as a call of an unknown function, in the order of the text.
    ///
    /// `is_method` says whether the script's container has a method of some name, which a script may call bare.
    pub(crate) fn faults(&self, is_method: impl Fn(&str) -> bool) -> Vec<ScriptError> {
        let fault = |expr: &Expr| match expr {
            Expr::Failure(error) => Some(error.clone()),
            Expr::Call(call) => match call.callee {
                Callee::Unknown => (!is_method(&call.name)).then(|| call.unknown(&self.tree).at(call.at)),
                _ => call.check_count(&self.tree).err().map(|error| error.at(call.at)),
            },
            _ => None,
        };
        let mut faults: Vec<_> = self.tree.exprs.iter().filter_map(fault).collect();
        faults.sort_by_key(|fault| fault.position().map(|at| (at.line, at.column)));
        faults
    }

    /// The accessors of the script, in the order of the text.
    pub(crate) fn mentions(&self) -> Vec<Mention> {
        let tests =
            self.calls().filter(|call| matches!(call.intrinsic(), Some(Intrinsic::Exists | Intrinsic::HasValue)));
        let tested: FxHashSet<_> = tests.flat_map(|call| &call.arguments).map(|id| id.0).collect();
        let read = self.tree.exprs.iter().enumerate().filter_map(|(id, expr)| match expr {
            Expr::Accessor(accessor) => Some((accessor, if tested.contains(&id) { Usage::Test } else { Usage::Read })),
            _ => None,
        });
        let statements = self.tree.blocks.iter().flat_map(|block| &block.statements);
        let assigned = statements.filter_map(|statement| match statement {
            Statement::Assign(accessor, _) => Some((accessor, Usage::Assign)),
            _ => None,
        });
        let mut mentions: Vec<_> = read
            .chain(assigned)
            .filter(|(accessor, _)| matches!(accessor.start, Start::Form) && !accessor.in_predicate)
            .map(|(accessor, usage)| self.mention(accessor, usage))
            .collect();
        mentions.sort_by_key(|mention| (mention.at.line, mention.at.column));
        mentions
    }

    fn calls(&self) -> impl Iterator<Item = &Call> {
        self.tree.exprs.iter().filter_map(|expr| match expr {
            Expr::Call(call) => Some(&**call),
            _ => None,
        })
    }

    fn mention(&self, accessor: &Accessor, usage: Usage) -> Mention {
        let path = spell(accessor.steps.iter().take_while(|step| !step.is_method()), &self.tree);
        let usage = match accessor.steps.iter().find(|step| step.is_method()) {
            Some(method) if usage != Usage::Test => Usage::Call(method.name.to_string()),
            _ => usage,
        };
        Mention { path, usage, at: accessor.at }
    }
}

fn spell<'t>(steps: impl Iterator<Item = &'t Step>, tree: &Tree) -> String {
    let mut path = String::new();
    for step in steps {
        path += match (step.axis, path.is_empty()) {
            (Axis::Child, true) => "",
            (Axis::Child, false) => ".",
            (Axis::Class, true) => "#",
            (Axis::Class, false) => ".#",
            (Axis::Descendant, _) => "..",
            (Axis::AllChildren, _) => ".*",
        };
        path += &step.name.replace('.', "\\.");
        path += &match step.pick {
            Pick::Inferred | Pick::Method(_) => None,
            Pick::At(index) | Pick::Relative(index) => Some(spell_index(&tree[index], tree).unwrap_or("*".into())),
            Pick::All | Pick::Where(_) | Pick::WhereJavaScript(_) => Some("*".into()),
        }
        .map_or(String::new(), |index| format!("[{index}]"));
    }
    path
}

/// An index such as `2` or `-1`, unless it is computed.
fn spell_index(index: &Expr, tree: &Tree) -> Option<String> {
    let (sign, size) = match index {
        Expr::Deep(inner) => return spell_index(&tree[*inner], tree),
        Expr::Unary(operator, size) => (operator.sign()?, &tree[*size]),
        size => ("", size),
    };
    let Expr::Literal(size) = size else { return None };
    Some(format!("{sign}{}", promote::number(size) as u32))
}

impl Call {
    pub(super) fn check_count(&self, tree: &Tree) -> ScriptResult<()> {
        let allowed = match self.callee {
            Callee::Builtin(builtin) => builtin.arity(),
            Callee::Declared(id) => tree[id].parameters..=tree[id].parameters,
            Callee::Unknown => return Ok(()),
        };
        let given = self.arguments.len();
        if allowed.contains(&given) {
            return Ok(());
        }
        let wanted = match allowed.into_inner() {
            (0, 0) => "no arguments".into(),
            (1, 1) => "1 argument".into(),
            (least, usize::MAX) => format!("{least} or more arguments"),
            (least, most) if least == most => format!("{least} arguments"),
            (least, most) => format!("{least} to {most} arguments"),
        };
        Err(ScriptError::runtime(match self.callee {
            Callee::Builtin(builtin) => {
                format!("`{}` takes {wanted}, not {given}; {}", builtin.signature(), builtin.hint())
            }
            _ => format!("`{}` takes {wanted}, not {given}", self.name),
        }))
    }

    pub(super) fn unknown(&self, tree: &Tree) -> ScriptError {
        let declared = || tree.functions.iter().map(|function| &*function.name);
        let hint = if declared().any(|name| name == &*self.name) {
            "; a function is known only from its declaration to the end of that block".into()
        } else {
            did_you_mean(&self.name, declared().chain(builtins::all().map(|builtin| builtin.name)))
        };
        ScriptError::runtime(format!("unknown function `{}`{hint}", self.name))
    }
}
