//! The structure of a clause: quotes, alternatives, and `category(locale){symbols}` parts.

use super::number::NumberSymbol;
use super::symbol::{Token, tokens};
use super::{Category, PictureError};
use crate::locale::Style;
use crate::suggest::did_you_mean;

/// Far above any real clause. It bounds the matcher's depth and every output's size.
const MOST_CHARACTERS: usize = 4096;

/// A character of a clause, once quotes and escapes are resolved.
#[derive(Debug, Clone, Copy)]
pub(super) struct Letter {
    pub(super) character: char,
    pub(super) quoted: bool,
    position: usize,
}

impl Letter {
    /// Whether this is that character, outside quotes.
    pub(super) fn is(&self, character: char) -> bool {
        !self.quoted && self.character == character
    }

    pub(super) fn error(&self, message: impl Into<String>) -> PictureError {
        PictureError { message: message.into(), position: self.position }
    }
}

#[derive(Debug, Clone)]
pub(super) enum Alternative {
    /// Parts that name their categories.
    Explicit(Vec<Part>),
    /// Bare symbols, in each category in which they make sense, the likeliest first.
    Bare(Vec<(Category, Vec<Part>)>),
}

#[derive(Debug, Clone)]
pub(super) struct Part {
    pub(super) kind: Kind,
    pub(super) locale: Option<String>,
    pub(super) body: Body,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Literal,
    Number,
    Text,
    Date,
    Time,
    Zero,
    Null,
}

/// A part's symbols, or the pattern of the locale that stands for them.
#[derive(Debug, Clone)]
pub(super) enum Body {
    Tokens(Vec<Token>),
    Styled(Style),
    Integer,
    Decimal,
    Currency,
    Percent,
}

impl Alternative {
    /// The ways to understand this alternative in a field of that category.
    pub(super) fn readings(&self, wanted: Option<Category>) -> impl Iterator<Item = &[Part]> {
        let (explicit, bare) = match self {
            Alternative::Explicit(parts) => (Some(parts), &[][..]),
            Alternative::Bare(readings) => (None, &readings[..]),
        };
        let wanted = wanted.filter(|wanted| bare.iter().any(|(category, _)| category == wanted));
        let bare = bare.iter().filter(move |(category, _)| wanted.is_none_or(|wanted| wanted == *category));
        explicit.into_iter().chain(bare.map(|(_, parts)| parts)).map(Vec::as_slice)
    }
}

impl Part {
    fn new(kind: Kind, body: Body) -> Part {
        Part { kind, locale: None, body }
    }

    fn of(kind: Kind, letters: &[Letter]) -> Result<Part, PictureError> {
        Ok(Part::new(kind, Body::Tokens(tokens(letters, kind)?)))
    }

    /// The locale's own pattern for a date, a time, or both.
    pub(super) fn predefined(category: Category, style: Style) -> Vec<Part> {
        let styled = |kind| Part::new(kind, Body::Styled(style));
        match category {
            Category::Date => vec![styled(Kind::Date)],
            Category::Time => vec![styled(Kind::Time)],
            _ => {
                let blank = Part::new(Kind::Literal, Body::Tokens(vec![Token::Literal(' ')]));
                vec![styled(Kind::Date), blank, styled(Kind::Time)]
            }
        }
    }
}

pub(super) fn alternatives(clause: &str) -> Result<Vec<Alternative>, PictureError> {
    let letters = letters(clause)?;
    let alternative = |letters: &[Letter]| {
        if letters.iter().any(|letter| letter.is('{')) { explicit(letters) } else { bare(letters) }
    };
    letters.split(|letter| letter.is('|')).map(alternative).collect()
}

/// The tokens of each sound alternative of a locale's pattern.
pub(super) fn pattern_tokens(pattern: &str, kind: Kind) -> Vec<Vec<Token>> {
    let letters = letters(pattern).unwrap_or_default();
    letters.split(|letter| letter.is('|')).filter_map(|letters| tokens(letters, kind).ok()).collect()
}

