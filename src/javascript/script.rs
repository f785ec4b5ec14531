//! A script's text, and its code once compiled.

use std::ffi::CString;
use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, OnceLock};

use rquickjs::{Ctx, Value};

use super::failure::{describe, frames, limit_behind};
use super::ffi::Bytecode;
use super::translate::{Habits, Mode, SourceMap, Translation, is_blank, translate, with_line_feeds};
use super::watch::Memory;
use crate::error::{Fault, Position, ScriptError, ScriptResult};
use crate::limits::Limits;

/// Compiled on first use, and then shared by every row, record and thread.
pub(crate) struct Script {
    source: Arc<str>,
    /// Whether its top-level variables outlive it.
    exports: bool,
    compiled: OnceLock<ScriptResult<Arc<Compiled>>>,
}

pub(super) struct Compiled {
    /// Serves as the file's name in stack traces.
    pub(super) id: u64,
    pub(super) bytecode: Bytecode,
    pub(super) habits: Habits,
    pub(super) exports: Vec<Box<str>>,
    pub(super) source: Arc<str>,
    map: SourceMap,
}

impl Script {
    pub(crate) fn new(source: &str) -> Script {
        Script { source: with_line_feeds(source).into(), exports: false, compiled: OnceLock::new() }
    }

    /// A script whose variables and functions stay on its `this`: a script object, or a line at the prompt.
    pub(crate) fn lasting(source: &str) -> Script {
        Script { exports: true, ..Script::new(source) }
    }

    /// Whether it holds nothing but comments.
    pub(crate) fn is_empty(&self) -> bool {
        is_blank(&self.source)
    }

    pub(super) fn source(&self) -> &str {
        &self.source
    }

    pub(super) fn compiled(&self, ctx: &Ctx, memory: &Memory, limits: &Limits) -> ScriptResult<Arc<Compiled>> {
        if let Some(known) = self.compiled.get() {
            return known.clone();
        }
        let compiled = memory.while_compiling(|| self.compile(ctx, limits));
        // The next record may have other limits, or more memory to spare.
        memory.check(limits)?;
        match compiled {
            Err(error) if error.kind() == Fault::Limit => Err(error),
            _ => self.compiled.get_or_init(|| compiled).clone(),
        }
    }

    fn compile(&self, ctx: &Ctx, limits: &Limits) -> ScriptResult<Arc<Compiled>> {
        static NEXT_ID: AtomicU64 = AtomicU64::new(1);
        let mode = if self.exports { Mode::Exporting } else { Mode::Private };
        let Translation { code, map, habits, regexes, exports } = translate(&self.source, mode, limits)?;
        let id = NEXT_ID.fetch_add(1, Ordering::Relaxed);
        let file = CString::new(format!("#{id}")).unwrap_or_default();
        match Bytecode::compile(ctx, code, &file) {
            Ok(bytecode) => Ok(Arc::new(Compiled { id, bytecode, habits, exports, source: self.source.clone(), map })),
            Err(_) => {
                let thrown = ctx.catch();
                Err(limit_behind(&thrown, limits).unwrap_or_else(|| self.syntax_error(&thrown, id, &map, regexes)))
            }
        }
    }

    fn syntax_error(&self, thrown: &Value, id: u64, map: &SourceMap, regexes: Vec<Range<usize>>) -> ScriptError {
        let message = describe(thrown).replace("SyntaxError: ", "");
        if let Some(frame) = frames(thrown).into_iter().find(|frame| frame.script == id) {
            return ScriptError::syntax(message).at(map.position(&self.source, frame.line, frame.column));
        }
        // QuickJS does not say where a bad regular expression stands.
        let ctx = thrown.ctx();
        let is_bad =
            |span: &Range<usize>| ctx.eval::<(), _>(&self.source[span.clone()]).map_err(|_| ctx.catch()).is_err();
        match regexes.into_iter().find(is_bad) {
            Some(span) => ScriptError::syntax(format!("this regular expression is not valid: {message}"))
                .at(Position::of(&self.source, span.start)),
            None => ScriptError::syntax(message),
        }
    }
}

impl Compiled {
    pub(super) fn position(&self, line: usize, column: usize) -> Position {
        self.map.position(&self.source, line, column)
    }
}
