//! Numbers with grouping, a decimal comma, a currency, brackets or a percent sign.

use super::habits::{Evidence, Habits};
use super::{AMBIGUOUS, Unread, by_own_pictures, has_stated_locale, own_clauses};
use crate::form::{FormId, Model, Node};
use crate::input::trim;
use crate::locale::Locale;
use crate::template::ValueType;
use crate::value::parse_number;

/// The longer signs come first.
const CURRENCIES: &str = "US$ CA$ AU$ NZ$ HK$ R$ A$ C$ USD EUR GBP CHF CAD AUD NZD JPY CNY INR CZK PLN RON HUF SEK NOK DKK BRL MXN \
    Kč zł lei Ft Fr. kr. kr 円 $ € £ ¥ ￥ ₹ ₩ ₽ ₪ ₺ ₴ ₱ ₫ ฿";

/// A number with all but its digits and separators taken off.
struct Spelling {
    is_negative: bool,
    is_percent: bool,
    /// It has a currency whose users all write a decimal point.
    is_dollars: bool,
    whole: String,
    fraction: String,
    mark: Mark,
}

/// What stands between `whole` and `fraction`.
#[derive(Clone, Copy, PartialEq)]
enum Mark {
    /// Nothing tells which decimal sign the writer uses.
    None,
    Decimal {
        is_comma: bool,
    },
    /// As in `1,234`, where it may be a decimal sign or a thousands separator.
    Either {
        is_comma: bool,
    },
}

impl Spelling {
    fn of(text: &str, locale: Option<&Locale>) -> Option<Spelling> {
        let mut body = trim(text);
        let (mut signs, mut is_negative, mut is_percent, mut currency) = (0, false, false, None);
        let local = locale.into_iter().flat_map(|locale| [&*locale.currency_code, &*locale.currency_symbol]);
        let currencies = local.filter(|sign| !sign.is_empty()).chain(CURRENCIES.split(' '));
        while !body.starts_with(|c: char| c.is_ascii_digit()) || !body.ends_with(|c: char| c.is_ascii_digit()) {
            let without = |sign: &str| body.strip_prefix(sign).or_else(|| body.strip_suffix(sign));
            let bracketed = || body.strip_prefix('(')?.strip_suffix(')');
            if let Some(rest) = ["-", "\u{2212}", "\u{2013}"].into_iter().find_map(without).or_else(bracketed) {
                (body, signs, is_negative) = (rest, signs + 1, true);
            } else if let Some(rest) = body.strip_prefix('+') {
                (body, signs) = (rest, signs + 1);
            } else if let Some(rest) = without("%").filter(|_| !is_percent) {
                (body, is_percent) = (rest, true);
            } else if let Some(found) =
                currencies.clone().find_map(|sign| without(sign).zip(Some(sign))).filter(|_| currency.is_none())
            {
                (body, currency) = (found.0, Some(found.1));
            } else {
                break;
            }
            body = trim(body);
        }
        let (whole, fraction, mark) = split(body).filter(|_| signs <= 1 && !(is_percent && currency.is_some()))?;
        let is_dollars =
            matches!(currency, Some("$" | "US$" | "USD" | "£" | "GBP" | "¥" | "₹")) && !trim(text).ends_with('$');
        Some(Spelling { is_negative, is_percent, is_dollars, whole, fraction, mark })
    }

    fn value(&self, is_grouped: bool) -> Option<f64> {
        let (sign, point) = (if self.is_negative { "-" } else { "" }, if is_grouped { "" } else { "." });
        parse_number(&format!("{sign}0{}{point}{}e{}", self.whole, self.fraction, if self.is_percent { -2 } else { 0 }))
    }

    /// `decimal_comma` settles a mark that could be either.
    fn number(&self, decimal_comma: Option<bool>) -> Result<Option<f64>, String> {
        match (self.mark, decimal_comma.or(self.is_dollars.then_some(false))) {
            (Mark::Either { is_comma }, Some(decimal_comma)) => Ok(self.value(is_comma != decimal_comma)),
            (Mark::Either { .. }, None) => {
                let (large, small) =
                    (format!("{}{}", self.whole, self.fraction), format!("{}.{}0", self.whole, self.fraction));
                Err(format!(
                    "{AMBIGUOUS}, since its separator may mark thousands or decimals; write {large} or {small}"
                ))
            }
            _ => Ok(self.value(false)),
        }
    }
}

/// The digits before and after the decimal sign. Groups must be of three, or of two before the last as in India.
fn split(body: &str) -> Option<(String, String, Mark)> {
    let is_digits = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
    let is_separator = |c: char| matches!(c, '.' | ',' | '\'' | '’' | ' ' | '\u{a0}' | '\u{202f}' | '\u{2009}');
    let last = body.rfind(['.', ',']).map(|at| (at, body.as_bytes()[at] == b','));
    let decimal = last.filter(|&(at, _)| !body[..at].contains(&body[at..=at]));
    let (whole, fraction) = decimal.map_or((body, ""), |(at, _)| (&body[..at], &body[at + 1..]));
    let (groups, mut separators): (Vec<_>, _) = (whole.split(is_separator).collect(), whole.matches(is_separator));
    let leads = |group: &str| (1..=3).contains(&group.len()) && !group.starts_with('0');
    let is_grouped = match groups[..] {
        [] | [_] => true,
        [first, ref middle @ .., last] => {
            let is_indian = first.len() < 3 && whole.contains(',') && middle.iter().all(|group| group.len() == 2);
            leads(first) && last.len() == 3 && (is_indian || middle.iter().all(|group| group.len() == 3))
        }
    };
    let is_uniform = separators.next().is_none_or(|first| separators.all(|other| other == first));
    let digits = groups.concat();
    if !is_grouped || !is_uniform || !is_digits(&digits) || !is_digits(fraction) || digits.len() + fraction.len() == 0 {
        return None;
    }
    let mark = match (decimal, last) {
        (Some((_, is_comma)), _) if groups.len() == 1 && leads(whole) && fraction.len() == 3 => {
            Mark::Either { is_comma }
        }
        (Some((_, is_comma)), _) if !fraction.is_empty() => Mark::Decimal { is_comma },
        _ => Mark::None,
    };
    Some((digits, fraction.to_owned(), mark))
}

