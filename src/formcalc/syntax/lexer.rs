//! From source text to tokens.

use std::borrow::Cow;

use super::Operator;
use crate::error::{Position, ScriptError, ScriptResult};

#[derive(Debug, Clone, PartialEq)]
pub(super) enum Kind<'s> {
    Number(f64),
    Text(String),
    Name(Cow<'s, str>),
    Keyword(Keyword),
    Operator(Operator),
    Assign,
    Comma,
    Open,
    Close,
    OpenSquare,
    CloseSquare,
    Dot,
    DotDot,
    DotStar,
    Hash,
    /// The source between the brackets of `.( )`.
    JavaScript(&'s str),
    End,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Keyword {
    If,
    Then,
    ElseIf,
    Else,
    EndIf,
    While,
    Do,
    EndWhile,
    End,
    For,
    UpTo,
    DownTo,
    Step,
    EndFor,
    ForEach,
    In,
    Break,
    Continue,
    Var,
    Func,
    EndFunc,
    Not,
    This,
    Null,
    /// `throw`, `return` and `exit`, which have no grammar.
    Reserved,
}

#[derive(Debug, Clone)]
pub(super) struct Token<'s> {
    pub kind: Kind<'s>,
    pub source: &'s str,
    pub at: Position,
}

pub(super) struct Lexer<'s> {
    rest: &'s str,
    at: Position,
}

impl<'s> Lexer<'s> {
    pub fn new(source: &'s str) -> Self {
        Lexer { rest: source, at: Position::new(1, 1) }
    }

    pub fn next_token(&mut self) -> ScriptResult<Token<'s>> {
        let after_last = self.at;
        self.skip_blanks();
        if self.rest.is_empty() {
            return Ok(Token { kind: Kind::End, source: "", at: after_last });
        }
        let at = self.at;
        let (kind, length) = scan(self.rest).map_err(|error| error.at(at))?;
        Ok(Token { kind, source: self.advance(length), at })
    }

    fn advance(&mut self, length: usize) -> &'s str {
        let (taken, rest) = self.rest.split_at(length);
        for character in taken.chars() {
            self.at = match character {
                '\n' => Position::new(self.at.line.saturating_add(1), 1),
                _ => Position::new(self.at.line, self.at.column.saturating_add(1)),
            };
        }
        self.rest = rest;
        taken
    }

    fn skip_blanks(&mut self) {
        loop {
            // Scripts pasted from documents bring no-break and zero-width spaces with them.
            self.advance(span(self.rest, |c| c.is_whitespace() || matches!(c, '\u{200b}' | '\u{feff}')));
            if !self.rest.starts_with(';') && !self.rest.starts_with("//") {
                return;
            }
            self.advance(span(self.rest, |c| !matches!(c, '\n' | '\r' | '\u{2028}' | '\u{2029}')));
        }
    }
}

/// The length of the run of characters at the start of `text` that pass `test`.
fn span(text: &str, test: impl Fn(char) -> bool) -> usize {
    text.find(|character| !test(character)).unwrap_or(text.len())
}

