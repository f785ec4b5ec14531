//! From a place in a script or a picture back to a place in the form's file.

use crate::error::{Error, Position};
use crate::form::Blueprint;
use crate::template::Element;
use crate::xml::{Scanner, TokenKind};

/// Where a character of an element's text stands, or with none the element. A PDF has no lines to point at.
pub(crate) fn in_file(blueprint: &Blueprint, element: Element<'_>, at: Option<Position>) -> Option<Position> {
    let packet = blueprint.package.packet("template").filter(|_| !blueprint.package.is_pdf())?;
    // What comes from a fragment has an offset into another file.
    let written = packet.text.get(element.offset()..)?;
    let tag = Scanner::new(written).next().filter(|tag| tag.local_name() == element.class().tag())?;
    let content = written.get(tag.end()..).filter(|_| tag.kind != TokenKind::Empty);
    let within = at.zip(content).and_then(|(at, content)| Some(tag.end() + offset_in(content, at)?));
    let place = Position::of(&packet.text, element.offset() + within.unwrap_or(0));
    packet.locate(Error::malformed("").at(place)).position()
}

/// The byte of XML `content` at which its text reaches `wanted`.
fn offset_in(content: &str, wanted: Position) -> Option<usize> {
    let (mut rest, mut at, mut is_cdata) = (content, Position::new(1, 1), false);
    loop {
        if let Some(after) = rest.strip_prefix(if is_cdata { "]]>" } else { "<![CDATA[" }) {
            (rest, is_cdata) = (after, !is_cdata);
            continue;
        } else if !is_cdata && rest.starts_with("<!--") {
            rest = rest.split_once("-->")?.1;
            continue;
        } else if (at.line, at.column) >= (wanted.line, wanted.column) {
            return Some(content.len() - rest.len());
        }
        let length = match rest.chars().next()? {
            '<' if !is_cdata => return None,
            '&' if !is_cdata => rest.find(';')? + 1,
            '\r' if rest.starts_with("\r\n") => 2,
            other => other.len_utf8(),
        };
        let ends_line = matches!(&rest[..length], "\n" | "\r" | "\r\n" | "&#xA;" | "&#xa;" | "&#10;");
        at = if ends_line { Position::new(at.line + 1, 1) } else { Position::new(at.line, at.column + 1) };
        rest = &rest[length..];
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn counts_an_entity_as_one_character_and_markup_as_none() {
        let content = "a &lt; b&#xA;<!-- c --><![CDATA[d & e]]>\r\nf</script>";
        let from = |line, column| offset_in(content, Position::new(line, column)).map(|at| &content[at..=at]);
        assert_eq!([from(1, 5), from(2, 1), from(2, 5), from(3, 1)], ["b", "d", "e", "f"].map(Some));
        assert_eq!(from(4, 1), None);
    }
}
