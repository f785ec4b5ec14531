//! One alternative with its locales found and its predefined patterns filled in, ready to write or read a value.

use std::borrow::Cow;
use std::sync::Arc;

use chrono::NaiveDate;

use super::canonical::{self, Time};
use super::decimal::Decimal;
use super::matcher::{self, Fact};
use super::number::{self, Fit};
use super::symbol::Token;
use super::syntax::{Body, Kind, Part, pattern_tokens};
use super::{Category, Context, date, text, time};
use crate::locale::Locale;
use crate::value::Value;

pub(super) struct Layout<'a>(Vec<Piece<'a>>);

pub(super) struct Piece<'a> {
    kind: Kind,
    pub(super) tokens: Cow<'a, [Token]>,
    /// Whether a number may have more integer digits than there are symbols.
    grows: bool,
    own_locale: Option<Arc<Locale>>,
    prevailing_locale: &'a Locale,
}

impl Piece<'_> {
    pub(super) fn locale(&self) -> &Locale {
        self.own_locale.as_deref().unwrap_or(self.prevailing_locale)
    }
}

impl<'a> Layout<'a> {
    /// Tries the layouts of `parts`. There are two when a locale has a pattern of its own for negative amounts.
    pub(super) fn first<T>(
        parts: &'a [Part],
        context: &Context<'a>,
        mut attempt: impl FnMut(&Layout) -> Option<T>,
    ) -> Option<T> {
        let predefined = parts.iter().any(|part| !matches!(part.body, Body::Tokens(_)));
        (0..=usize::from(predefined)).find_map(|variant| {
            let pieces = parts.iter().map(|part| piece(part, variant, context));
            attempt(&Layout(pieces.collect::<Option<_>>()?))
        })
    }

    fn data_pieces(&self) -> impl Iterator<Item = &Piece<'a>> {
        self.0.iter().filter(|piece| piece.kind != Kind::Literal)
    }

    fn has(&self, kind: Kind) -> bool {
        self.0.iter().any(|piece| piece.kind == kind)
    }

    fn is_temporal(&self) -> bool {
        self.data_pieces().all(|piece| matches!(piece.kind, Kind::Date | Kind::Time))
    }

    /// Writes a value for each piece, or one date or time for them all.
    pub(super) fn write(&self, values: &[Value], context: &Context, fit: Fit) -> Option<String> {
        let shared;
        let mut values: Box<dyn Iterator<Item = &Value>> = match values {
            _ if values.len() == self.data_pieces().count() => Box::new(values.iter()),
            [value] if self.is_temporal() && self.has(Kind::Date) && self.has(Kind::Time) => {
                shared = local_date_time(&value.to_text(), context)?;
                Box::new(std::iter::repeat(&shared))
            }
            [value] if self.is_temporal() => Box::new(std::iter::repeat(value)),
            _ => return None,
        };
        let mut out = String::new();
        for piece in &self.0 {
            let value = if piece.kind == Kind::Literal { &Value::Null } else { values.next()? };
            write_piece(piece, value, context, fit, &mut out)?;
        }
        Some(out)
    }

    /// Writes a layout that holds only literals and pieces of one kind.
    pub(super) fn write_each(
        &self,
        kind: Kind,
        mut write: impl FnMut(&[Token], &Locale, &mut String) -> Option<()>,
    ) -> Option<String> {
        let mut out = String::new();
        self.data_pieces().all(|piece| piece.kind == kind).then_some(())?;
        self.0.iter().try_for_each(|piece| write(&piece.tokens, piece.locale(), &mut out))?;
        Some(out)
    }

    pub(super) fn read(&self, text: &str, context: &Context) -> Option<Value> {
        if self.is_temporal() {
            return matcher::read(&self.0, text, |facts| self.moment(facts, context).map(Value::from));
        }
        let mut pieces = self.data_pieces();
        let (Some(piece), None) = (pieces.next(), pieces.next()) else { return None };
        match piece.kind {
            Kind::Text => matcher::read(&self.0, text, |facts| Some(text::value(facts))),
            Kind::Number => self.read_number(piece, text).map(Value::Number),
            Kind::Zero => self.read_zero(text).then_some(Value::Number(0.0)),
            _ => self.read_zero(text).then_some(Value::Null),
        }
    }

    pub(super) fn read_whole_date(&self, text: &str) -> Option<NaiveDate> {
        matcher::read(&self.0, text, |facts| date::value(facts, date::Need::Day))
    }

    pub(super) fn read_time(&self, text: &str) -> Option<Time> {
        matcher::read(&self.0, text, time::value)
    }

    /// The canonical text, in local time, of a date, a time or both.
    fn moment(&self, facts: &[Fact], context: &Context) -> Option<String> {
        if !self.has(Kind::Time) {
            return date::value(facts, date::Need::Year).map(canonical::date_text);
        }
        let (time, local) = (time::value(facts)?, context.host.utc_offset());
        if !self.has(Kind::Date) {
            return Some(canonical::time_text(time.moved_to(local, NaiveDate::default())?.time()));
        }
        time.moved_to(local, date::value(facts, date::Need::Year)?).map(canonical::date_time_text)
    }

    fn read_zero(&self, text: &str) -> bool {
        let is_zero = |facts: &[Fact]| number::value(facts).is_none_or(|number| number == 0.0).then_some(());
        matcher::read(&self.0, text, is_zero).is_some()
    }

    fn read_number(&self, number: &Piece, text: &str) -> Option<f64> {
        let widened = |piece: &Piece<'a>| {
            let digits = text.chars().filter(|character| character.is_numeric()).take(number::MOST_DIGITS).count();
            let tokens = number::widened(&piece.tokens, digits).into_owned().into();
            Piece { tokens, own_locale: piece.own_locale.clone(), ..*piece }
        };
        let pieces: Option<Vec<_>> = number.grows.then(|| self.0.iter().map(widened).collect());
        let read = |text| matcher::read(pieces.as_ref().unwrap_or(&self.0), text, number::value);
        read(text).or_else(|| {
            // The counterpart of the minus that a picture with no sign symbol puts first.
            let unsigned = number::after_minus(text, number.locale()).filter(|_| !number::has_sign(&number.tokens))?;
            read(unsigned).map(|magnitude| 0.0 - magnitude)
        })
    }
}

