//! Solving for an interest rate.

const NEWTON_STEPS: usize = 60;
const TOLERANCE: f64 = 1e-13;

/// A rate above -1 at which `balance` is zero, preferring the one that `guess` leads to.
pub(crate) fn find_rate(guess: f64, balance: impl Fn(f64) -> f64) -> Option<f64> {
    newton(guess, &balance).or_else(|| bracket(guess, &balance).map(|ends| bisect(ends, &balance)))
}

fn newton(guess: f64, balance: &impl Fn(f64) -> f64) -> Option<f64> {
    let mut rate = guess;
    for _ in 0..NEWTON_STEPS {
        let nudge = 1e-6 * rate.abs().max(1e-2);
        let slope = (balance(rate + nudge) - balance(rate - nudge)) / (2.0 * nudge);
        let step = balance(rate) / slope;
        rate -= step;
        if !rate.is_finite() || !slope.is_finite() || rate <= -1.0 {
            return None;
        }
        if step.abs() <= TOLERANCE * rate.abs().max(1.0) {
            return Some(rate);
        }
    }
    None
}

/// The two rates nearest to `guess` between which the balance changes sign, on a ladder of growth factors.
fn bracket(guess: f64, balance: &impl Fn(f64) -> f64) -> Option<(f64, f64)> {
    let ladder = |rung: i32| (f64::from(rung.pow(3)) * 2e-4).exp_m1();
    let distance = |(low, high): &(f64, f64)| (low.midpoint(*high) - guess).abs();
    (-50..60)
        .map(|rung| (ladder(rung), ladder(rung + 1)))
        .filter(|&(low, high)| {
            let (below, above) = (balance(low), balance(high));
            below.is_finite() && above.is_finite() && (below < 0.0) != (above < 0.0)
        })
        .min_by(|one, other| distance(one).total_cmp(&distance(other)))
}

fn bisect((mut low, mut high): (f64, f64), balance: &impl Fn(f64) -> f64) -> f64 {
    let negative_at_low = balance(low) < 0.0;
    for _ in 0..2 * f64::MANTISSA_DIGITS {
        let middle = low.midpoint(high);
        if (balance(middle) < 0.0) == negative_at_low { low = middle } else { high = middle }
    }
    low.midpoint(high)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_guess_picks_between_two_roots() {
        let balance = |rate: f64| (rate - 0.1) * (rate - 0.5);
        assert!((find_rate(0.0, balance).unwrap() - 0.1).abs() < 1e-12);
        assert!((find_rate(0.6, balance).unwrap() - 0.5).abs() < 1e-12);
    }

    #[test]
    fn a_hopeless_guess_still_finds_the_root() {
        let rate = find_rate(500.0, |rate| (rate - 0.25).atan()).unwrap();
        assert!((rate - 0.25).abs() < 1e-12);
    }

    #[test]
    fn no_root_is_none() {
        assert_eq!(find_rate(0.1, |rate| rate * rate + 1.0), None);
    }
}