fn letters(clause: &str) -> Result<Vec<Letter>, PictureError> {
    let mut letters = Vec::new();
    let mut open_quote = None;
    let mut characters = clause.chars();
    let mut position = 0;
    while let Some(character) = characters.next() {
        position += 1;
        let mut letter = Letter { character, quoted: open_quote.is_some(), position };
        if position > MOST_CHARACTERS {
            return Err(letter.error("the picture is too long"));
        }
        let mut skipped = 0;
        match character {
            '\'' if letter.quoted && characters.as_str().starts_with('\'') => skipped = 1,
            '\'' => {
                open_quote = open_quote.xor(Some(letter));
                continue;
            }
            '\\' if let Some(escaped) = unicode_escape(characters.as_str()) => {
                letter = Letter { character: escaped, quoted: true, position };
                skipped = "u0000".len();
            }
            _ => {}
        }
        position += characters.by_ref().take(skipped).count();
        letters.push(letter);
    }
    open_quote.map_or(Ok(letters), |quote| Err(quote.error("the quote is never closed")))
}

fn unicode_escape(text: &str) -> Option<char> {
    let hex = text.strip_prefix('u')?.get(..4).filter(|hex| !hex.starts_with('+'))?;
    char::from_u32(u32::from_str_radix(hex, 16).ok()?)
}

fn bare(letters: &[Letter]) -> Result<Alternative, PictureError> {
    use Category::{Date, DateTime, Number, Text, Time};
    // `999-9999` is more likely a code than an amount, and a code keeps its leading zeros.
    let is_code = letters.iter().any(|letter| letter.is('-') || letter.is(' '))
        && !letters.iter().any(|letter| letter.is('.') || letter.is(',') || letter.is('%') || letter.is('$'));
    let order = if is_code { [Date, Text, Number, Time, DateTime] } else { [Date, Number, Text, Time, DateTime] };
    let mut readings = Vec::new();
    let mut furthest: Option<PictureError> = None;
    for category in order {
        match parts_of(category, letters) {
            Ok(parts) if category == Number && !parts.iter().any(has_digits) => {}
            Ok(parts) if category == DateTime && !readings.is_empty() => drop(parts),
            Ok(parts) => readings.push((category, parts)),
            Err(error) if furthest.as_ref().is_none_or(|best| error.position > best.position) => furthest = Some(error),
            Err(_) => {}
        }
    }
    furthest.filter(|_| readings.is_empty()).map_or(Ok(Alternative::Bare(readings)), Err)
}

fn has_digits(part: &Part) -> bool {
    let digit = |token: &Token| matches!(token, Token::Number(NumberSymbol::Digit { .. }));
    matches!(&part.body, Body::Tokens(tokens) if tokens.iter().any(digit))
}

fn parts_of(category: Category, letters: &[Letter]) -> Result<Vec<Part>, PictureError> {
    let kind = match category {
        Category::Number => Kind::Number,
        Category::Text => Kind::Text,
        Category::Date => Kind::Date,
        Category::Time => Kind::Time,
        Category::DateTime => {
            let starts_time = |letter: &Letter| "ThHkKA".chars().any(|symbol| letter.is(symbol));
            let (date, time) = letters.split_at(letters.iter().position(starts_time).unwrap_or(letters.len()));
            let mut time = time.to_vec();
            time.iter_mut().take(1).for_each(|joint| joint.quoted = joint.is('T'));
            return Ok(vec![Part::of(Kind::Date, date)?, Part::of(Kind::Time, &time)?]);
        }
    };
    Ok(vec![Part::of(kind, letters)?])
}

