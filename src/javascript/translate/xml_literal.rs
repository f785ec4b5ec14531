//! E4X's XML literals, such as `<p>{name}</p>`, which become a call with the markup and the values in turn.

use super::edits::Edit;
use super::parser::{Parsed, Parser};
use crate::error::{Position, ScriptError};

impl Parser<'_> {
    pub(super) fn xml_literal(&mut self) -> Parsed {
        let start = self.token.start;
        let unclosed = |source| ScriptError::syntax("this XML is never closed").at(Position::of(source, start));
        let (mut at, mut piece_start, mut open_elements) = (start, start, 0);
        let mut tag_start = None;
        loop {
            let rest = &self.source.as_bytes()[at..];
            let opaque_until: Option<&[u8]> = match rest {
                [] => return Err(unclosed(self.source)),
                [b'<', b'!', b'-', b'-', ..] => Some(b"-->"),
                [b'<', b'!', ..] => Some(b"]]>"),
                [b'<', b'?', ..] => Some(b"?>"),
                [b'"' | b'\'', ..] if tag_start.is_some() => Some(&rest[..1]),
                _ => None,
            };
            if let Some(end) = opaque_until {
                at += 1 + memchr::memmem::find(&rest[1..], end).ok_or_else(|| unclosed(self.source))? + end.len();
            } else if rest[0] == b'{' {
                self.markup(start, piece_start..at, ",(");
                piece_start = self.embedded_expression(at + 1)? - 1;
                at = piece_start + 1;
            } else {
                match (rest[0], tag_start) {
                    (b'<', _) => tag_start = Some(at),
                    (b'>', Some(tag)) => {
                        let tag = &self.source[tag..at];
                        open_elements += if tag.starts_with("</") { -1 } else { i32::from(!tag.ends_with('/')) };
                        tag_start = None;
                    }
                    _ => {}
                }
                at += 1;
            }
            if open_elements <= 0 && tag_start.is_none() {
                self.markup(start, piece_start..at, ")");
                self.resume_at(at);
                return Ok(());
            }
        }
    }

    /// Quotes one run of markup, and drops the braces on either side of it.
    fn markup(&mut self, literal_start: usize, span: std::ops::Range<usize>, after: &str) {
        let is_first = span.start == literal_start;
        let text = &self.source[span.start + usize::from(!is_first)..span.end];
        let before = if is_first { "$$h.xml(" } else { ")," };
        let lines = "\n".repeat(text.matches('\n').count());
        let quoted = serde_json::Value::from(text);
        let end = span.end + usize::from(after != ")");
        self.edits.push(Edit::new(span.start..end, format!("{before}{quoted}{lines}{after}")));
    }
}
