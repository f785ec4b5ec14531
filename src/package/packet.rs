//! One packet of an XDP, and the way back from its text to a place that the user can find.

use std::borrow::Cow;
use std::ops::Range;

use crate::error::{Error, Position, Result};
use crate::limits::Limits;
use crate::xml::{self, Token, TokenKind};

/// A child of the XDP wrapper, such as `template` or `datasets`.
#[derive(Debug, Clone)]
pub(crate) struct Packet {
    /// The element's local name.
    pub(crate) name: String,
    /// The element. It declares every namespace that it uses.
    pub(crate) text: String,
    origin: Origin,
    /// Where the element stands in the whole XDP.
    pub(super) span: Range<usize>,
    /// The part of `text` that holds declarations taken from the wrapper.
    inherited: Range<usize>,
}

/// Where a packet came from.
#[derive(Debug, Clone, Copy)]
pub(super) enum Origin {
    /// It starts at this place in a text file.
    File(Position),
    Pdf,
}

impl Origin {
    pub(super) fn locate(self, packet: &str, error: &Error) -> Error {
        let within = |place: String| Error::new(error.kind(), format!("{place}: {}", error.message()));
        match (self, error.position()) {
            (Origin::File(_), None) => error.clone(),
            (Origin::File(start), Some(at)) => {
                let column = if at.line == 1 { start.column.saturating_add(at.column) - 1 } else { at.column };
                error.clone().at(Position::new(start.line.saturating_add(at.line) - 1, column))
            }
            (Origin::Pdf, None) => within(format!("in the {packet} packet")),
            (Origin::Pdf, Some(at)) => within(format!("in the {packet} packet, {at}")),
        }
    }
}

impl Packet {
    /// The element of `xdp` that runs from `start` to `end`, inside a wrapper that declares `namespaces`.
    pub(super) fn new(xdp: &str, start: &Token, end: usize, namespaces: &[(&str, &str)], origin: Origin) -> Packet {
        let element = &xdp[start.start..end];
        let is_needed = |attribute: &str| {
            let is_used = |prefix| memchr::memmem::find(element.as_bytes(), format!("{prefix}:").as_bytes()).is_some();
            start.attributes().all(|(own, _)| own != attribute) && attribute.strip_prefix("xmlns:").is_none_or(is_used)
        };
        let needed = namespaces.iter().filter(|(attribute, _)| is_needed(attribute));
        let declarations: String = needed.map(|(name, uri)| format!(" {name}=\"{}\"", uri.replace('"', ""))).collect();
        let at = start.text.len() - if start.kind == TokenKind::Empty { 2 } else { 1 };
        Packet {
            name: start.local_name().to_owned(),
            text: [&element[..at], &declarations, &element[at..]].concat(),
            origin,
            span: start.start..end,
            inherited: at..at + declarations.len(),
        }
    }

    pub(crate) fn parse(&self, limits: &Limits) -> Result<roxmltree::Document<'_>> {
        xml::parse(&self.text, limits).map_err(|error| self.locate(error))
    }

    /// Turns an error about `text` into one about the user's file.
    pub(crate) fn locate(&self, mut error: Error) -> Error {
        let after_inherited = Position::of(&self.text, self.inherited.end);
        if let Some(at) = error.position()
            && at.line == after_inherited.line
            && at.column >= after_inherited.column
        {
            let added = self.text[self.inherited.clone()].chars().count() as u32;
            error = error.at(Position::new(at.line, at.column.saturating_sub(added).max(1)));
        }
        self.origin.locate(&self.name, &error)
    }

    /// The element without the declarations that it took from the wrapper.
    pub(crate) fn as_written(&self) -> Cow<'_, str> {
        if self.inherited.is_empty() {
            return Cow::Borrowed(&self.text);
        }
        Cow::Owned([&self.text[..self.inherited.start], &self.text[self.inherited.end..]].concat())
    }

    /// Reads each stray `&` as text. Gives the warning, if there was one.
    pub(super) fn repair_ampersands(&mut self) -> Option<String> {
        let (repaired, first) = xml::repair_ampersands(&self.text)?;
        let warning = self.locate(Error::malformed("a stray `&` was read as text").at(first)).to_string();
        if repaired.get(..self.inherited.end) != self.text.get(..self.inherited.end) {
            self.inherited = 0..0;
        }
        self.text = repaired;
        Some(warning)
    }
}
