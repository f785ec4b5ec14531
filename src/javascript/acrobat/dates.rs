//! `util.printd` and `util.scand`, whose patterns are like `mm/dd/yyyy HH:MM`.

use chrono::{DateTime, Datelike, NaiveDate, Offset, Timelike};
use chrono_tz::Tz;
use rquickjs::{Result, Value};

use crate::javascript::builtins::{DAYS, MONTHS, local_time_of, new_local_date, parse_date};
use crate::javascript::call::Call;
use crate::picture::{self, Picture};

/// Longer symbols stand before those that they start with.
const SYMBOLS: [&str; 20] = [
    "mmmm", "mmm", "mm", "m", "dddd", "ddd", "dd", "d", "yyyy", "yy", "HH", "H", "hh", "h", "MM", "M", "ss", "s", "tt",
    "t",
];

enum Piece {
    Symbol(&'static str),
    Literal(char),
}

fn pieces(mut pattern: &str) -> impl Iterator<Item = Piece> {
    std::iter::from_fn(move || {
        if let Some(symbol) = SYMBOLS.into_iter().find(|symbol| pattern.starts_with(symbol)) {
            pattern = &pattern[symbol.len()..];
            return Some(Piece::Symbol(symbol));
        }
        let mut rest = pattern.strip_prefix('\\').unwrap_or(pattern).chars();
        let literal = rest.next()?;
        pattern = rest.as_str();
        Some(Piece::Literal(literal))
    })
}

/// The patterns that the numbers 0, 1 and 2 stand for.
fn pattern(call: &Call) -> Result<String> {
    let given = call.required(0, "cFormat")?;
    Ok(match given.as_int() {
        Some(0) => "D:yyyymmddHHMMss".into(),
        Some(1) => "yyyy.mm.dd HH:MM:ss".into(),
        Some(2) => "m/d/yyyy h:MM:ss tt".into(),
        _ => call.realm.text(&given)?,
    })
}

pub(super) fn print<'js>(call: &Call<'_, 'js>) -> Result<Value<'js>> {
    let pattern = pattern(call)?;
    let time = local_time_of(call.realm, &call.required(1, "oDate")?)?;
    let time = time.ok_or_else(|| call.fail("`util.printd` was given an invalid date"))?;
    if call.number(2, "bXFAPicture")?.is_some_and(|flag| flag != 0.0) {
        return call.give(by_picture(call, &pattern, time)?);
    }
    let mut out = String::new();
    for piece in pieces(&pattern) {
        match piece {
            Piece::Literal(literal) => out.push(literal),
            Piece::Symbol(symbol) => out += &spell(symbol, time),
        }
    }
    if call.required(0, "cFormat")?.as_int() == Some(0) {
        let minutes = time.offset().fix().local_minus_utc() / 60;
        out += &format!("{}{:02}'{:02}'", if minutes < 0 { '-' } else { '+' }, minutes.abs() / 60, minutes.abs() % 60);
    }
    call.give(out)
}

fn by_picture(call: &Call, clause: &str, time: DateTime<Tz>) -> Result<String> {
    let (host, locale) = (call.realm.host(), call.realm.host().ambient_locale());
    let context = picture::Context { host, locale: &locale, category: None };
    let picture = Picture::compile(clause).map_err(|_| call.fail(format!("`{clause}` is not a picture")))?;
    let formatted = |pattern| picture.format(&time.format(pattern).to_string().into(), &context);
    let text = ["%Y-%m-%dT%H:%M:%S", "%Y-%m-%d", "%H:%M:%S"].into_iter().find_map(formatted);
    text.or_else(|| picture::format_date(clause, time.date_naive(), &context))
        .ok_or_else(|| call.fail(format!("`{clause}` is not a picture for a date")))
}

fn spell(symbol: &str, time: DateTime<Tz>) -> String {
    let (month, day) = (MONTHS[time.month0() as usize], DAYS[time.weekday().num_days_from_sunday() as usize]);
    let number = match symbol {
        "mmmm" => return month.into(),
        "mmm" => return month[..3].into(),
        "dddd" => return day.into(),
        "ddd" => return day[..3].into(),
        "tt" | "t" => return (if time.hour() < 12 { "am" } else { "pm" })[..symbol.len()].into(),
        "yyyy" => time.year().unsigned_abs(),
        "yy" => time.year().unsigned_abs() % 100,
        "mm" | "m" => time.month(),
        "dd" | "d" => time.day(),
        "HH" | "H" => time.hour(),
        "hh" | "h" => time.hour12().1,
        "MM" | "M" => time.minute(),
        _ => time.second(),
    };
    format!("{number:0width$}", width = symbol.len())
}

/// Gives null for text that is no date.
pub(super) fn scan<'js>(call: &Call<'_, 'js>) -> Result<Value<'js>> {
    let (pattern, text) = (pattern(call)?, call.text(1, "cDate")?.unwrap_or_default());
    let this_year = call.realm.host().local_now().year() as u32;
    // Acrobat also reads text that is plainly a date of another shape, such as that of a `Date`.
    let in_words = || parse_date(&text).filter(|_| text.contains(char::is_alphabetic)).map(|written| written.parts);
    let in_iso = || read("yyyy-mm-dd", &text, this_year).filter(|_| text.find('-') == Some(4));
    let parts = read(&pattern, &text, this_year).or_else(in_iso).or_else(in_words);
    parts.map_or_else(|| Ok(call.realm.null()), |parts| new_local_date(call.realm, parts))
}

/// Any separator does for any other.
fn read(pattern: &str, mut text: &str, this_year: u32) -> Option<[f64; 7]> {
    let [mut year, mut month, mut day, mut hour, mut minute, mut second] = [this_year, 1, 1, 0, 0, 0];
    for piece in pieces(pattern) {
        let symbol = match piece {
            Piece::Symbol(symbol) => symbol,
            Piece::Literal(literal) => {
                text = text.strip_prefix(literal).unwrap_or(text);
                continue;
            }
        };
        text = text.trim_start_matches(|next: char| !next.is_alphanumeric());
        let is_word = text.starts_with(char::is_alphabetic);
        let fits = |byte: &u8| if is_word { byte.is_ascii_alphabetic() } else { byte.is_ascii_digit() };
        let run = text.bytes().take_while(fits).count();
        let is_long_year = symbol == "yyyy" || (symbol == "yy" && run == 4);
        let taken;
        (taken, text) = text.split_at(if is_word { run } else { run.min(if is_long_year { 4 } else { 2 }) });
        match symbol.as_bytes()[0] {
            b'H' | b'h' | b'M' | b's' | b't' if taken.is_empty() => {}
            b'd' if symbol.len() > 2 => {}
            b't' => hour = hour % 12 + if taken.starts_with(['p', 'P']) { 12 } else { 0 },
            b'm' if is_word => month = month_named(taken)?,
            b'm' => month = taken.parse().ok()?,
            b'd' => day = taken.parse().ok()?,
            b'y' => year = in_century(taken)?,
            b'H' | b'h' => hour = taken.parse().ok()?,
            b'M' => minute = taken.parse().ok()?,
            _ => second = taken.parse().ok()?,
        }
    }
    NaiveDate::from_ymd_opt(year as i32, month, day)?.and_hms_opt(hour, minute, second)?;
    let is_spent = !text.starts_with(|next: char| next.is_ascii_digit());
    is_spent.then(|| [year, month - 1, day, hour, minute, second, 0].map(f64::from))
}

fn month_named(word: &str) -> Option<u32> {
    let start = word.get(..3)?;
    MONTHS.iter().position(|month| month[..3].eq_ignore_ascii_case(start)).map(|index| index as u32 + 1)
}

/// A year of two digits below 50 is in this century.
fn in_century(digits: &str) -> Option<u32> {
    let year = digits.parse().ok()?;
    Some(match year {
        _ if digits.len() > 2 => year,
        ..50 => year + 2000,
        _ => year + 1900,
    })
}
