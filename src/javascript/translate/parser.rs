//! The state of the one pass over a script, and its steps from token to token.

use std::borrow::Cow;
use std::ops::Range;

use super::edits::Edit;
use super::lexer::{Kind, Token, is_reserved, token_at};
use super::names::Names;
use super::{Habits, Mode};
use crate::error::{Position, ScriptError, ScriptResult};
use crate::limits::{Limits, exceeded, with_stack};

pub(super) type Parsed<T = ()> = ScriptResult<T>;

/// Builds no tree and knows no precedence: it only finds what to rewrite. QuickJS judges the rest.
pub(super) struct Parser<'a> {
    pub(super) source: &'a str,
    pub(super) token: Token<'a>,
    /// Where the token before this one ends.
    pub(super) previous_end: usize,
    pub(super) edits: Vec<Edit>,
    pub(super) names: Names<'a>,
    pub(super) habits: Habits,
    pub(super) regexes: Vec<Range<usize>>,
    pub(super) within: Within,
    /// Whether the function being read needs its `this`.
    pub(super) uses_this: bool,
    depth: usize,
    limits: &'a Limits,
}

/// What surrounds the code being read.
#[derive(Clone, Copy)]
pub(super) struct Within {
    /// An expression statement here may be the script's result.
    pub(super) result: bool,
    /// A function with a `this` of its own.
    pub(super) function: bool,
    /// A `try` block.
    pub(super) attempt: bool,
}

impl<'a> Parser<'a> {
    pub(super) fn new(source: &'a str, mode: Mode<'a>, limits: &'a Limits) -> Self {
        Parser {
            source,
            token: token_at(source, 0),
            previous_end: 0,
            edits: Vec::new(),
            names: Names::new(),
            habits: Habits::default(),
            regexes: Vec::new(),
            within: Within { result: !matches!(mode, Mode::Eval { .. }), function: false, attempt: false },
            uses_this: false,
            depth: 0,
            limits,
        }
    }

    pub(super) fn advance(&mut self) -> Token<'a> {
        let token = self.token;
        self.resume_at(token.end());
        token
    }

    /// Goes on after a literal that was read without tokens.
    pub(super) fn resume_at(&mut self, offset: usize) {
        self.previous_end = offset;
        self.token = token_at(self.source, offset);
    }

    pub(super) fn peek(&self) -> Token<'a> {
        token_at(self.source, self.token.end())
    }

    pub(super) fn is(&self, text: &str) -> bool {
        self.token.text == text
    }

    pub(super) fn is_name(&self) -> bool {
        self.token.kind == Kind::Word && !is_reserved(self.token.text)
    }

    pub(super) fn eat(&mut self, text: &str) -> bool {
        let found = self.is(text);
        if found {
            self.advance();
        }
        found
    }

    pub(super) fn expect(&mut self, text: &str) -> Parsed<Token<'a>> {
        if self.is(text) { Ok(self.advance()) } else { Err(self.expected(&format!("`{text}`"))) }
    }

    pub(super) fn expected(&self, what: &str) -> ScriptError {
        let message = match self.token.kind {
            Kind::Broken(why) => why.into(),
            Kind::End => format!("expected {what}, but the script ends"),
            Kind::Text => format!("expected {what}, found a string"),
            _ => format!("expected {what}, found `{}`", &self.token.text[..self.token.text.floor_char_boundary(40)]),
        };
        self.place(ScriptError::syntax(message))
    }

    pub(super) fn place(&self, error: ScriptError) -> ScriptError {
        error.at(Position::of(self.source, self.token.start))
    }

    pub(super) fn check_size(&self) -> Parsed {
        const BYTES_FOR_EACH: usize = 192;
        if (self.edits.len() + self.names.len()) * BYTES_FOR_EACH > self.limits.memory_bytes {
            return Err(exceeded("memory-bytes", self.limits.memory_bytes, "the script is too long").into());
        }
        Ok(())
    }

    pub(super) fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.depth >= self.limits.script_nesting {
            return Err(self
                .place(exceeded("script-nesting", self.limits.script_nesting, "the script nests too deeply").into()));
        }
        self.depth += 1;
        let read = with_stack(|| read(self));
        self.depth -= 1;
        read
    }

    pub(super) fn inside<T>(&mut self, within: Within, read: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let outer = std::mem::replace(&mut self.within, within);
        let read = read(self);
        self.within = outer;
        read
    }

    pub(super) fn insert(&mut self, at: usize, text: impl Into<Cow<'static, str>>) {
        self.edits.push(Edit::new(at..at, text));
    }

    pub(super) fn replace(&mut self, token: Token, text: impl Into<Cow<'static, str>>) {
        self.edits.push(Edit::new(token.start..token.end(), text));
    }
}
