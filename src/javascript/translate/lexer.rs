//! JavaScript's tokens. Whether `/`, `<` or a backquote starts a literal is for the parser to say.

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    /// A name or a keyword.
    Word,
    Number,
    Text,
    Punctuator,
    /// Text that is no token, and what is wrong with it.
    Broken(&'static str),
    End,
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Token<'a> {
    pub(super) kind: Kind,
    pub(super) text: &'a str,
    pub(super) start: usize,
    pub(super) starts_line: bool,
}

impl Token<'_> {
    pub(super) fn end(&self) -> usize {
        self.start + self.text.len()
    }
}

/// The first token at or after `from`.
pub(super) fn token_at(source: &str, from: usize) -> Token<'_> {
    let mut rest = &source[from..];
    let mut starts_line = false;
    let (kind, length) = loop {
        let trimmed = rest.trim_start_matches(|c: char| c.is_whitespace() || c == '\u{FEFF}');
        starts_line |= rest[..rest.len() - trimmed.len()].contains(ends_line);
        rest = trimmed;
        if rest.starts_with("//") || rest.starts_with("<!--") || (starts_line && rest.starts_with("-->")) {
            rest = &rest[rest.find(ends_line).unwrap_or(rest.len())..];
        } else if let Some(inside) = rest.strip_prefix("/*") {
            let Some((comment, after)) = inside.split_once("*/") else {
                break (Kind::Broken("this comment is never closed"), 2);
            };
            starts_line |= comment.contains(ends_line);
            rest = after;
        } else {
            break measure(rest);
        }
    };
    Token { kind, text: &rest[..length], start: source.len() - rest.len(), starts_line }
}

fn ends_line(c: char) -> bool {
    matches!(c, '\n' | '\u{2028}' | '\u{2029}')
}

fn measure(rest: &str) -> (Kind, usize) {
    match rest.as_bytes() {
        [] => (Kind::End, 0),
        [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => (Kind::Number, number_length(rest.as_bytes())),
        [b'"' | b'\'', ..] => match text_length(rest.as_bytes()) {
            Some(length) => (Kind::Text, length),
            None => (Kind::Broken("this string is never closed"), 1),
        },
        bytes => match word_length(rest) {
            0 => (Kind::Punctuator, punctuator_length(bytes)),
            length => (Kind::Word, length),
        },
    }
}

/// Any letter beyond ASCII is let through; the engine refuses those that no name may hold.
pub(super) fn word_length(rest: &str) -> usize {
    let in_word = |c: char| match c {
        'a'..='z' | 'A'..='Z' | '0'..='9' | '_' | '$' | '\\' => true,
        _ => !c.is_ascii() && !c.is_whitespace() && c != '\u{FEFF}',
    };
    rest.find(|c| !in_word(c)).unwrap_or(rest.len())
}

fn number_length(bytes: &[u8]) -> usize {
    let run = |from: usize, fits: fn(&u8) -> bool| from + bytes[from..].iter().take_while(|byte| fits(byte)).count();
    let mut end = run(0, u8::is_ascii_digit);
    if bytes.get(end) == Some(&b'.') {
        end = run(end + 1, u8::is_ascii_digit);
    }
    if let [b'e' | b'E', b'+' | b'-', ..] = bytes[end..] {
        end += 2;
    }
    run(end, u8::is_ascii_alphanumeric)
}

fn text_length(bytes: &[u8]) -> Option<usize> {
    let mut at = 1;
    loop {
        match *bytes.get(at)? {
            b'\\' => at += if bytes[at..].starts_with(b"\\\r\n") { 3 } else { 2 },
            b'\n' => return None,
            quote if quote == bytes[0] => return Some(at + 1),
            _ => at += 1,
        }
    }
}

fn punctuator_length(bytes: &[u8]) -> usize {
    match bytes {
        [b'>', b'>', b'>', b'=', ..] => 4,
        [b'.', b'.', b'.', ..] | [b'>', b'>', b'>', ..] | [b'=' | b'!', b'=', b'=', ..] => 3,
        [first @ (b'<' | b'>' | b'*' | b'&' | b'|' | b'?'), second, b'=', ..] if first == second => 3,
        [b'?', b'.', b'0'..=b'9', ..] => 1,
        [b'?' | b'.', b'.', ..] | [b'=', b'>', ..] => 2,
        [first @ (b'<' | b'>' | b'*' | b'&' | b'|' | b'?' | b'+' | b'-'), second, ..] if first == second => 2,
        [b'<' | b'>' | b'=' | b'!' | b'+' | b'-' | b'*' | b'/' | b'%' | b'&' | b'|' | b'^', b'=', ..] => 2,
        _ => 1,
    }
}

/// The length of the regular expression, with its flags, that `rest` starts with.
pub(super) fn regex_length(rest: &str) -> Option<usize> {
    let (mut at, mut in_class) = (1, false);
    loop {
        match *rest.as_bytes().get(at)? {
            b'\\' => at += 1,
            b'\n' => return None,
            b'[' => in_class = true,
            b']' => in_class = false,
            b'/' if !in_class => return Some(at + 1 + word_length(&rest[at + 1..])),
            _ => {}
        }
        at += 1;
    }
}

pub(super) fn is_reserved(word: &str) -> bool {
    #[rustfmt::skip]
    return matches!(
        word,
        "break" | "case" | "catch" | "class" | "const" | "continue" | "debugger" | "default" | "delete" | "do"
            | "else" | "enum" | "export" | "extends" | "false" | "finally" | "for" | "function" | "if" | "import"
            | "in" | "instanceof" | "new" | "null" | "return" | "super" | "switch" | "this" | "throw" | "true"
            | "try" | "typeof" | "var" | "void" | "while" | "with"
    );
}
