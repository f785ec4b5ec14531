//! Changes to a script's text, and the way back from a place in the result.

use std::borrow::Cow;
use std::ops::Range;

use crate::error::Position;

/// An edit keeps the number of lines, so that only columns need mapping back.
pub(super) struct Edit {
    span: Range<usize>,
    text: Cow<'static, str>,
}

impl Edit {
    pub(super) fn new(span: Range<usize>, text: impl Into<Cow<'static, str>>) -> Edit {
        Edit { span, text: text.into() }
    }
}

/// What each edit did to the offsets after it.
#[derive(Debug, Default)]
pub(in crate::javascript) struct SourceMap(Vec<Shift>);

#[derive(Debug)]
struct Shift {
    at: u32,
    removed: u32,
    added: u32,
}

/// Edits at one place apply in the order given, insertions first.
pub(super) fn apply(source: &str, mut edits: Vec<Edit>) -> (String, SourceMap) {
    edits.sort_by_key(|edit| (edit.span.start, !edit.span.is_empty()));
    let mut code = String::with_capacity(source.len() + edits.iter().map(|edit| edit.text.len()).sum::<usize>());
    let mut shifts = Vec::with_capacity(edits.len());
    let mut copied = 0;
    for Edit { span, text } in edits {
        code.push_str(source.get(copied..span.start).unwrap_or_default());
        code.push_str(&text);
        copied = span.end;
        shifts.push(Shift { at: span.start as u32, removed: span.len() as u32, added: text.len() as u32 });
    }
    code.push_str(&source[copied..]);
    (code, SourceMap(shifts))
}

impl SourceMap {
    /// The place in `source` of a line and a column, in bytes, of the edited text.
    pub(in crate::javascript) fn position(&self, source: &str, line: usize, column: usize) -> Position {
        let mut lines = source.split_inclusive('\n');
        let start: usize = lines.by_ref().take(line.saturating_sub(1)).map(str::len).sum();
        let end = start + lines.next().map_or(0, |line| line.trim_end_matches('\n').len());
        let (mut offset, mut left) = (start, column.saturating_sub(1));
        for shift in &self.0[self.0.partition_point(|shift| (shift.at as usize) < start)..] {
            let unchanged = (shift.at as usize).saturating_sub(offset);
            if left < unchanged + shift.added as usize {
                left = left.min(unchanged);
                break;
            }
            left -= unchanged + shift.added as usize;
            offset = (shift.at + shift.removed) as usize;
        }
        Position::of(source, (offset + left).min(end))
    }
}
