//! Rounding as spreadsheets do it: by the decimal number that was meant, not the binary one that is stored.

use super::eval::nearly_equal;

/// The whole or half number that `number` misses only by binary noise; otherwise `number` itself.
pub(super) fn snap(number: f64) -> f64 {
    // Beyond this the noise is as large as the fraction.
    const LARGE: f64 = 1e13;
    let half = (number * 2.0).round() / 2.0;
    if number.abs() < LARGE && nearly_equal(number, half) { half } else { number }
}

/// Rounds to so many decimal places with `to_whole`, such as `f64::round`. So 1.005 gives 1.01 at two places.
pub(super) fn round_with(number: f64, places: f64, to_whole: fn(f64) -> f64) -> f64 {
    let scale = 10f64.powf(places.abs().min(308.0));
    if places < 0.0 {
        return to_whole(snap(number / scale)) * scale;
    }
    let scaled = number * scale;
    if scaled.abs() < 1e16 { to_whole(snap(scaled)) / scale } else { number }
}

pub(super) fn round(number: f64, places: f64) -> f64 {
    round_with(number, places, f64::round)
}

pub(super) fn away_from_zero(number: f64) -> f64 {
    number.abs().ceil().copysign(number)
}

/// A sum that keeps what each addition loses, so that a long column of cents stays exact.
pub(super) fn sum(numbers: impl IntoIterator<Item = f64>) -> f64 {
    let (mut total, mut lost) = (0.0f64, 0.0);
    for number in numbers {
        if nearly_equal(total + lost, -number) {
            (total, lost) = (0.0, 0.0);
            continue;
        }
        let next = total + number;
        lost += if total.abs() >= number.abs() { (total - next) + number } else { (number - next) + total };
        total = next;
    }
    total + lost
}
