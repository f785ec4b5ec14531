//! Equal payments at a fixed rate of interest.
//!
//! Each function solves one equation for one unknown:
//! `present * (1 + rate)^periods + payment * accumulation + future = 0`.
//! So money received and money paid have opposite signs, as in a spreadsheet.
//! An impossible case gives a number that is not finite.

use super::find_rate;

/// When in its period each payment is made.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Due {
    End,
    Start,
}

impl Due {
    /// What a payment of one is worth at the end of its period.
    fn worth(self, rate: f64) -> f64 {
        match self {
            Due::End => 1.0,
            Due::Start => 1.0 + rate,
        }
    }
}

/// What one grows to.
fn growth(rate: f64, periods: f64) -> f64 {
    // Adding one first would lose the digits of a small rate.
    if rate > -1.0 { (periods * rate.ln_1p()).exp() } else { (1.0 + rate).powf(periods) }
}

/// What a payment of one in each period grows to.
fn accumulation(rate: f64, periods: f64, due: Due) -> f64 {
    if rate == 0.0 {
        return periods;
    }
    let gain = if rate > -1.0 { (periods * rate.ln_1p()).exp_m1() } else { growth(rate, periods) - 1.0 };
    gain / rate * due.worth(rate)
}

pub(crate) fn future_value(rate: f64, periods: f64, payment: f64, present: f64, due: Due) -> f64 {
    -(present * growth(rate, periods) + payment * accumulation(rate, periods, due))
}

pub(crate) fn present_value(rate: f64, periods: f64, payment: f64, future: f64, due: Due) -> f64 {
    // Running time backwards discounts, and cannot overflow over a long term.
    payment * accumulation(rate, -periods, due) - future * growth(rate, -periods)
}

pub(crate) fn payment(rate: f64, periods: f64, present: f64, future: f64, due: Due) -> f64 {
    (present + future * growth(rate, -periods)) / accumulation(rate, -periods, due)
}

pub(crate) fn periods(rate: f64, payment: f64, present: f64, future: f64, due: Due) -> f64 {
    if rate == 0.0 {
        return -(present + future) / payment;
    }
    let gain = -(present + future) * rate / (payment * due.worth(rate) + present * rate);
    gain.ln_1p() / rate.ln_1p()
}

/// The rate for one period, searched for from `guess`.
pub(crate) fn rate(periods: f64, payment: f64, present: f64, future: f64, due: Due, guess: f64) -> Option<f64> {
    find_rate(guess, |rate| present - present_value(rate, periods, payment, future, due))
}

/// The worth today of cash flows at the end of periods one, two and so on.
pub(crate) fn net_present_value(rate: f64, flows: impl IntoIterator<Item = f64>) -> f64 {
    flows.into_iter().zip(1..).map(|(flow, period)| flow / (1.0 + rate).powi(period)).sum()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn assert_near(actual: f64, expected: f64) {
        assert!((actual - expected).abs() <= 1e-9 * expected.abs().max(1.0), "{actual} is not {expected}");
    }

    #[test]
    fn two_payments_by_hand() {
        assert_near(future_value(0.1, 2.0, -100.0, 0.0, Due::End), 210.0);
        assert_near(future_value(0.1, 2.0, -100.0, -1000.0, Due::Start), 231.0 + 1210.0);
        assert_near(net_present_value(0.1, [110.0, 242.0]), 300.0);
    }

    #[test]
    fn every_unknown_solves_the_same_equation() {
        for due in [Due::End, Due::Start] {
            for interest in [0.0, 1e-9, 0.004, 0.3, -0.02] {
                let future = future_value(interest, 24.0, -50.0, 900.0, due);
                assert_near(present_value(interest, 24.0, -50.0, future, due), 900.0);
                assert_near(payment(interest, 24.0, 900.0, future, due), -50.0);
                assert_near(periods(interest, -50.0, 900.0, future, due), 24.0);
                assert_near(rate(24.0, -50.0, 900.0, future, due, interest + 0.01).unwrap(), interest);
            }
        }
    }
}
