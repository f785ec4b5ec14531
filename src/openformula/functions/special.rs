//! The gamma, error and Bessel functions.

use super::Body::{Number, Unary};
use crate::openformula::eval::Call;
use crate::openformula::value::{Calc, require};

functions! {
    /// The modified Bessel function of the first kind.
    "BESSELI(x; order)" = Number(|c| bessel(c, modified_first)), "1; 0" => "1.26607";
    /// The Bessel function of the first kind.
    "BESSELJ(x; order)" = Number(|c| bessel(c, libm::jn)), "1; 0" => "0.765198";
    /// The modified Bessel function of the second kind.
    "BESSELK(x; order)" = Number(|c| c.positive::<1>(0).and_then(|_| bessel(c, modified_second))), "1; 0" => "0.421024";
    /// The Bessel function of the second kind.
    "BESSELY(x; order)" = Number(|c| bessel(c, libm::yn)), "1; 0" => "0.088257";
    /// The error function, from 0 to a limit or between two.
    "ERF(limit; upper?)" or "ERF.PRECISE" = Number(error_function), "1" => "0.842701";
    /// 1 less the error function.
    "ERFC(limit)" or "ERFC.PRECISE" = Unary(libm::erfc), "1" => "0.157299";
    /// The gamma function.
    "GAMMA(number)" = Unary(libm::tgamma), "5" => "24";
    /// The logarithm of the gamma function.
    "GAMMALN(number)" or "GAMMALN.PRECISE" = Number(|c| c.positive(0).map(|[x]| libm::lgamma(x))), "5" => "3.17805";
}

/// A term this far below the sum no longer changes it.
const NEGLIGIBLE: f64 = 1e-18;

/// Bounds both a Bessel function's order and the terms of its sum.
const MOST_TERMS: u32 = 100_000;

fn error_function(call: &mut Call) -> Calc<f64> {
    let [first, second] = call.numbers(0)?.map(libm::erf);
    Ok(if call.has(1) { second - first } else { first })
}

fn bessel(call: &mut Call, kind: fn(i32, f64) -> f64) -> Calc<f64> {
    let (x, [order]) = (call.number(0)?, call.counts(1)?);
    require(order <= MOST_TERMS.into())?;
    call.eval.spend(200 + order as usize)?;
    Ok(kind(order as i32, x))
}

/// By its power series, whose terms all have one sign.
fn modified_first(order: i32, x: f64) -> f64 {
    let (n, half) = (f64::from(order), x.abs() / 2.0);
    let mut term = if order == 0 { 1.0 } else { (n * half.ln() - libm::lgamma(n + 1.0)).exp() };
    let mut total = term;
    for k in (1..MOST_TERMS).map(f64::from) {
        term *= half * half / (k * (k + n));
        total += term;
        if term <= total * NEGLIGIBLE {
            break;
        }
    }
    total * x.signum().powi(order)
}

/// The integral of `exp(-x cosh t) cosh(n t)` from 0, which is so smooth that the trapezium rule is exact to rounding.
fn modified_second(order: i32, x: f64) -> f64 {
    let n = f64::from(order);
    let step = (0.3 / x.hypot(n).sqrt()).min(0.1);
    let peak = (n / x).asinh();
    let height = |t: f64| (n * t - x * t.cosh()).exp().midpoint((-n * t - x * t.cosh()).exp());
    let mut total = height(0.0) / 2.0;
    for t in (1..MOST_TERMS).map(|index| f64::from(index) * step) {
        total += height(t);
        if t > peak && height(t) <= total * NEGLIGIBLE {
            return total * step;
        }
    }
    f64::INFINITY
}