fn piece<'a>(part: &'a Part, variant: usize, context: &Context<'a>) -> Option<Piece<'a>> {
    let own_locale = match &part.locale {
        Some(name) => Some(context.host.locale(name)?),
        None => None,
    };
    let locale = own_locale.as_deref().unwrap_or(context.locale);
    let of_locale = |pattern: &str| pattern_tokens(pattern, part.kind).into_iter().take(variant + 1).next_back();
    let tokens = match &part.body {
        Body::Tokens(tokens) => Cow::Borrowed(&tokens[..]),
        Body::Styled(style) if part.kind == Kind::Date => of_locale(locale.date_pattern(*style))?.into(),
        Body::Styled(style) => of_locale(locale.time_pattern(*style))?.into(),
        Body::Integer => number::without_fraction(of_locale(&locale.numeric_pattern)?).into(),
        Body::Decimal => of_locale(&locale.numeric_pattern)?.into(),
        Body::Currency => of_locale(&locale.currency_pattern)?.into(),
        Body::Percent => of_locale(&locale.percent_pattern)?.into(),
    };
    let grows = !matches!(part.body, Body::Tokens(_));
    Some(Piece { kind: part.kind, tokens, grows, own_locale, prevailing_locale: context.locale })
}

/// Moves a date-time to the local zone as a whole, since its day may change too.
fn local_date_time(text: &str, context: &Context) -> Option<Value> {
    let (date, time) = canonical::parse_date_time(text)?;
    Some(canonical::date_time_text(time.moved_to(context.host.utc_offset(), date)?).into())
}

fn write_piece(piece: &Piece, value: &Value, context: &Context, fit: Fit, out: &mut String) -> Option<()> {
    let (tokens, locale) = (&piece.tokens[..], piece.locale());
    let write_zero = |out| number::write(tokens, Decimal::default(), Fit::Exact, false, locale, out);
    match piece.kind {
        Kind::Literal => text::write(tokens, "", out),
        Kind::Null if value.is_null() || value.as_text() == Some("") => write_zero(out),
        Kind::Zero if is_zero(value, context) => write_zero(out),
        Kind::Null | Kind::Zero => None,
        _ if value.is_null() => None,
        Kind::Number => number::write(tokens, Decimal::of(value)?, fit, piece.grows, locale, out),
        Kind::Text => text::write(tokens, &value.to_text(), out),
        Kind::Date => date::write(tokens, canonical::parse_date(&value.to_text())?, locale, out),
        Kind::Time => {
            let local = context.host.utc_offset();
            let clock = canonical::parse_time(&value.to_text())?.moved_to(local, NaiveDate::default())?.time();
            time::write(tokens, clock, local, context.host, locale, out)
        }
    }
}

/// In a text field, `00000` is a code and no zero.
fn is_zero(value: &Value, context: &Context) -> bool {
    match context.category {
        Some(Category::Text) => value.to_text() == "0",
        _ => value.to_number() == Some(0.0),
    }
}