/// The token at the start of `text`, and its length.
fn scan(text: &str) -> ScriptResult<(Kind<'_>, usize)> {
    let operator = |operator, length| (Kind::Operator(operator), length);
    Ok(match text.as_bytes() {
        [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => number(text)?,
        [b'"', ..] => string(text)?,
        [b'.', b'(', ..] => javascript(text)?,
        [b'.', b'.', ..] => (Kind::DotDot, 2),
        [b'.', b'*', ..] => (Kind::DotStar, 2),
        [b'.', ..] => (Kind::Dot, 1),
        [b'#', ..] => (Kind::Hash, 1),
        [b',', ..] => (Kind::Comma, 1),
        [b'(', ..] => (Kind::Open, 1),
        [b')', ..] => (Kind::Close, 1),
        [b'[', ..] => (Kind::OpenSquare, 1),
        [b']', ..] => (Kind::CloseSquare, 1),
        [b'!', b'=', ..] => return Err(ScriptError::syntax("`!=` is not an operator; write `<>` or `ne`")),
        [b'&', b'&', ..] => return Err(ScriptError::syntax("`&&` is not an operator; write `&` or `and`")),
        [b'|', b'|', ..] => return Err(ScriptError::syntax("`||` is not an operator; write `|` or `or`")),
        [b'=', b'=', ..] => operator(Operator::Equal, 2),
        [b'=', ..] => (Kind::Assign, 1),
        [b'<', b'>', ..] => operator(Operator::NotEqual, 2),
        [b'<', b'=', ..] => operator(Operator::LessOrEqual, 2),
        [b'>', b'=', ..] => operator(Operator::GreaterOrEqual, 2),
        [b'<', ..] => operator(Operator::Less, 1),
        [b'>', ..] => operator(Operator::Greater, 1),
        [b'+', ..] => operator(Operator::Add, 1),
        [b'-', ..] => operator(Operator::Subtract, 1),
        [b'*', ..] => operator(Operator::Multiply, 1),
        [b'/', ..] => operator(Operator::Divide, 1),
        [b'&', ..] => operator(Operator::And, 1),
        [b'|', ..] => operator(Operator::Or, 1),
        _ => word(text)?,
    })
}

fn number(text: &str) -> ScriptResult<(Kind<'_>, usize)> {
    let digits = |from: usize| span(&text[from..], |c| c.is_ascii_digit());
    let mut end = digits(0);
    if text[end..].starts_with('.') {
        end += 1 + digits(end + 1);
    }
    end += match text.as_bytes()[end..] {
        [b'e' | b'E', b'0'..=b'9', ..] => 1 + digits(end + 1),
        [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => 2 + digits(end + 2),
        _ => 0,
    };
    let number = text[..end].parse().map_err(|_| ScriptError::syntax("this number is malformed"))?;
    Ok((Kind::Number(number), end))
}

fn string(text: &str) -> ScriptResult<(Kind<'_>, usize)> {
    let mut value = String::new();
    let mut rest = &text[1..];
    loop {
        let (plain, special) = rest.split_at(span(rest, |c| c != '"' && c != '\\'));
        value.push_str(plain);
        let (character, length) = match special.as_bytes() {
            [] => return Err(ScriptError::syntax("this string has no closing quote")),
            [b'"', b'"', ..] => ('"', 2),
            [b'"', ..] => return Ok((Kind::Text(value), text.len() - special.len() + 1)),
            _ => escape(special).unwrap_or(('\\', 1)),
        };
        value.push(character);
        rest = &special[length..];
    }
}

/// Reads `\u00e9`, a surrogate pair of those, or `\U0001F600`. Any other backslash is itself.
fn escape(text: &str) -> Option<(char, usize)> {
    let code = |text: &str, prefix: &str, digits: usize| {
        let digits = text.strip_prefix(prefix)?.get(..digits)?;
        digits.chars().try_fold(0, |code, digit| Some(code << 4 | digit.to_digit(16)?))
    };
    if let Some(long) = code(text, "\\U", 8) {
        return Some((char::from_u32(long)?, 10));
    }
    let first = code(text, "\\u", 4)?;
    let units = [Some(first), code(&text[6..], "\\u", 4)].into_iter().flatten().map(|unit| unit as u16);
    let character = char::decode_utf16(units).next()?.unwrap_or(char::REPLACEMENT_CHARACTER);
    Some((character, 6 * character.len_utf16()))
}

fn javascript(text: &str) -> ScriptResult<(Kind<'_>, usize)> {
    let (mut depth, mut quote) = (0_usize, None);
    let mut characters = text.char_indices();
    while let Some((offset, character)) = characters.next() {
        match (character, quote) {
            ('\\', Some(_)) => _ = characters.next(),
            (_, Some(open)) if character == open => quote = None,
            ('"' | '\'', None) => quote = Some(character),
            ('(', None) => depth += 1,
            (')', None) if depth == 1 => return Ok((Kind::JavaScript(&text[2..offset]), offset + 1)),
            (')', None) => depth -= 1,
            _ => {}
        }
    }
    Err(ScriptError::syntax("this predicate has no closing `)`"))
}

fn word(text: &str) -> ScriptResult<(Kind<'_>, usize)> {
    let first = text.chars().next().unwrap_or_default();
    if !first.is_alphabetic() && !matches!(first, '_' | '$' | '!') {
        return Err(stray(first));
    }
    let mut end = first.len_utf8();
    loop {
        end += span(&text[end..], continues_name);
        if !text[end..].starts_with("\\.") {
            break;
        }
        end += 2;
    }
    let word = &text[..end];
    let name = || if word.contains('\\') { word.replace('\\', "").into() } else { word.into() };
    Ok((keyword(word).unwrap_or_else(|| Kind::Name(name())), end))
}

fn continues_name(character: char) -> bool {
    // Accents and viramas are not letters, yet words cannot be spelt without them.
    let is_mark = || {
        use icu::properties::{CodePointMapData, props::GeneralCategory, props::GeneralCategoryGroup};
        GeneralCategoryGroup::Mark.contains(CodePointMapData::<GeneralCategory>::new().get(character))
    };
    character.is_alphanumeric() || matches!(character, '_' | '$') || (!character.is_ascii() && is_mark())
}

fn stray(character: char) -> ScriptError {
    let hint = match character {
        '{' | '}' => "; is this script JavaScript?",
        '\'' | '‘' | '’' | '“' | '”' => "; strings take plain double quotes",
        '%' => "; for a remainder, use `Mod`",
        '^' => "; for a power, use `Pow`",
        _ => "",
    };
    let shown = if character.is_control() { character.escape_unicode().to_string() } else { character.to_string() };
    ScriptError::syntax(format!("`{shown}` has no meaning in FormCalc{hint}"))
}

fn keyword(word: &str) -> Option<Kind<'static>> {
    const WORDS: &[(&str, Kind<'static>)] = &[
        ("if", Kind::Keyword(Keyword::If)),
        ("then", Kind::Keyword(Keyword::Then)),
        ("elseif", Kind::Keyword(Keyword::ElseIf)),
        ("else", Kind::Keyword(Keyword::Else)),
        ("endif", Kind::Keyword(Keyword::EndIf)),
        ("while", Kind::Keyword(Keyword::While)),
        ("do", Kind::Keyword(Keyword::Do)),
        ("endwhile", Kind::Keyword(Keyword::EndWhile)),
        ("end", Kind::Keyword(Keyword::End)),
        ("for", Kind::Keyword(Keyword::For)),
        ("upto", Kind::Keyword(Keyword::UpTo)),
        ("downto", Kind::Keyword(Keyword::DownTo)),
        ("step", Kind::Keyword(Keyword::Step)),
        ("endfor", Kind::Keyword(Keyword::EndFor)),
        ("foreach", Kind::Keyword(Keyword::ForEach)),
        ("in", Kind::Keyword(Keyword::In)),
        ("break", Kind::Keyword(Keyword::Break)),
        ("continue", Kind::Keyword(Keyword::Continue)),
        ("var", Kind::Keyword(Keyword::Var)),
        ("func", Kind::Keyword(Keyword::Func)),
        ("endfunc", Kind::Keyword(Keyword::EndFunc)),
        ("not", Kind::Keyword(Keyword::Not)),
        ("this", Kind::Keyword(Keyword::This)),
        ("null", Kind::Keyword(Keyword::Null)),
        ("throw", Kind::Keyword(Keyword::Reserved)),
        ("return", Kind::Keyword(Keyword::Reserved)),
        ("exit", Kind::Keyword(Keyword::Reserved)),
        ("or", Kind::Operator(Operator::Or)),
        ("and", Kind::Operator(Operator::And)),
        ("eq", Kind::Operator(Operator::Equal)),
        ("ne", Kind::Operator(Operator::NotEqual)),
        ("lt", Kind::Operator(Operator::Less)),
        ("le", Kind::Operator(Operator::LessOrEqual)),
        ("gt", Kind::Operator(Operator::Greater)),
        ("ge", Kind::Operator(Operator::GreaterOrEqual)),
        ("nan", Kind::Number(f64::NAN)),
        ("inf", Kind::Number(f64::INFINITY)),
        ("infinity", Kind::Number(f64::INFINITY)),
    ];
    WORDS.iter().find(|(spelling, _)| spelling.eq_ignore_ascii_case(word)).map(|(_, kind)| kind.clone())
}
