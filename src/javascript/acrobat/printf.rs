//! `util.printf`: C's, with `%,0.2f` choosing the separators.

use std::sync::LazyLock;

use regex::{Captures, Regex};
use rquickjs::{Result, Value};

use crate::javascript::call::Call;
use crate::math::round;

/// The separators of thousands and of decimals that `,0` to `,4` stand for.
const SEPARATORS: [(&str, &str); 5] = [(",", "."), ("", "."), (".", ","), ("", ","), ("'", ".")];

static CONVERSION: LazyLock<Option<Regex>> = LazyLock::new(|| {
    Regex::new(
        r"%(?:,(?<style>[0-4]))?(?<flags>[-+ 0#]*)(?<width>[0-9]{1,4})?(?:\.(?<places>[0-9]{0,2}))?(?<kind>[dfsxX%])",
    )
    .ok()
});

pub(super) fn printf<'js>(call: &Call<'_, 'js>) -> Result<Value<'js>> {
    let format = call.realm.text(&call.argument(0))?;
    let (mut out, mut copied, mut used) = (String::new(), 0, 0);
    for conversion in CONVERSION.iter().flat_map(|pattern| pattern.captures_iter(&format)) {
        let whole = conversion.get_match();
        out += &format[std::mem::replace(&mut copied, whole.end())..whole.start()];
        if &conversion["kind"] == "%" {
            out.push('%');
            continue;
        }
        used += 1;
        out += &convert(call, &conversion, &call.argument(used))?;
        call.realm.host().check_string(out.len()).map_err(|limit| call.realm.throw(limit))?;
    }
    call.give(out + &format[copied..])
}

fn convert<'js>(call: &Call<'_, 'js>, conversion: &Captures, value: &Value<'js>) -> Result<String> {
    let count = |name| conversion.name(name).map(|digits| digits.as_str().parse().unwrap_or(0usize));
    let (kind, flags, width) = (&conversion["kind"], &conversion["flags"], count("width").unwrap_or(0));
    let (sign, body) = if kind == "s" {
        ("", call.realm.text(value)?.chars().take(count("places").unwrap_or(usize::MAX)).collect())
    } else {
        let number = call.realm.number(value)?;
        let places = if kind == "f" { count("places").unwrap_or(6) } else { 0 };
        let size = if kind == "f" { round(number.abs(), places as i32) } else { number.abs().trunc() };
        let (thousands, decimal) = SEPARATORS[count("style").unwrap_or(1)];
        let digits = format!("{size:.places$}");
        let body = match (kind, digits.split_once('.')) {
            ("x", _) => format!("{:x}", size as u64),
            ("X", _) => format!("{:X}", size as u64),
            (_, Some((whole, fraction))) => format!("{}{decimal}{fraction}", in_thousands(whole, thousands)),
            ("f", None) if flags.contains('#') => in_thousands(&digits, thousands) + decimal,
            (_, None) => in_thousands(&digits, thousands),
        };
        let asked = ["+", " "].into_iter().find(|flag| flags.contains(flag));
        (if number < 0.0 && size > 0.0 { "-" } else { asked.unwrap_or("") }, body)
    };
    let room = width.saturating_sub(sign.len() + body.chars().count());
    Ok(match () {
        () if flags.contains('-') => format!("{sign}{body}{}", " ".repeat(room)),
        () if flags.contains('0') => format!("{sign}{}{body}", "0".repeat(room)),
        () => format!("{}{sign}{body}", " ".repeat(room)),
    })
}

pub(in crate::javascript) fn in_thousands(digits: &str, separator: &str) -> String {
    let groups: Vec<_> = digits.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy).collect();
    groups.join(separator)
}
