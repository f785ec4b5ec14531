//! Numeric pictures, such as `$z,zz9.99`.

use std::borrow::Cow;
use std::fmt::Write;

use super::decimal::Decimal;
use super::digits;
use super::matcher::{Fact, Ways, after};
use super::symbol::Token;
use crate::locale::Locale;
use crate::value::{Value, parse_number};

/// More integer digits than any double has.
pub(super) const MOST_DIGITS: usize = 320;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum NumberSymbol {
    Digit {
        padding: Padding,
        full_width: bool,
    },
    Radix(Radix),
    Grouping,
    /// Shown for a negative number. Otherwise a `padded` one leaves blanks.
    Sign {
        mark: Mark,
        padded: bool,
    },
    Exponent,
    CurrencySymbol,
    CurrencyCode,
    Percent,
}

/// What a digit symbol shows in place of a zero that adds nothing.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Padding {
    /// `9`
    Zero,
    /// `z`
    Nothing,
    /// `Z`
    Blank,
    /// `8`: a zero only if the value was written with one.
    AsWritten,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Radix {
    /// `.`
    Plain,
    /// `V`: optional on input.
    Optional,
    /// `v`: never shown.
    Implied,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Mark {
    Minus,
    Credit,
    Debit,
    Open,
    Close,
}

/// How far a number may stray from a picture and still be written by it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Fit {
    Exact,
    /// A negative number with no sign symbol gets a minus first.
    AnySign,
    /// Integer digits are added as well.
    AnyWidth,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum NumberFact {
    Digit(u8),
    /// The fraction starts.
    Radix,
    /// No more digits may come.
    End,
    Negative(Mark),
    Exponent(i32),
    Percent,
}

impl Mark {
    fn text(self, locale: &Locale) -> &str {
        match self {
            Mark::Minus => &locale.minus,
            Mark::Credit => "CR",
            Mark::Debit => "DB",
            Mark::Open => "(",
            Mark::Close => ")",
        }
    }

    fn blanks(self) -> &'static str {
        if matches!(self, Mark::Credit | Mark::Debit) { "  " } else { " " }
    }
}

impl NumberSymbol {
    /// The symbol that starts with `letter`, and its length.
    pub(super) fn new(letter: char, next: Option<char>, run: usize, full_width: bool) -> Option<(NumberSymbol, usize)> {
        let digit = |padding| NumberSymbol::Digit { padding, full_width };
        let sign = |mark| NumberSymbol::Sign { mark, padded: !letter.is_ascii_lowercase() };
        let symbol = match (letter, next) {
            ('9', _) => digit(Padding::Zero),
            ('z', _) => digit(Padding::Nothing),
            ('Z', _) => digit(Padding::Blank),
            ('8', _) => digit(Padding::AsWritten),
            ('.', _) => NumberSymbol::Radix(Radix::Plain),
            ('V', _) => NumberSymbol::Radix(Radix::Optional),
            ('v', _) => NumberSymbol::Radix(Radix::Implied),
            (',', _) => NumberSymbol::Grouping,
            ('s' | 'S', _) => sign(Mark::Minus),
            ('(', _) => sign(Mark::Open),
            (')', _) => sign(Mark::Close),
            ('c', Some('r')) | ('C', Some('R')) => return Some((sign(Mark::Credit), 2)),
            ('d', Some('b')) | ('D', Some('B')) => return Some((sign(Mark::Debit), 2)),
            ('E', _) => NumberSymbol::Exponent,
            // `$$$` is the currency's name, which locale sets do not hold; its code is the nearest thing.
            ('$', _) if run > 1 => return Some((NumberSymbol::CurrencyCode, run.min(3))),
            ('$', _) => NumberSymbol::CurrencySymbol,
            ('%', _) => NumberSymbol::Percent,
            _ => return None,
        };
        Some((symbol, 1))
    }

