//! The parser's state, and the moves that its three parts share: statements, expressions and accessors.

use std::borrow::Cow;
use std::mem;

use rustc_hash::FxHashMap;

use super::lexer::{Keyword, Kind, Lexer, Token};
use super::{BlockId, Expr, ExprId, Scope, Slot, Tree};
use crate::error::{ScriptError, ScriptResult};
use crate::limits::{self, Limits};

/// Adds a script to `tree`, and what it declares at its top level to `scope`.
pub(crate) fn parse(source: &str, tree: &mut Tree, scope: &mut Scope, limits: &Limits) -> ScriptResult<BlockId> {
    limits::check_script(source, limits)?;
    let mut lexer = Lexer::new(source);
    let token = lexer.next_token()?;
    let mut parser = Parser {
        lexer,
        token,
        tree,
        scope,
        depth: 0,
        deepest: limits.script_nesting,
        in_loop: false,
        in_function: false,
        in_predicate: false,
        early_calls: FxHashMap::default(),
    };
    let script = parser.statements()?;
    match parser.token.kind {
        Kind::End => Ok(script),
        _ => Err(parser.error(format!("`{}` has nothing to belong to", parser.token.source))),
    }
}

pub(super) struct Parser<'s, 't> {
    lexer: Lexer<'s>,
    /// The next token, not yet taken.
    pub token: Token<'s>,
    pub tree: &'t mut Tree,
    pub scope: &'t mut Scope,
    depth: usize,
    deepest: usize,
    pub in_loop: bool,
    pub in_function: bool,
    pub in_predicate: bool,
    /// Calls, from the bodies of functions, of functions that may yet be declared.
    pub early_calls: FxHashMap<Box<str>, Vec<ExprId>>,
}

impl<'s> Parser<'s, '_> {
    pub fn take(&mut self) -> ScriptResult<Token<'s>> {
        Ok(mem::replace(&mut self.token, self.lexer.next_token()?))
    }

    /// Takes the next token if it is of this kind.
    pub fn accept(&mut self, kind: &Kind<'_>) -> ScriptResult<bool> {
        let found = self.token.kind == *kind;
        if found {
            self.take()?;
        }
        Ok(found)
    }

    pub fn accept_keyword(&mut self, keyword: Keyword) -> ScriptResult<bool> {
        self.accept(&Kind::Keyword(keyword))
    }

    pub fn require(&mut self, kind: &Kind<'_>, wanted: &str) -> ScriptResult<()> {
        if self.accept(kind)? { Ok(()) } else { Err(self.expected(wanted)) }
    }

    pub fn require_keyword(&mut self, keyword: Keyword) -> ScriptResult<()> {
        if self.accept_keyword(keyword)? { Ok(()) } else { Err(self.expected(&spelling(keyword))) }
    }

    /// Takes the keyword that ends what `opener` began.
    pub fn close(&mut self, keyword: Keyword, opener: &Token<'_>) -> ScriptResult<()> {
        if self.accept_keyword(keyword)? {
            return Ok(());
        }
        Err(self.expected(&format!("{} for the `{}` on line {}", spelling(keyword), opener.source, opener.at.line)))
    }

    /// Takes a name that is not a keyword.
    pub fn name(&mut self) -> ScriptResult<Cow<'s, str>> {
        let Kind::Name(name) = self.token.kind.clone() else {
            return Err(self.expected("a name"));
        };
        self.take()?;
        Ok(name)
    }

    /// Parses `(item, item)`, which may be empty.
    pub fn list<T>(&mut self, item: impl Fn(&mut Self) -> ScriptResult<T>) -> ScriptResult<Box<[T]>> {
        self.require(&Kind::Open, "`(`")?;
        let mut items = Vec::new();
        while !self.accept(&Kind::Close)? {
            if !items.is_empty() {
                self.require(&Kind::Comma, "`,` or `)`")?;
            }
            items.push(item(self)?);
        }
        Ok(items.into())
    }

    /// Parses one level further in. All recursion passes through here.
    pub fn nested<T>(&mut self, inner: impl FnOnce(&mut Self) -> ScriptResult<T>) -> ScriptResult<T> {
        if self.depth >= self.deepest {
            let refusal = limits::exceeded("script-nesting", self.deepest, "the script nests too deeply");
            return Err(ScriptError::from(refusal).at(self.token.at));
        }
        self.depth += 1;
        let parsed = limits::with_stack(|| inner(self));
        self.depth -= 1;
        parsed
    }

    /// Parses something whose declarations end with it.
    pub fn scoped<T>(&mut self, inner: impl FnOnce(&mut Self) -> ScriptResult<T>) -> ScriptResult<T> {
        let (variables, functions) = (self.scope.variables.mark(), self.scope.functions.mark());
        let parsed = inner(self);
        self.scope.variables.forget_since(variables);
        self.scope.functions.forget_since(functions);
        parsed
    }

    pub fn declare(&mut self, name: &str) -> Slot {
        let slot = self.tree.slots;
        self.tree.slots += 1;
        self.scope.variables.declare(name, slot);
        slot
    }

    pub fn add(&mut self, expr: Expr) -> ExprId {
        self.tree.exprs.push(expr);
        ExprId(self.tree.exprs.len() - 1)
    }

    /// Adds an expression that is made of others.
    pub fn add_operation(&mut self, expr: Expr) -> ExprId {
        const LEVELS_BETWEEN_STACK_CHECKS: usize = 4;
        let id = self.add(expr);
        if (self.depth + 1).is_multiple_of(LEVELS_BETWEEN_STACK_CHECKS) { self.add(Expr::Deep(id)) } else { id }
    }

    pub fn error(&self, message: impl Into<String>) -> ScriptError {
        ScriptError::syntax(message).at(self.token.at)
    }

    pub fn expected(&self, wanted: &str) -> ScriptError {
        let found = match self.token.kind {
            Kind::End => "the end of the script".into(),
            Kind::Text(_) => "a string".into(),
            Kind::Assign => "`=`; to compare, write `==`".into(),
            Kind::Keyword(_) => format!("the keyword `{}`", self.token.source),
            _ => format!("`{}`", self.token.source),
        };
        self.error(format!("expected {wanted}, found {found}"))
    }
}

fn spelling(keyword: Keyword) -> String {
    format!("`{keyword:?}`").to_lowercase()
}
