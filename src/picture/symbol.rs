//! Turns the symbols of one category into tokens.

use super::date::DateSymbol;
use super::number::NumberSymbol;
use super::syntax::{Kind, Letter};
use super::text::TextSymbol;
use super::time::TimeSymbol;
use super::{PictureError, digits};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Token {
    Literal(char),
    /// `?`: any one character.
    Any,
    /// `*` and `+`: white space.
    Blanks {
        at_least: usize,
    },
    Number(NumberSymbol),
    Text(TextSymbol),
    Date(DateSymbol),
    Time(TimeSymbol),
}

impl Token {
    /// Writes a token that stands for no data.
    pub(super) fn write_fixed(self, out: &mut String) {
        match self {
            Token::Literal(literal) => out.push(literal),
            Token::Any | Token::Blanks { .. } => out.push(' '),
            Token::Number(_) | Token::Text(_) | Token::Date(_) | Token::Time(_) => {}
        }
    }
}

pub(super) fn tokens(letters: &[Letter], kind: Kind) -> Result<Vec<Token>, PictureError> {
    let mut tokens = Vec::with_capacity(letters.len());
    let mut rest = letters;
    while let Some(first) = rest.first() {
        let (token, length) = token(first, rest, kind).ok_or_else(|| not_a_symbol(first, rest, kind))?;
        let radix = |token: &Token| matches!(token, Token::Number(NumberSymbol::Radix(_)));
        if radix(&token) && tokens.iter().any(radix) {
            return Err(first.error("a number has only one radix"));
        }
        tokens.push(token);
        rest = &rest[length..];
    }
    Ok(tokens)
}

/// The token at the start of `letters`, and how many of them it takes.
fn token(first: &Letter, letters: &[Letter], kind: Kind) -> Option<(Token, usize)> {
    if first.quoted {
        return Some((Token::Literal(first.character), 1));
    }
    let run = run_length(first, letters);
    let (letter, full_width) = digits::narrow(first.character);
    let symbol = match kind {
        Kind::Number | Kind::Zero | Kind::Null => {
            let next = letters.get(1).filter(|next| !next.quoted).map(|next| next.character);
            NumberSymbol::new(letter, next, run, full_width).map(|(symbol, length)| (Token::Number(symbol), length))
        }
        Kind::Text => TextSymbol::new(letter).map(|symbol| (Token::Text(symbol), 1)),
        Kind::Date => DateSymbol::new(letter, run, full_width).map(|symbol| (Token::Date(symbol), run)),
        Kind::Time => TimeSymbol::new(letter, run, full_width).map(|symbol| (Token::Time(symbol), run)),
        Kind::Literal => None,
    };
    symbol.or(match first.character {
        '?' => Some((Token::Any, 1)),
        '*' => Some((Token::Blanks { at_least: 0 }, 1)),
        '+' => Some((Token::Blanks { at_least: 1 }, 1)),
        '{' | '}' => None,
        _ if letter.is_ascii_alphanumeric() => None,
        literal => Some((Token::Literal(literal), 1)),
    })
}

fn run_length(first: &Letter, letters: &[Letter]) -> usize {
    const LONGER_THAN_ANY_SYMBOL: usize = 8;
    letters.iter().take(LONGER_THAN_ANY_SYMBOL).take_while(|letter| letter.is(first.character)).count()
}

fn not_a_symbol(first: &Letter, letters: &[Letter], kind: Kind) -> PictureError {
    let run = first.character.to_string().repeat(run_length(first, letters));
    first.error(match kind {
        Kind::Literal => format!("`{run}` stands outside braces and needs quotes"),
        Kind::Number | Kind::Zero | Kind::Null => format!("`{run}` is no number symbol, and a literal needs quotes"),
        Kind::Text => format!("`{run}` is no text symbol, and a literal needs quotes"),
        Kind::Date => format!("`{run}` is no date symbol, and a literal needs quotes"),
        Kind::Time => format!("`{run}` is no time symbol, and a literal needs quotes"),
    })
}
