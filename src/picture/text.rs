//! Text pictures, such as `A9A 9A9`.

use super::matcher::{Fact, Ways};
use super::symbol::Token;
use crate::value::Value;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum TextSymbol {
    Letter,
    Digit,
    LetterOrDigit,
    Anything,
}

impl TextSymbol {
    pub(super) fn new(letter: char) -> Option<TextSymbol> {
        match letter {
            'A' => Some(TextSymbol::Letter),
            '9' => Some(TextSymbol::Digit),
            'O' | '0' => Some(TextSymbol::LetterOrDigit),
            'X' => Some(TextSymbol::Anything),
            _ => None,
        }
    }

    fn accepts(self, character: char) -> bool {
        // Unicode's general category, since `is_numeric` also takes `½` and `²`.
        use icu::properties::{CodePointMapData, props::GeneralCategory};
        let digit = || CodePointMapData::<GeneralCategory>::new().get(character) == GeneralCategory::DecimalNumber;
        match self {
            TextSymbol::Letter => character.is_alphabetic(),
            TextSymbol::Digit => digit(),
            TextSymbol::LetterOrDigit => character.is_alphabetic() || digit(),
            TextSymbol::Anything => true,
        }
    }

    pub(super) fn read(self, text: &str) -> Ways<'_> {
        let mut rest = text.chars();
        let found = rest.next().filter(|character| self.accepts(*character));
        found.map(|character| (rest.as_str(), Some(Fact::Character(character)))).into_iter().collect()
    }
}

/// Fails unless the text uses up the symbols exactly.
pub(super) fn write(tokens: &[Token], text: &str, out: &mut String) -> Option<()> {
    let mut characters = text.chars();
    for token in tokens {
        match token {
            Token::Text(symbol) => out.push(characters.next().filter(|character| symbol.accepts(*character))?),
            fixed => fixed.write_fixed(out),
        }
    }
    characters.as_str().is_empty().then_some(())
}

pub(super) fn value(facts: &[Fact]) -> Value {
    let character = |fact: &Fact| if let Fact::Character(character) = fact { Some(*character) } else { None };
    facts.iter().filter_map(character).collect::<String>().into()
}
