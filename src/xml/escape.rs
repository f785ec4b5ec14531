//! Keeping text as text inside XML.

use super::scan::{Scanner, TokenKind};
use crate::error::Position;

/// Appends `text` as the content of an element. A character that XML forbids becomes U+FFFD.
pub(crate) fn push_text(out: &mut String, text: &str) {
    push_escaped(out, text, false);
}

/// Appends `text` as the value of an attribute, for use between double quotes.
pub(crate) fn push_attribute(out: &mut String, text: &str) {
    push_escaped(out, text, true);
}

fn push_escaped(out: &mut String, text: &str, in_attribute: bool) {
    let mut written = 0;
    for (at, letter) in text.char_indices() {
        let escaped = match letter {
            '&' => "&amp;",
            '<' => "&lt;",
            '>' => "&gt;",
            '\r' => "&#xD;",
            '"' if in_attribute => "&quot;",
            '\n' if in_attribute => "&#xA;",
            '\t' if in_attribute => "&#x9;",
            '\n' | '\t' => continue,
            '\0'..' ' | '\u{FFFE}' | '\u{FFFF}' => "\u{FFFD}",
            _ => continue,
        };
        out.push_str(&text[written..at]);
        out.push_str(escaped);
        written = at + letter.len_utf8();
    }
    out.push_str(&text[written..]);
}

/// Escapes each `&` that starts no reference, and gives the place of the first. `None` when there is none.
pub(crate) fn repair_ampersands(text: &str) -> Option<(String, Position)> {
    let strays = |part: &str, start: usize| -> Vec<usize> {
        let ampersands = memchr::memchr_iter(b'&', part.as_bytes());
        ampersands.filter(|at| !starts_reference(&part.as_bytes()[at + 1..])).map(|at| start + at).collect()
    };
    if strays(text, 0).is_empty() {
        return None;
    }
    let places: Vec<usize> = Scanner::new(text)
        .filter(|token| matches!(token.kind, TokenKind::Text | TokenKind::Start | TokenKind::Empty))
        .flat_map(|token| strays(token.text, token.start))
        .collect();
    let first = Position::of(text, *places.first()?);
    let mut repaired = String::with_capacity(text.len() + 4 * places.len());
    let mut written = 0;
    for at in places {
        repaired.push_str(&text[written..at]);
        repaired.push_str("&amp;");
        written = at + 1;
    }
    repaired.push_str(&text[written..]);
    Some((repaired, first))
}

fn starts_reference(rest: &[u8]) -> bool {
    let Some(end) = rest.iter().take(16).position(|&byte| byte == b';') else { return false };
    match &rest[..end] {
        b"amp" | b"lt" | b"gt" | b"quot" | b"apos" => true,
        [b'#', b'x', digits @ ..] => !digits.is_empty() && digits.iter().all(u8::is_ascii_hexdigit),
        [b'#', digits @ ..] => !digits.is_empty() && digits.iter().all(u8::is_ascii_digit),
        _ => false,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_text_comes_back_from_a_parser() {
        let text = "a<b>&\"c\"\r\n\t]]>\u{1}";
        let mut xml = String::from("<a b=\"");
        push_attribute(&mut xml, text);
        xml.push_str("\">");
        push_text(&mut xml, text);
        xml.push_str("</a>");
        let document = roxmltree::Document::parse(&xml).unwrap();
        let expected = text.replace('\u{1}', "\u{FFFD}");
        assert_eq!(document.root_element().text(), Some(&*expected));
        assert_eq!(document.root_element().attribute("b"), Some(&*expected));
    }

    #[test]
    fn only_stray_ampersands_are_repaired() {
        assert_eq!(repair_ampersands("<a>&amp;&#65;&#x41;<![CDATA[ & ]]><!-- & --></a>"), None);
        let (text, first) = repair_ampersands("<a>\n<b c='R&D'>A & B&co;&lt;</b></a>").unwrap();
        assert_eq!(text, "<a>\n<b c='R&amp;D'>A &amp; B&amp;co;&lt;</b></a>");
        assert_eq!(first, Position::new(2, 8));
    }
}
