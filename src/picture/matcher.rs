//! Reads a text against tokens. Many symbols can match in several ways, so it backtracks.

use super::date::DateField;
use super::layout::Piece;
use super::number::NumberFact;
use super::symbol::Token;
use super::time::TimeField;
use crate::limits::with_stack;
use crate::locale::Locale;

/// A contrived picture can match in exponentially many ways. Real ones take a few hundred steps at most.
const MOST_STEPS: usize = 50_000;

/// What a token learnt from the text.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Fact {
    Number(NumberFact),
    Character(char),
    Date(DateField, i32),
    Time(TimeField, i32),
}

/// The ways in which one token can match, the likeliest first: the text left after it, and what it learnt.
pub(super) type Ways<'t> = Vec<(&'t str, Option<Fact>)>;

/// Finds the first way to match all of `text` whose facts `conclude` accepts.
pub(super) fn read<T>(pieces: &[Piece], text: &str, mut conclude: impl FnMut(&[Fact]) -> Option<T>) -> Option<T> {
    let tokens: Vec<_> =
        pieces.iter().flat_map(|piece| piece.tokens.iter().map(|token| (*token, piece.locale()))).collect();
    Search { facts: Vec::new(), steps_left: MOST_STEPS }.from(&tokens, text, &mut conclude)
}

struct Search {
    facts: Vec<Fact>,
    steps_left: usize,
}

impl Search {
    fn from<T>(
        &mut self,
        tokens: &[(Token, &Locale)],
        text: &str,
        conclude: &mut impl FnMut(&[Fact]) -> Option<T>,
    ) -> Option<T> {
        self.steps_left = self.steps_left.checked_sub(1)?;
        let Some(((token, locale), later)) = tokens.split_first() else {
            return if text.is_empty() { conclude(&self.facts) } else { None };
        };
        let known = self.facts.len();
        ways(*token, text, &self.facts, locale).into_iter().find_map(|(rest, fact)| {
            self.facts.truncate(known);
            self.facts.extend(fact);
            with_stack(|| self.from(later, rest, conclude))
        })
    }
}

fn ways<'t>(token: Token, text: &'t str, facts: &[Fact], locale: &Locale) -> Ways<'t> {
    let silent = |rest| (rest, None);
    match token {
        Token::Literal(literal) => after_character(text, literal).map(silent).into_iter().collect(),
        Token::Any => text.strip_prefix(|_: char| true).map(silent).into_iter().collect(),
        Token::Blanks { at_least } => {
            const MOST_BLANKS: usize = 256;
            let rests = std::iter::successors(Some(text), |rest| rest.strip_prefix(char::is_whitespace));
            let mut ways: Ways = rests.take(MOST_BLANKS).skip(at_least).map(silent).collect();
            ways.reverse();
            ways
        }
        Token::Number(symbol) => symbol.read(text, facts, locale),
        Token::Text(symbol) => symbol.read(text),
        Token::Date(symbol) => symbol.read(text, facts, locale),
        Token::Time(symbol) => symbol.read(text, locale),
    }
}

/// Nobody types a no-break space or a typographic apostrophe, so the plain ones stand for them.
fn plain(character: char) -> char {
    match character {
        '\u{a0}' | '\u{202f}' | '\u{2009}' => ' ',
        '’' => '\'',
        other => other,
    }
}

fn after_character(text: &str, expected: char) -> Option<&str> {
    text.strip_prefix(|found: char| plain(found) == plain(expected))
}

/// The text after `name`, which may be in any case.
pub(super) fn after<'t>(text: &'t str, name: &str) -> Option<&'t str> {
    name.chars().try_fold(text, |rest, expected| {
        rest.strip_prefix(|found: char| plain(found).to_lowercase().eq(plain(expected).to_lowercase()))
    })
}

/// The text after each of the names that it starts with, and that name's index.
pub(super) fn after_names<'t>(text: &'t str, names: &[impl AsRef<str>]) -> Vec<(&'t str, i32)> {
    names.iter().zip(0..).filter_map(|(name, index)| Some((after(text, name.as_ref())?, index))).collect()
}