fn explicit(letters: &[Letter]) -> Result<Alternative, PictureError> {
    // Authors put blanks around `|` for the eye.
    let blank = |letter: &&Letter| !letter.quoted && letter.character.is_whitespace();
    let letters = &letters[letters.iter().take_while(blank).count()..];
    let mut rest = &letters[..letters.len() - letters.iter().rev().take_while(blank).count()];
    let mut parts = Vec::new();
    loop {
        let name = rest.iter().position(|letter| !letter.quoted && letter.character.is_ascii_alphabetic());
        let (literal, part) = rest.split_at(name.unwrap_or(rest.len()));
        if !literal.is_empty() {
            parts.push(Part::of(Kind::Literal, literal)?);
        }
        let Some(first) = part.first() else { return Ok(Alternative::Explicit(parts)) };
        let (head, after) = split_at(part, '{').ok_or_else(|| first.error("text outside braces needs quotes"))?;
        let (body, after) = split_at(after, '}').ok_or_else(|| first.error("the brace is never closed"))?;
        parts.extend(named_parts(first, head, body)?);
        rest = after;
    }
}

fn split_at(letters: &[Letter], separator: char) -> Option<(&[Letter], &[Letter])> {
    let at = letters.iter().position(|letter| letter.is(separator))?;
    Some((&letters[..at], &letters[at + 1..]))
}

/// Compiles `date(de).long{}` and the like. The locale may stand before the style or after it.
fn named_parts(first: &Letter, head: &[Letter], body: &[Letter]) -> Result<Vec<Part>, PictureError> {
    let head: String = head.iter().map(|letter| letter.character).collect();
    let (name, locale) = match head.split_once('(') {
        None => (head.clone(), None),
        Some((before, rest)) => {
            let (locale, after) = rest.split_once(')').ok_or_else(|| first.error("the bracket is never closed"))?;
            (format!("{before}{after}"), Some(locale.trim().to_owned()).filter(|locale| !locale.is_empty()))
        }
    };
    let (name, style) = name.trim_end().split_once('.').map_or((name.trim_end(), None), |(a, b)| (a, Some(b)));
    let unknown = |what: &str, name: &str, known: &[&str]| {
        first.error(format!("`{name}` is no {what}{}", did_you_mean(name, known.iter().copied())))
    };
    let mut parts = match (name, category_named(name), style) {
        ("zero", _, None) => vec![Part::of(Kind::Zero, body)?],
        ("null", _, None) => vec![Part::of(Kind::Null, body)?],
        (_, None, _) => {
            return Err(unknown("category", name, &["date", "time", "datetime", "num", "text", "zero", "null"]));
        }
        (_, Some(category), None) => parts_of(category, body)?,
        // As in Acrobat's forms, which hold `num.decimal{2}`, a predefined picture's braces may hold anything.
        (_, Some(category), Some(style)) => predefined(category, style).ok_or_else(|| {
            let known = ["short", "medium", "long", "full", "default", "integer", "decimal", "currency", "percent"];
            unknown(&format!("style of `{name}`"), style, &known.map(|known| if known == style { "" } else { known }))
        })?,
    };
    parts.iter_mut().for_each(|part| part.locale.clone_from(&locale));
    Ok(parts)
}

fn category_named(name: &str) -> Option<Category> {
    match name {
        "num" => Some(Category::Number),
        "text" => Some(Category::Text),
        "date" => Some(Category::Date),
        "time" => Some(Category::Time),
        "datetime" | "dateTime" => Some(Category::DateTime),
        _ => None,
    }
}

fn predefined(category: Category, style: &str) -> Option<Vec<Part>> {
    let number = |body| vec![Part::new(Kind::Number, body)];
    Some(match (category, style) {
        (Category::Number, "integer") => number(Body::Integer),
        (Category::Number, "decimal" | "default") => number(Body::Decimal),
        (Category::Number, "currency") => number(Body::Currency),
        (Category::Number, "percent") => number(Body::Percent),
        (Category::Number | Category::Text, _) => return None,
        (_, "short") => Part::predefined(category, Style::Short),
        (_, "medium" | "med" | "default") => Part::predefined(category, Style::Medium),
        (_, "long") => Part::predefined(category, Style::Long),
        (_, "full") => Part::predefined(category, Style::Full),
        _ => return None,
    })
}
