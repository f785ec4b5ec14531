//! Rounding to decimal places.

/// The powers of ten that a double holds exactly.
const POWERS_OF_TEN: [f64; 23] = [
    1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20,
    1e21, 1e22,
];

/// Below this, a double can hold every whole number.
const HOLDS_UNITS: f64 = (1u64 << 53) as f64;

/// This many significant digits tell any two doubles apart.
const DISTINCT_DIGITS: usize = 17;

/// Rounds the exact binary value of `number` to decimal `places`, ties away from zero.
///
/// So 0.125 gives 0.13 at two places, while 0.045, which is stored as 0.04499..., gives 0.04.
/// Negative `places` round to tens, hundreds and so on. The result is never -0.
pub(crate) fn round(number: f64, places: i32) -> f64 {
    if !number.is_finite() {
        return number;
    }
    let size = number.abs();
    let rounded = match usize::try_from(places).ok().and_then(|places| POWERS_OF_TEN.get(places)) {
        Some(&scale) if size.fract() != 0.0 && size * scale < HOLDS_UNITS => by_scaling(size, scale),
        // The number is whole, or its neighbours are more than one such place away.
        Some(_) => size,
        None => by_digits(size, places).unwrap_or(size),
    };
    rounded.copysign(number) + 0.0
}

fn by_scaling(size: f64, scale: f64) -> f64 {
    let scaled = size * scale;
    let whole = scaled.floor();
    let fraction = scaled - whole;
    // The product's own rounding can make or hide a tie; the fused operation recovers what it lost.
    let lost = size.mul_add(scale, -scaled);
    let up = fraction > 0.5 || (fraction == 0.5 && lost >= 0.0) || lost >= 0.5;
    (whole + f64::from(u8::from(up))) / scale
}

/// Rounds the full decimal expansion. `None` when the place is too fine to change the number.
fn by_digits(size: f64, places: i32) -> Option<f64> {
    // No double has more than 767 significant digits, so this spelling is exact.
    let exact = format!("{size:.767e}");
    let (mantissa, exponent) = exact.split_once('e')?;
    let Ok(kept) = usize::try_from(exponent.parse::<i64>().ok()? + 1 + i64::from(places)) else {
        return Some(0.0);
    };
    if kept > DISTINCT_DIGITS {
        return None;
    }
    let mut digits = mantissa.chars().filter_map(|digit| digit.to_digit(10)).map(u64::from);
    let whole = digits.by_ref().take(kept).fold(0, |whole, digit| whole * 10 + digit);
    let whole = whole + u64::from(digits.next()? >= 5);
    format!("{whole}e{}", -i64::from(places)).parse().ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_true_ties_go_away_from_zero() {
        assert_eq!(round(0.375, 2), 0.38);
        assert_eq!(round(-6.5, 0), -7.0);
        assert_eq!(round(1.005, 2), 1.0);
        assert_eq!(round(8.345, 2), 8.35);
        assert_eq!(round(0.499_999_999_999_999_94, 0), 0.0);
    }

    #[test]
    fn negative_places_round_to_tens() {
        assert_eq!(round(1250.0, -2), 1300.0);
        assert_eq!(round(-49.0, -2), 0.0);
        assert_eq!(round(50.0, -2), 100.0);
    }

    #[test]
    fn extremes_are_safe() {
        assert_eq!(round(1e300, 5), 1e300);
        assert_eq!(round(0.1, i32::MAX), 0.1);
        assert_eq!(round(1e300, i32::MIN), 0.0);
        assert_eq!(round(1.26e-30, 31), 1.3e-30);
        assert!(round(-0.001, 1).is_sign_positive());
    }

    #[test]
    fn scaling_agrees_with_the_digits() {
        let mut random = fastrand::Rng::with_seed(7);
        for _ in 0..2000 {
            let places = random.i32(0..6);
            let near_tie = f64::from(random.u32(..) / 5 * 5) / 10f64.powi(places + 1);
            assert_eq!(Some(round(near_tie, places)), by_digits(near_tie, places), "{near_tie} at {places}");
            let large = random.f64() * 200_000.0;
            assert_eq!(Some(round(large, 11)), by_digits(large, 11), "{large}");
        }
    }
}