    pub(super) fn read<'t>(self, text: &'t str, facts: &[Fact], locale: &Locale) -> Ways<'t> {
        let known = |fact| facts.contains(&Fact::Number(fact));
        let started = || facts.iter().any(|fact| matches!(fact, Fact::Number(NumberFact::Digit(_))));
        let mut ways = Ways::new();
        let mut way = |rest: Option<&'t str>, fact: Option<NumberFact>| {
            ways.extend(rest.map(|rest| (rest, fact.map(Fact::Number))));
        };
        match self {
            NumberSymbol::Digit { padding, .. } => {
                let in_fraction = known(NumberFact::Radix);
                let ended = known(NumberFact::End);
                let mut rest = text.chars();
                if let Some(value) = rest.next().and_then(|digit| digits::value_of(digit, locale)).filter(|_| !ended) {
                    way(Some(rest.as_str()), Some(NumberFact::Digit(value)));
                }
                // Only leading and trailing digits may be missing.
                if padding != Padding::Zero && (in_fraction || ended || !started()) {
                    let end = in_fraction.then_some(NumberFact::End);
                    way(after(text, " ").filter(|_| padding == Padding::Blank), end);
                    way(Some(text), end);
                }
            }
            NumberSymbol::Radix(radix) => {
                way(after(text, &locale.decimal), Some(NumberFact::Radix));
                let of_currency = Some(&locale.currency_decimal).filter(|symbol| is_currency_radix(symbol, locale));
                way(of_currency.and_then(|symbol| after(text, symbol)), Some(NumberFact::Radix));
                way(Some(text), Some(if radix == Radix::Plain { NumberFact::End } else { NumberFact::Radix }));
            }
            NumberSymbol::Grouping => {
                way(after(text, &locale.grouping).filter(|_| started()), None);
                way(Some(text), None);
            }
            NumberSymbol::Sign { mark, padded } => {
                let marked =
                    if mark == Mark::Minus { after_minus(text, locale) } else { after(text, mark.text(locale)) };
                way(marked, Some(NumberFact::Negative(mark)));
                way(after(text, "+").filter(|_| mark == Mark::Minus), None);
                way(after(text, mark.blanks()).filter(|_| padded), None);
                way(Some(text), None);
            }
            NumberSymbol::Exponent => {
                let (power, rest) = exponent(text).unzip();
                way(rest, power.map(NumberFact::Exponent));
            }
            NumberSymbol::CurrencySymbol => way(after(text, &locale.currency_symbol), None),
            NumberSymbol::CurrencyCode => way(after(text, &locale.currency_code), None),
            NumberSymbol::Percent => way(after(text, &locale.percent), Some(NumberFact::Percent)),
        }
        ways
    }
}

/// Whether the locale has a radix for money that cannot be taken for anything else.
fn is_currency_radix(symbol: &str, locale: &Locale) -> bool {
    symbol != locale.decimal && symbol != locale.grouping
}

pub(super) fn after_minus<'t>(text: &'t str, locale: &Locale) -> Option<&'t str> {
    text.strip_prefix(&locale.minus).or_else(|| text.strip_prefix(['-', '−']))
}

fn exponent(text: &str) -> Option<(i32, &str)> {
    let signed = after(text, "E")?;
    let unsigned = signed.strip_prefix(['+', '-']).unwrap_or(signed);
    let length = signed.len() - unsigned.len() + unsigned.bytes().take(4).take_while(u8::is_ascii_digit).count();
    let (power, rest) = signed.split_at(length);
    Some((power.parse().ok()?, rest))
}

/// The number that the facts spell. None when it has no digit, or half a pair of brackets.
pub(super) fn value(facts: &[Fact]) -> Option<f64> {
    let mut text = String::new();
    let (mut power, mut percent, mut negative, mut brackets) = (0, false, false, 0);
    for fact in facts {
        match fact {
            Fact::Number(NumberFact::Digit(digit)) => text.push(char::from(b'0' + digit)),
            Fact::Number(NumberFact::Radix) => text.push('.'),
            Fact::Number(NumberFact::Exponent(exponent)) => power = *exponent,
            Fact::Number(NumberFact::Percent) => percent = true,
            Fact::Number(NumberFact::Negative(mark)) => {
                negative = true;
                brackets += i32::from(*mark == Mark::Open) - i32::from(*mark == Mark::Close);
            }
            _ => {}
        }
    }
    let magnitude = parse_number(&format!("{text}e{}", power - 2 * i32::from(percent))).filter(|_| brackets == 0)?;
    Some(if negative { 0.0 - magnitude } else { magnitude })
}

pub(super) fn has_sign(tokens: &[Token]) -> bool {
    tokens.iter().any(|token| matches!(token, Token::Number(NumberSymbol::Sign { .. })))
}

fn padding_of(token: &Token) -> Option<Padding> {
    if let Token::Number(NumberSymbol::Digit { padding, .. }) = token { Some(*padding) } else { None }
}

fn digit_count(tokens: &[Token]) -> usize {
    tokens.iter().filter_map(padding_of).count()
}

/// The tokens before the radix, and those from it on.
fn halves(tokens: &[Token]) -> (&[Token], &[Token]) {
    let radix = tokens.iter().position(|token| matches!(token, Token::Number(NumberSymbol::Radix(_))));
    tokens.split_at(radix.unwrap_or(tokens.len()))
}

pub(super) fn without_fraction(tokens: Vec<Token>) -> Vec<Token> {
    let (whole, fraction) = halves(&tokens);
    whole.iter().chain(fraction.iter().skip(1).filter(|token| padding_of(token).is_none())).copied().collect()
}

