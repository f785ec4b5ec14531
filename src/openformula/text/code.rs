//! The pieces of a format code such as `#,##0.00;[Red](#,##0.00)`.

use crate::openformula::syntax::Comparison;
use crate::value::parse_number;

#[derive(Debug, Clone, PartialEq)]
pub(super) enum Piece {
    Literal(String),
    /// `0`, `#` or `?`.
    Digit(char),
    Point,
    Comma,
    Percent,
    Slash,
    /// `E+` or `e-`: the letter, and whether a plus sign shows.
    Exponent(char, bool),
    /// `@`.
    Text,
    General,
    /// A run of `y`, `m`, `d`, `h` or `s`, and its length.
    Calendar(char, usize),
    /// The same in square brackets: the whole duration in that unit.
    Elapsed(char, usize),
    /// `AM/PM`, or with true `A/P`.
    Meridiem(bool),
}

/// What stands between two semicolons.
#[derive(Default)]
pub(super) struct Section {
    pub pieces: Vec<Piece>,
    pub condition: Option<(Comparison, f64)>,
}

/// The sections of a code. Nothing if a quote or a bracket is left open.
pub(super) fn parse(mut code: &str) -> Option<Vec<Section>> {
    let mut sections = Vec::new();
    let mut section = Section::default();
    while let Some(first) = code.chars().next() {
        let rest = &code[first.len_utf8()..];
        code = match first {
            ';' => {
                sections.push(std::mem::take(&mut section));
                rest
            }
            '[' => rest.split_once(']').map(|(inside, rest)| (section.bracket(inside), rest))?.1,
            _ => piece(first, code, rest).map(|(piece, rest)| (section.pieces.push(piece), rest))?.1,
        };
    }
    sections.push(section);
    Some(sections)
}

/// The piece at the start of `code`, and what follows it. `rest` follows the first character.
fn piece<'c>(first: char, code: &'c str, rest: &'c str) -> Option<(Piece, &'c str)> {
    let words = [("General", Piece::General), ("AM/PM", Piece::Meridiem(false)), ("A/P", Piece::Meridiem(true))];
    for (word, piece) in words {
        if let Some((_, rest)) = code.split_at_checked(word.len()).filter(|(head, _)| head.eq_ignore_ascii_case(word)) {
            return Some((piece, rest));
        }
    }
    let (next, after_next) = rest.split_at(rest.ceil_char_boundary(1));
    Some(match first.to_ascii_lowercase() {
        '"' => rest.split_once('"').map(|(text, rest)| (Piece::Literal(text.into()), rest))?,
        '\\' => (Piece::Literal(next.into()), after_next),
        '_' => (Piece::Literal(" ".into()), after_next),
        '*' => (Piece::Literal(String::new()), after_next),
        'e' if matches!(next, "+" | "-") => (Piece::Exponent(first, next == "+"), after_next),
        unit @ ('y' | 'm' | 'd' | 'h' | 's') => {
            let rest = code.trim_start_matches([unit, unit.to_ascii_uppercase()]);
            (Piece::Calendar(unit, code.len() - rest.len()), rest)
        }
        '0' | '#' | '?' => (Piece::Digit(first), rest),
        '.' => (Piece::Point, rest),
        ',' => (Piece::Comma, rest),
        '%' => (Piece::Percent, rest),
        '/' => (Piece::Slash, rest),
        '@' => (Piece::Text, rest),
        _ => (Piece::Literal(first.into()), rest),
    })
}

impl Section {
    /// A condition, a currency symbol or a duration. Anything else, such as a colour, has no meaning in text.
    fn bracket(&mut self, inside: &str) {
        let unit = ['h', 'm', 's'].into_iter().find(|unit| inside.chars().all(|one| one.eq_ignore_ascii_case(unit)));
        if let Some(currency) = inside.strip_prefix('$') {
            self.pieces.push(Piece::Literal(currency.split('-').next().unwrap_or_default().into()));
        } else if let Some(unit) = unit.filter(|_| !inside.is_empty()) {
            self.pieces.push(Piece::Elapsed(unit, inside.len()));
        } else {
            let stated = |(sign, meant): &(&str, _)| Some((*meant, parse_number(inside.strip_prefix(sign)?)?));
            self.condition = self.condition.or(Comparison::SPELLINGS.iter().find_map(stated));
        }
    }
}

impl Piece {
    /// How the piece shows where it has no other meaning.
    pub fn literal(&self) -> &str {
        match self {
            Piece::Literal(text) => text,
            Piece::Point => ".",
            Piece::Comma => ",",
            Piece::Percent => "%",
            Piece::Slash => "/",
            _ => "",
        }
    }

    pub fn is_digit(&self) -> bool {
        matches!(self, Piece::Digit(_))
    }
}