pub(super) fn shows_decimal_comma(cell: &str) -> Option<bool> {
    match Spelling::of(Some(cell).filter(|cell| cell.len() < 40 && cell.contains(['.', ',']))?, None)?.mark {
        Mark::Decimal { is_comma } => Some(is_comma),
        _ => None,
    }
}

/// The number in a cell of a look-up table, which has no field to say how it is written.
pub(in crate::input) fn number_of_cell(text: &str, habits: Habits) -> Result<Option<f64>, String> {
    let Some(spelling) = Spelling::of(text, None) else { return Ok(parse_number(text).filter(|_| text.contains('.'))) };
    // A code with leading zeros, or with more digits than a number keeps, is text.
    if spelling.whole.len() > 15 || spelling.whole.len() > 1 && spelling.whole.starts_with('0') {
        return Ok(None);
    }
    spelling.number(match habits.decimal_comma {
        Evidence::Always(is_comma) => Some(is_comma),
        Evidence::None => Some(false),
        Evidence::Doubt => None,
    })
}

/// The canonical text, or `None` if `text` is that already.
pub(super) fn read(model: &Model, id: FormId, text: &str, habits: Habits) -> Result<Option<String>, Unread> {
    let has_rival = || matches!(habits.decimal_comma, Evidence::Always(true) | Evidence::Doubt) && text.contains('.');
    let canonical = parse_number(text).filter(|_| !has_rival());
    let number = canonical.map_or_else(|| read_loosely(model, id, text, habits), Ok)?;
    if model.value_type(id) == ValueType::Integer && number.fract() != 0.0 {
        return Err("is not a whole number".into());
    }
    Ok(canonical.is_none().then(|| (number + 0.0).to_string()))
}

fn read_loosely(model: &Model, id: FormId, text: &str, habits: Habits) -> Result<f64, Unread> {
    let locale = model.locale_of(Node::Form(id));
    let by_picture = || by_own_pictures(model, id, text).and_then(|value| value.to_number());
    let Some(spelling) = Spelling::of(text, Some(&locale)) else {
        let by_locale = || model.parse_typed(id, text)?.to_number().filter(|_| !text.is_ascii());
        let has_more_than_digits = text.chars().any(|c| !c.is_ascii_digit() && !matches!(c, '.' | ','));
        let by_picture = has_more_than_digits.then(by_picture).flatten();
        return parse_number(text).or(by_picture).or_else(by_locale).ok_or_else(|| "is not a number".into());
    };
    let is_local_comma = locale.decimal == ",";
    let is_told = || has_stated_locale(model, id) || own_clauses(model, id).next().is_some();
    let decimal_comma = match (habits.decimal_comma, spelling.mark) {
        (Evidence::Always(is_comma), _) => Some(is_comma),
        (Evidence::Doubt, Mark::Either { is_comma }) => (is_comma == is_local_comma).then_some(is_comma),
        (_, Mark::Either { .. }) if let Some(number) = by_picture() => return Ok(number),
        _ if spelling.is_dollars => None,
        (_, Mark::Either { is_comma }) if model.value_type(id) == ValueType::Integer && !is_told() => Some(!is_comma),
        (_, Mark::Either { is_comma: false })
            if !is_told() && parse_number(text.trim_matches(['(', ')', '%'])).is_some() =>
        {
            Some(false)
        }
        _ => is_told().then_some(is_local_comma),
    };
    let number = spelling.number(decimal_comma)?.ok_or("is too large a number")?;
    if spelling.is_percent { percent(model, id, number) } else { Ok(number) }
}

/// A field holds 15% as 0.15, unless its picture only draws the sign after the number.
fn percent(model: &Model, id: FormId, fraction: f64) -> Result<f64, Unread> {
    let hundredths = crate::math::round(fraction * 100.0, 12);
    let outside_quotes =
        |clause: &str| clause.split('\'').step_by(2).any(|part| part.contains('%') || part.contains(".percent"));
    let label = model.label(id).to_lowercase();
    if own_clauses(model, id).any(outside_quotes) {
        Ok(fraction)
    } else if own_clauses(model, id).any(|clause| clause.contains('%')) {
        Ok(hundredths)
    } else if label.contains('%') || label.contains("percent") {
        Err(format!(
            "{AMBIGUOUS}, since no picture says how the field holds a percentage; write {hundredths} or {fraction}"
        )
        .into())
    } else {
        Ok(fraction)
    }
}
