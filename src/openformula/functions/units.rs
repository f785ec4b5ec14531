//! Units of measure, and the currencies that the euro replaced.

use super::Body::Number;
use crate::openformula::decimal::round;
use crate::openformula::eval::{Call, add};
use crate::openformula::text::excerpt;
use crate::openformula::value::{Calc, ErrorValue, require};
use Prefixes::{Binary, Decimal, Plain};

functions! {
    /// A measure in another unit. The units and prefixes are those of the standard, such as `km`, `lbm`, `C` and `ft2`.
    "CONVERT(number; from; to)" = Number(convert), r#"1; "mi"; "km""# => "1.60934";
    /// An amount between the euro and the currencies that it replaced, at their fixed rates.
    "EUROCONVERT(amount; from; to; unrounded?; triangulation?)" = Number(exchange), r#"100; "EUR"; "DEM""# => "195.58";
}

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Prefixes {
    Plain,
    Decimal,
    /// And decimal too.
    Binary,
}

/// The names of a unit, its size on a scale that its quantity shares, and the prefixes that it takes.
type Unit = (&'static str, f64, Prefixes);

const INCH: f64 = 0.0254;
const FOOT: f64 = 0.3048;
const LIGHT_YEAR: f64 = 299_792_458.0 * YEAR;
const YEAR: f64 = 365.25 * 86_400.0;
const POUND: f64 = 453.592_37;
const POND: f64 = 9.806_65e-3;
const POUND_FORCE: f64 = POUND * POND;
const HORSEPOWER: f64 = 550.0 * FOOT * POUND_FORCE;
const GALLON: f64 = 3.785_411_784e-3;
const UK_GALLON: f64 = 4.546_09e-3;
const CUBIC_FOOT: f64 = FOOT * FOOT * FOOT;

/// These also give the squares and cubes, such as `ft2` and `m^3`.
#[rustfmt::skip]
const LENGTH: &[Unit] = &[
    ("m", 1.0, Decimal), ("ang", 1e-10, Decimal), ("ell", 45.0 * INCH, Plain), ("ft", FOOT, Plain), ("in", INCH, Plain),
    ("ly", LIGHT_YEAR, Decimal), ("mi", 1609.344, Plain), ("Nmi", 1852.0, Plain), ("yd", 0.9144, Plain),
    ("parsec pc", 3.085_677_581_281_55e16, Decimal), ("Pica picapt", INCH / 72.0, Plain), ("pica", INCH / 6.0, Plain),
    ("survey_mi", 6_336_000.0 / 3937.0, Plain),
];

#[rustfmt::skip]
const QUANTITIES: &[(&str, &[Unit])] = &[
    ("length", LENGTH),
    ("area", &[
        ("ar", 100.0, Decimal), ("ha", 1e4, Plain), ("Morgen", 2500.0, Plain), ("uk_acre", 4_046.856_422_4, Plain),
        ("us_acre", 4046.0 + 13_525_426.0 / 15_499_969.0, Plain),
    ]),
    ("volume", &[
        ("l L lt", 1e-3, Decimal), ("barrel", 42.0 * GALLON, Plain), ("bushel", 2150.42 * INCH * INCH * INCH, Plain),
        ("gal", GALLON, Plain), ("qt", GALLON / 4.0, Plain), ("pt us_pt", GALLON / 8.0, Plain),
        ("cup", GALLON / 16.0, Plain), ("oz", GALLON / 128.0, Plain), ("tbs", GALLON / 256.0, Plain),
        ("tsp", GALLON / 768.0, Plain), ("tspm", 5e-6, Plain), ("uk_gal", UK_GALLON, Plain),
        ("uk_qt", UK_GALLON / 4.0, Plain), ("uk_pt", UK_GALLON / 8.0, Plain), ("GRT regton", 100.0 * CUBIC_FOOT, Plain),
        ("MTON", 40.0 * CUBIC_FOOT, Plain),
    ]),
    ("energy", &[
        ("J", 1.0, Decimal), ("BTU btu", 1_055.055_852_62, Plain), ("c", 4.184, Decimal), ("cal", 4.1868, Decimal),
        ("e", 1e-7, Decimal), ("eV ev", 1.602_176_634e-19, Decimal), ("flb", FOOT * POUND_FORCE, Plain),
        ("HPh hh", HORSEPOWER * 3600.0, Plain), ("Wh wh", 3600.0, Decimal),
    ]),
    ("force", &[("N", 1.0, Decimal), ("dyn dy", 1e-5, Decimal), ("lbf", POUND_FORCE, Plain), ("pond", POND, Decimal)]),
    ("information", &[("bit", 1.0, Binary), ("byte", 8.0, Binary)]),
    ("magnetic flux density", &[("T", 1.0, Decimal), ("ga", 1e-4, Decimal)]),
    ("mass", &[
        ("g", 1.0, Decimal), ("grain", POUND / 7000.0, Plain), ("ozm", POUND / 16.0, Plain), ("lbm", POUND, Plain),
        ("stone", 14.0 * POUND, Plain), ("cwt shweight", 100.0 * POUND, Plain), ("ton", 2000.0 * POUND, Plain),
        ("uk_cwt lcwt hweight", 112.0 * POUND, Plain), ("uk_ton LTON brton", 2240.0 * POUND, Plain),
        ("sg", 1000.0 * POUND_FORCE / FOOT, Plain), ("u", 1.660_539_066_6e-24, Decimal),
    ]),
    ("power", &[("W w", 1.0, Decimal), ("HP h", HORSEPOWER, Plain), ("PS", 735.498_75, Plain)]),
    ("pressure", &[
        ("Pa p", 1.0, Decimal), ("atm at", 101_325.0, Decimal), ("mmHg", 133.322_387_415, Decimal),
        ("psi", POUND_FORCE / INCH / INCH, Plain), ("Torr", 101_325.0 / 760.0, Plain),
    ]),
    ("speed", &[
        ("m/h m/hr", 1.0, Decimal), ("m/s m/sec", 3600.0, Decimal), ("mph", 1609.344, Plain), ("kn", 1852.0, Plain),
        ("admkn", 6080.0 * FOOT, Plain),
    ]),
    ("temperature", &[
        ("K kel", 1.0, Decimal), ("C cel", 1.0, Plain), ("F fah", 5.0 / 9.0, Plain), ("Rank", 5.0 / 9.0, Plain),
        ("Reau", 1.25, Plain),
    ]),
    ("time", &[
        ("s sec", 1.0, Decimal), ("mn min", 60.0, Plain), ("hr", 3600.0, Plain), ("d day", 86_400.0, Plain),
        ("yr", YEAR, Plain),
    ]),
];

#[rustfmt::skip]
const DECIMAL_PREFIXES: [(&str, i32); 21] = [
    ("Y", 24), ("Z", 21), ("E", 18), ("P", 15), ("T", 12), ("G", 9), ("M", 6), ("k", 3), ("h", 2), ("da", 1), ("e", 1),
    ("d", -1), ("c", -2), ("m", -3), ("u", -6), ("n", -9), ("p", -12), ("f", -15), ("a", -18), ("z", -21), ("y", -24),
];
const BINARY_PREFIXES: [&str; 8] = ["Ki", "Mi", "Gi", "Ti", "Pi", "Ei", "Zi", "Yi"];

/// Each currency's units to the euro, and its decimal places.
#[rustfmt::skip]
const CURRENCIES: [(&str, f64, u8); 21] = [
    ("EUR", 1.0, 2), ("ATS", 13.7603, 2), ("BEF", 40.3399, 0), ("CYP", 0.585_274, 2), ("DEM", 1.955_83, 2),
    ("EEK", 15.6466, 2), ("ESP", 166.386, 0), ("FIM", 5.945_73, 2), ("FRF", 6.559_57, 2), ("GRD", 340.75, 2),
    ("HRK", 7.5345, 2), ("IEP", 0.787_564, 2), ("ITL", 1936.27, 0), ("LTL", 3.4528, 2), ("LUF", 40.3399, 0),
    ("LVL", 0.702_804, 2), ("MTL", 0.4293, 2), ("NLG", 2.203_71, 2), ("PTE", 200.482, 2), ("SIT", 239.64, 2),
    ("SKK", 30.126, 2),
];

/// The size of the unit that `name` spells among `units`. A name with no prefix wins.
fn size_among(units: &[Unit], name: &str) -> Option<f64> {
    let find = |name: &str| units.iter().find(|(names, ..)| names.split(' ').any(|known| known == name));
    let decimal = DECIMAL_PREFIXES.iter().map(|(prefix, power)| (*prefix, 10f64.powi(*power), Decimal));
    let binary = BINARY_PREFIXES.iter().zip(1..).map(|(prefix, power)| (*prefix, 1024f64.powi(power), Binary));
    [("", 1.0, Plain)].into_iter().chain(decimal).chain(binary).find_map(|(prefix, factor, needed)| {
        let (_, size, allowed) = find(name.strip_prefix(prefix)?)?;
        (*allowed >= needed).then_some(size * factor)
    })
}

fn size_in(quantity: &str, units: &[Unit], name: &str) -> Option<f64> {
    let (digit, power) = match quantity {
        "area" => ('2', 2),
        "volume" => ('3', 3),
        _ => return size_among(units, name),
    };
    match name.strip_suffix(digit) {
        Some(side) => Some(size_among(LENGTH, side.strip_suffix('^').unwrap_or(side))?.powi(power)),
        None => size_among(units, name),
    }
}

/// What a scale of temperature shows where water freezes.
fn freezing_point(name: &str, size: f64) -> f64 {
    match name {
        "C" | "cel" | "Reau" => 0.0,
        "F" | "fah" => 32.0,
        _ => 273.15 / size,
    }
}

fn convert(call: &mut Call) -> Calc<f64> {
    let (number, from, to) = (call.number(0)?, call.text(1)?, call.text(2)?);
    call.eval.spend(50)?;
    let converted = QUANTITIES.iter().find_map(|&(quantity, units)| {
        let (before, after) = (size_in(quantity, units, &from)?, size_in(quantity, units, &to)?);
        Some(match quantity {
            "temperature" => add((number - freezing_point(&from, before)) * before / after, freezing_point(&to, after)),
            _ => number * before / after,
        })
    });
    let reason = || format!("\"{}\" and \"{}\" are not units of one quantity", excerpt(&from), excerpt(&to));
    converted.ok_or_else(|| call.eval.explain(ErrorValue::NotAvailable, reason()))
}

fn currency(call: &mut Call, index: usize) -> Calc<(&'static str, f64, u8)> {
    let code = call.text(index)?;
    let found = CURRENCIES.into_iter().find(|(known, ..)| known.eq_ignore_ascii_case(&code));
    found.ok_or_else(|| call.eval.unreadable(&code, "the euro or a currency that it replaced"))
}

fn exchange(call: &mut Call) -> Calc<f64> {
    let (amount, (from, from_rate, _), (to, to_rate, places)) =
        (call.number(0)?, currency(call, 1)?, currency(call, 2)?);
    let (unrounded, triangulation) = (call.logical_or(3, false)?, call.whole_or(4, 3.0)?);
    require(triangulation >= 3.0)?;
    if from == to {
        return Ok(amount);
    }
    let euros =
        if call.has(4) && from != "EUR" { round(amount / from_rate, triangulation) } else { amount / from_rate };
    Ok(if unrounded { euros * to_rate } else { round(euros * to_rate, places.into()) })
}
