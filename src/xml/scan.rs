//! Cutting XML into tags and text as written, for work that needs no tree or must keep the spelling.

use memchr::{memchr, memchr3, memmem};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum TokenKind {
    Start,
    /// A tag that closes itself.
    Empty,
    End,
    Text,
    Cdata,
    Comment,
    Instruction,
    /// `<!DOCTYPE`, or a declaration inside it.
    Declaration,
    /// Markup that the text ends in the middle of.
    CutOff,
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Token<'a> {
    pub(crate) kind: TokenKind,
    pub(crate) text: &'a str,
    pub(crate) start: usize,
}

impl<'a> Token<'a> {
    pub(crate) fn end(&self) -> usize {
        self.start + self.text.len()
    }

    /// The name of a tag, with its prefix.
    pub(crate) fn name(&self) -> &'a str {
        self.split_name().0
    }

    pub(crate) fn local_name(&self) -> &'a str {
        let name = self.name();
        name.split_once(':').map_or(name, |(_, local)| local)
    }

    /// The names and values of a tag's attributes, with references left as written.
    pub(crate) fn attributes(&self) -> impl Iterator<Item = (&'a str, &'a str)> + use<'a> {
        let mut rest = self.split_name().1;
        std::iter::from_fn(move || {
            let (name, after) = rest.split_once('=')?;
            let mut letters = after.trim_ascii_start().chars();
            let quote = letters.next()?;
            let (value, after) = letters.as_str().split_once(quote)?;
            rest = after;
            Some((name.trim_ascii(), value))
        })
    }

    fn split_name(&self) -> (&'a str, &'a str) {
        let inside = self.text.strip_prefix("</").or(self.text.strip_prefix('<')).unwrap_or(self.text);
        inside.split_at(inside.bytes().position(|byte| byte <= b' ' || byte == b'/' || byte == b'>').unwrap_or(0))
    }
}

/// The tokens of a text. It checks nothing, so it gets through XML that a parser refuses.
#[derive(Debug, Clone)]
pub(crate) struct Scanner<'a> {
    text: &'a str,
    at: usize,
}

impl<'a> Scanner<'a> {
    pub(crate) fn new(text: &'a str) -> Self {
        Scanner { text, at: 0 }
    }

    /// Moves past the end of the element that `start`, the last token read, opens. `None` when it never ends.
    ///
    /// Only tags of the same name are looked at, which is many times faster than reading every token.
    pub(crate) fn skip_element(&mut self, start: &Token<'a>) -> Option<usize> {
        let name = start.name();
        let mut depth = usize::from(start.kind == TokenKind::Start);
        let patterns = [format!("<{name}"), format!("</{name}"), "<!".into(), "<?".into()];
        let finders = patterns.each_ref().map(memmem::Finder::new);
        let bytes = self.text.as_bytes();
        let find = |finder: &memmem::Finder, from: usize| finder.find(&bytes[from..]).map(|at| from + at);
        let mut found = finders.each_ref().map(|finder| find(finder, self.at));
        while depth > 0 {
            for (place, finder) in found.iter_mut().zip(&finders) {
                if place.is_some_and(|at| at < self.at) {
                    *place = find(finder, self.at);
                }
            }
            self.at = found.into_iter().flatten().min()?;
            let token = self.next()?;
            match token.kind {
                TokenKind::Start if token.name() == name => depth += 1,
                TokenKind::End if token.name() == name => depth -= 1,
                _ => {}
            }
        }
        Some(self.at)
    }
}

impl<'a> Iterator for Scanner<'a> {
    type Item = Token<'a>;

    fn next(&mut self) -> Option<Token<'a>> {
        let rest = &self.text.as_bytes()[self.at..];
        let through = |end: &[u8]| memmem::find(rest, end).map(|at| at + end.len());
        let (kind, length) = match rest {
            [] => return None,
            [b'<', b'/', ..] => (TokenKind::End, memchr(b'>', rest).map(|at| at + 1)),
            [b'<', b'?', ..] => (TokenKind::Instruction, through(b"?>")),
            [b'<', b'!', b'-', b'-', ..] => (TokenKind::Comment, through(b"-->")),
            [b'<', b'!', b'[', ..] => (TokenKind::Cdata, through(b"]]>")),
            [b'<', b'!', ..] => (TokenKind::Declaration, rest.iter().position(|b| b"[>".contains(b)).map(|at| at + 1)),
            [b'<', ..] => match tag_length(rest) {
                Some(length) if rest[..length].ends_with(b"/>") => (TokenKind::Empty, Some(length)),
                length => (TokenKind::Start, length),
            },
            _ => (TokenKind::Text, Some(memchr(b'<', rest).unwrap_or(rest.len()))),
        };
        let (kind, length) = length.map_or((TokenKind::CutOff, rest.len()), |length| (kind, length));
        let start = self.at;
        self.at += length;
        Some(Token { kind, text: &self.text[start..self.at], start })
    }
}

fn tag_length(tag: &[u8]) -> Option<usize> {
    let mut at = 0;
    loop {
        at += memchr3(b'>', b'"', b'\'', &tag[at..])?;
        if tag[at] == b'>' {
            return Some(at + 1);
        }
        at += memchr(tag[at], &tag[at + 1..])? + 2;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_tag_gives_its_name_and_attributes() {
        let tag = Scanner::new("<x:a\nb = '>\"' c=\"&amp;\"\n/>rest").next().unwrap();
        assert_eq!((tag.kind, tag.name(), tag.local_name()), (TokenKind::Empty, "x:a", "a"));
        assert_eq!(tag.attributes().collect::<Vec<_>>(), [("b", ">\""), ("c", "&amp;")]);
    }

    #[test]
    fn skipping_an_element_sees_through_lookalikes() {
        let text = "<a><a/><ab></ab><a></a><!-- </a> --><![CDATA[</a>]]><?p </a>?></a\n><next/>";
        let mut scanner = Scanner::new(text);
        let start = scanner.next().unwrap();
        assert_eq!(&text[scanner.skip_element(&start).unwrap()..], "<next/>");

        let mut cut_off = Scanner::new("<a><a></a>");
        let start = cut_off.next().unwrap();
        assert_eq!(cut_off.skip_element(&start), None);
    }
}