/// The picture with room for that many integer digits. Its leftmost whole group is repeated.
pub(super) fn widened(tokens: &[Token], wanted: usize) -> Cow<'_, [Token]> {
    let (whole, _) = halves(tokens);
    let missing = wanted.saturating_sub(digit_count(whole));
    let Some(first) = whole.iter().position(|token| padding_of(token).is_some()).filter(|_| missing > 0) else {
        return Cow::Borrowed(tokens);
    };
    let grouping = Token::Number(NumberSymbol::Grouping);
    let mut groups = whole.split(|token| *token == grouping).map(digit_count);
    let (mut filled, size) = (groups.next().unwrap_or(0), groups.next().filter(|size| *size > 0));
    let mut added = Vec::new();
    for _ in 0..missing {
        if size.is_some_and(|size| filled >= size) {
            added.push(grouping);
            filled = 0;
        }
        added.push(Token::Number(NumberSymbol::Digit { padding: Padding::Nothing, full_width: false }));
        filled += 1;
    }
    tokens[..first].iter().chain(added.iter().rev()).chain(&tokens[first..]).copied().collect()
}

/// Scales and rounds the number for the picture, and gives the exponent that makes up for the scaling.
fn prepare(tokens: &[Token], number: &mut Decimal) -> i32 {
    let (whole, fraction) = halves(tokens);
    let (width, places) = (digit_count(whole) as i32, digit_count(fraction) as i32);
    if tokens.contains(&Token::Number(NumberSymbol::Percent)) {
        number.shift(2);
    }
    let mut exponent = 0;
    if tokens.contains(&Token::Number(NumberSymbol::Exponent)) && !number.is_zero() {
        // Rounding first, since it can add a digit.
        number.round(width + places - number.magnitude());
        exponent = number.magnitude() - width;
        number.shift(-exponent);
    }
    number.round(places);
    exponent
}

/// How many of the fraction's symbols show a digit.
fn places_shown(fraction: &[Token], number: &Decimal) -> i32 {
    let needed = |(padding, place): &(Padding, i32)| match padding {
        Padding::Zero | Padding::Blank => true,
        Padding::Nothing => number.digit(-place) != 0,
        Padding::AsWritten => *place <= number.places(),
    };
    fraction.iter().filter_map(padding_of).zip(1..).filter(needed).last().map_or(0, |(_, place)| place)
}

pub(super) fn write(
    tokens: &[Token],
    mut number: Decimal,
    fit: Fit,
    grows: bool,
    locale: &Locale,
    out: &mut String,
) -> Option<()> {
    let exponent = prepare(tokens, &mut number);
    let wanted = if grows || fit == Fit::AnyWidth { number.magnitude().max(0) as usize } else { 0 };
    let tokens = widened(tokens, wanted);
    let (whole, fraction) = halves(&tokens);
    // The power of ten of the digit last written.
    let mut place = digit_count(whole) as i32;
    let needs_minus = number.negative && !has_sign(&tokens);
    if number.magnitude() > place || (needs_minus && fit == Fit::Exact) {
        return None;
    }
    if needs_minus {
        out.insert_str(0, &locale.minus);
    }
    let is_money = tokens.contains(&Token::Number(NumberSymbol::CurrencySymbol));
    let own_radix = is_money && is_currency_radix(&locale.currency_decimal, locale);
    let radix = if own_radix { &locale.currency_decimal } else { &locale.decimal };
    let shown = places_shown(fraction, &number);
    let mut started = false;
    for token in tokens.iter() {
        let Token::Number(symbol) = *token else {
            token.write_fixed(out);
            continue;
        };
        match symbol {
            NumberSymbol::Digit { padding, full_width } => {
                place -= 1;
                started |= padding == Padding::Zero || place < number.magnitude().max(0);
                if started && place >= -shown {
                    out.push(digits::digit(number.digit(place), full_width, locale));
                } else if padding == Padding::Blank {
                    out.push(' ');
                }
            }
            NumberSymbol::Radix(Radix::Plain) if shown > 0 => out.push_str(radix),
            NumberSymbol::Radix(Radix::Optional) => out.push_str(radix),
            NumberSymbol::Grouping if started && place > -shown => out.push_str(&locale.grouping),
            NumberSymbol::Sign { mark, .. } if number.negative => out.push_str(mark.text(locale)),
            NumberSymbol::Sign { mark, padded: true } => out.push_str(mark.blanks()),
            NumberSymbol::Radix(_) | NumberSymbol::Grouping | NumberSymbol::Sign { .. } => {}
            NumberSymbol::Exponent => write!(out, "E{exponent:+}").ok()?,
            NumberSymbol::CurrencySymbol => out.push_str(&locale.currency_symbol),
            NumberSymbol::CurrencyCode => out.push_str(&locale.currency_code),
            NumberSymbol::Percent => out.push_str(&locale.percent),
        }
    }
    Some(())
}

/// The number with the locale's radix, minus and digits, and no grouping.
pub(super) fn plain(value: &Value, locale: &Locale) -> Option<String> {
    let number = Decimal::of(value)?;
    let mut out = if number.negative { locale.minus.clone() } else { String::new() };
    for place in (-number.places()..number.magnitude().max(1)).rev() {
        if place == -1 {
            out.push_str(&locale.decimal);
        }
        out.push(digits::digit(number.digit(place), false, locale));
    }
    Some(out)
}
