//! Continuous distributions.

use std::f64::consts::{SQRT_2, TAU};

use libm::{erfc, lgamma};
use statrs::function::beta::checked_beta_reg;
use statrs::function::erf::erfc_inv;
use statrs::function::gamma::{checked_gamma_lr, checked_gamma_ur};

use super::Body::{Number, Unary};
use crate::openformula::eval::Call;
use crate::openformula::value::{Calc, require};

functions! {
    /// The beta distribution, between 0 and 1 by default. Here and below, `cumulative` false gives the density.
    "BETADIST(x; alpha; beta; low?; high?; cumulative?)" = Number(|c| beta_at(c, 3, 5)), "0.5; 2; 1" => "0.25";
    /// `BETADIST`, with the arguments in Excel's later order.
    "BETA.DIST(x; alpha; beta; cumulative; low?; high?)" = Number(|c| beta_at(c, 4, 3)), "0.5; 2; 1; FALSE()" => "1";
    /// The inverse of `BETADIST`.
    "BETAINV(p; alpha; beta; low?; high?)" or "BETA.INV" = Number(beta_inverse), "0.25; 2; 1" => "0.5";
    /// The left tail of the chi-square distribution.
    "CHISQDIST(x; freedom; cumulative?)" or "CHISQ.DIST" = Number(chi_square_at), "2; 2" => "0.632121";
    /// The inverse of `CHISQDIST`.
    "CHISQINV(p; freedom)" or "CHISQ.INV" = Number(|c| chi_square(c)?.left_inverse(c)), "0.5; 2" => "1.38629";
    /// The exponential distribution.
    "EXPONDIST(x; rate; cumulative?)" or "EXPON.DIST" = Number(exponential), "1; 1" => "0.632121";
    /// The left tail of the F distribution.
    "FDIST(x; freedom1; freedom2; cumulative?)" or "F.DIST" = Number(|c| fisher(c)?.at(c, 3)), "3; 2; 2" => "0.75";
    /// The inverse of `FDIST`.
    "FINV(p; freedom1; freedom2)" or "F.INV" = Number(|c| fisher(c)?.left_inverse(c)), "0.75; 2; 2" => "3";
    /// Fisher's transformation.
    "FISHER(r)" = Unary(libm::atanh), "0.5" => "0.549306";
    /// The inverse of `FISHER`.
    "FISHERINV(z)" = Unary(f64::tanh), "1" => "0.761594";
    /// The gamma distribution.
    "GAMMADIST(x; shape; scale; cumulative?)" or "GAMMA.DIST" = Number(|c| gamma(c)?.at(c, 3)), "1; 2; 1" => "0.264241";
    /// The inverse of `GAMMADIST`.
    "GAMMAINV(p; shape; scale)" or "GAMMA.INV" = Number(|c| gamma(c)?.left_inverse(c)), "0.5; 1; 1" => "0.693147";
    /// The standard normal distribution between 0 and z.
    "GAUSS(z)" = Unary(|z| libm::erf(z / SQRT_2) / 2.0), "1" => "0.341345";
    /// The right tail of the chi-square distribution.
    "LEGACY.CHIDIST(x; freedom)" or "CHIDIST" or "CHISQ.DIST.RT" = Number(|c| Ok(chi_square(c)?.right(c.number(0)?))),
        "2; 2" => "0.367879";
    /// The inverse of `LEGACY.CHIDIST`.
    "LEGACY.CHIINV(p; freedom)" or "CHIINV" or "CHISQ.INV.RT" = Number(|c| chi_square(c)?.right_inverse(c)),
        "0.05; 1" => "3.84146";
    /// The right tail of the F distribution.
    "LEGACY.FDIST(x; freedom1; freedom2)" or "FDIST" or "F.DIST.RT"
        = Number(|c| Ok(fisher(c)?.right(c.not_negative::<1>(0)?[0]))), "3; 2; 2" => "0.25";
    /// The inverse of `LEGACY.FDIST`.
    "LEGACY.FINV(p; freedom1; freedom2)" or "FINV" or "F.INV.RT" = Number(|c| fisher(c)?.right_inverse(c)),
        "0.25; 2; 2" => "3";
    /// The standard normal distribution.
    "LEGACY.NORMSDIST(z; cumulative?)" or "NORMSDIST" or "NORM.S.DIST"
        = Number(|c| Ok(standard(c.number(0)?, c.logical_or(1, true)?))), "1" => "0.841345";
    /// The inverse of `LEGACY.NORMSDIST`.
    "LEGACY.NORMSINV(p)" or "NORMSINV" or "NORM.S.INV" = Number(normal_inverse), "0.975" => "1.95996";
    /// One tail or two of Student's t distribution.
    "LEGACY.TDIST(x; freedom; tails)" or "TDIST" = Number(|c| Ok(both_tails(c)? * tails(c, 2)? / 2.0)),
        "1; 1; 1" => "0.25";
    /// The inverse of `LOGNORMDIST`.
    "LOGINV(p; mean?; deviation?)" or "LOGNORM.INV" = Number(|c| Ok(normal_inverse(c)?.exp())), "0.5; 1" => "2.71828";
    /// The log-normal distribution.
    "LOGNORMDIST(x; mean?; deviation?; cumulative?)" or "LOGNORM.DIST" = Number(log_normal), "1" => "0.5";
    /// The normal distribution.
    "NORMDIST(x; mean; deviation; cumulative?)" or "NORM.DIST" = Number(|c| c.number(0).and_then(|x| normal(c, x))),
        "12; 10; 2" => "0.841345";
    /// The inverse of `NORMDIST`.
    "NORMINV(p; mean; deviation)" or "NORM.INV" = Number(normal_inverse), "0.975; 10; 2" => "13.9199";
    /// The density of the standard normal distribution.
    "PHI(z)" = Unary(|z| standard(z, false)), "0" => "0.398942";
    /// How many deviations a value lies from the mean.
    "STANDARDIZE(x; mean; deviation)"
        = Number(|c| spread(c).and_then(|(mean, deviation)| Ok((c.number(0)? - mean) / deviation))), "14; 10; 2" => "2";
    /// Both tails of Student's t distribution.
    "T.DIST.2T(x; freedom)" = Number(both_tails), "1; 1" => "0.5";
    /// The inverse of both tails of Student's t distribution.
    "TINV(p; freedom)" or "T.INV.2T" = Number(|c| Ok(Distribution::F(1.0, freedom(c, 1)?).right_inverse(c)?.sqrt())),
        "0.5; 1" => "1";
    /// The Weibull distribution.
    "WEIBULL(x; shape; scale; cumulative)" or "WEIBULL.DIST" = Number(weibull), "1; 2; 1; TRUE()" => "0.632121";
}

/// Beyond this shape, the incomplete gamma function loses its digits and its series grows long.
const LARGEST_SHAPE: f64 = 1e7;

/// The continued fraction of the incomplete beta function is cut short when both shapes pass this.
const LARGEST_SMALLER_SHAPE: f64 = 2e4;

/// What working out one tail costs.
const STEPS: usize = 50;

/// A distribution of numbers from zero up. A tail that cannot be worked out is not a number.
#[derive(Clone, Copy)]
pub(super) enum Distribution {
    /// By shape and scale.
    Gamma(f64, f64),
    Beta(f64, f64),
    F(f64, f64),
}

fn incomplete_beta(a: f64, b: f64, x: f64) -> f64 {
    let is_reliable = a.min(b) <= LARGEST_SMALLER_SHAPE && a.max(b) <= LARGEST_SHAPE * 1e3;
    checked_beta_reg(a, b, x.clamp(0.0, 1.0)).ok().filter(|_| is_reliable).unwrap_or(f64::NAN)
}

/// `power * ln(x)`, where any number to the power 0 is 1.
pub(super) fn log_power(x: f64, power: f64) -> f64 {
    if power == 0.0 { 0.0 } else { power * x.ln() }
}

impl Distribution {
    fn tail(self, x: f64, is_left: bool) -> f64 {
        match self {
            _ if x <= 0.0 => f64::from(!is_left),
            Self::Gamma(shape, _) if shape > LARGEST_SHAPE => f64::NAN,
            Self::Gamma(shape, scale) => {
                let part = if is_left { checked_gamma_lr } else { checked_gamma_ur };
                part(shape, (x / scale).clamp(f64::MIN_POSITIVE, 1e300)).unwrap_or(f64::NAN)
            }
            Self::Beta(a, b) if is_left => incomplete_beta(a, b, x),
            Self::Beta(a, b) => incomplete_beta(b, a, 1.0 - x),
            Self::F(m, n) => {
                let (below, above) = (1.0 / (1.0 + n / (m * x)), 1.0 / (1.0 + m * x / n));
                match is_left {
                    true => incomplete_beta(m / 2.0, n / 2.0, below),
                    // So near to 1, `above` has lost the digits of a small x.
                    false if below < 1e-8 => 1.0 - incomplete_beta(m / 2.0, n / 2.0, below),
                    false => incomplete_beta(n / 2.0, m / 2.0, above),
                }
            }
        }
    }

    pub fn left(self, x: f64) -> f64 {
        self.tail(x, true)
    }

    pub fn right(self, x: f64) -> f64 {
        self.tail(x, false)
    }

    fn density(self, x: f64) -> f64 {
        let log_beta = |a: f64, b: f64| lgamma(a) + lgamma(b) - lgamma(a + b);
        match self {
            _ if x < 0.0 => 0.0,
            Self::Gamma(shape, scale) => (log_power(x / scale, shape - 1.0) - x / scale - lgamma(shape)).exp() / scale,
            Self::Beta(..) if x > 1.0 => 0.0,
            Self::Beta(a, b) => (log_power(x, a - 1.0) + log_power(1.0 - x, b - 1.0) - log_beta(a, b)).exp(),
            Self::F(m, n) => {
                let (a, b, y) = (m / 2.0, n / 2.0, m * x / n);
                (log_power(y, a - 1.0) - (a + b) * y.ln_1p() - log_beta(a, b)).exp() * m / n
            }
        }
    }

    /// The left tail or the density at the first argument, as the one at `cumulative` says.
    fn at(self, call: &mut Call, cumulative: usize) -> Calc<f64> {
        call.eval.spend(STEPS)?;
        let x = call.number(0)?;
        Ok(if call.logical_or(cumulative, true)? { self.left(x) } else { self.density(x) })
    }

    fn left_inverse(self, call: &mut Call) -> Calc<f64> {
        let p = call.number(0)?;
        require((0.0..1.0).contains(&p))?;
        smallest(call, |x| if p > 0.5 { self.right(x) <= 1.0 - p } else { self.left(x) >= p })
    }

    fn right_inverse(self, call: &mut Call) -> Calc<f64> {
        let p = call.number(0)?;
        require(p > 0.0 && p <= 1.0)?;
        smallest(call, |x| if p > 0.5 { self.left(x) >= 1.0 - p } else { self.right(x) <= p })
    }
}

/// The smallest number, from zero up, that is far enough. Positive doubles are in the order of their bits.
fn smallest(call: &mut Call, is_reached: impl Fn(f64) -> bool) -> Calc<f64> {
    call.eval.spend(STEPS * 64)?;
    require(is_reached(f64::MAX))?;
    let (mut low, mut high) = (0, f64::MAX.to_bits());
    while low < high {
        let middle = low.midpoint(high);
        if is_reached(f64::from_bits(middle)) { high = middle } else { low = middle + 1 }
    }
    Ok(f64::from_bits(high))
}

fn freedom(call: &mut Call, index: usize) -> Calc<f64> {
    let freedom = call.whole(index)?;
    require(freedom >= 1.0).map(|()| freedom)
}

pub(super) fn tails(call: &mut Call, index: usize) -> Calc<f64> {
    let tails = call.whole(index)?;
    require(tails == 1.0 || tails == 2.0).map(|()| tails)
}

fn gamma(call: &mut Call) -> Calc<Distribution> {
    call.positive(1).map(|[shape, scale]| Distribution::Gamma(shape, scale))
}

fn chi_square(call: &mut Call) -> Calc<Distribution> {
    Ok(Distribution::Gamma(freedom(call, 1)? / 2.0, 2.0))
}

fn chi_square_at(call: &mut Call) -> Calc<f64> {
    let distribution = chi_square(call)?;
    if call.number(0)? <= 0.0 { Ok(0.0) } else { distribution.at(call, 2) }
}

fn fisher(call: &mut Call) -> Calc<Distribution> {
    Ok(Distribution::F(freedom(call, 1)?, freedom(call, 2)?))
}

/// The square of t follows the F distribution.
fn both_tails(call: &mut Call) -> Calc<f64> {
    let [t] = call.not_negative(0)?;
    Ok(Distribution::F(1.0, freedom(call, 1)?).right(t * t))
}

/// A beta distribution, and the start and the width of the interval whose ends are at `index`.
fn beta(call: &mut Call, index: usize) -> Calc<(Distribution, f64, f64)> {
    let ([a, b], low, high) = (call.positive(1)?, call.number(index)?, call.number_or(index + 1, 1.0)?);
    require(low < high).map(|()| (Distribution::Beta(a, b), low, high - low))
}

fn beta_at(call: &mut Call, ends: usize, cumulative: usize) -> Calc<f64> {
    let (x, (distribution, low, width)) = (call.number(0)?, beta(call, ends)?);
    let x = (x - low) / width;
    Ok(if call.logical_or(cumulative, true)? { distribution.left(x) } else { distribution.density(x) / width })
}

fn beta_inverse(call: &mut Call) -> Calc<f64> {
    let (distribution, low, width) = beta(call, 3)?;
    Ok(low + width * if call.number(0)? == 1.0 { 1.0 } else { distribution.left_inverse(call)? })
}

fn exponential(call: &mut Call) -> Calc<f64> {
    let (x, [rate], cumulative) = (call.number(0)?, call.positive(1)?, call.logical_or(2, true)?);
    Ok(match x {
        ..0.0 => 0.0,
        _ if cumulative => -(-rate * x).exp_m1(),
        _ => rate * (-rate * x).exp(),
    })
}

fn weibull(call: &mut Call) -> Calc<f64> {
    let ([x], [shape, scale]) = (call.not_negative(0)?, call.positive(1)?);
    let exponent = -(x / scale).powf(shape);
    let density = shape / scale * (x / scale).powf(shape - 1.0) * exponent.exp();
    Ok(if call.logical_or(3, false)? { -exponent.exp_m1() } else { density })
}

pub(super) fn standard(z: f64, cumulative: bool) -> f64 {
    if cumulative { erfc(-z / SQRT_2) / 2.0 } else { (-z * z / 2.0).exp() / TAU.sqrt() }
}

pub(super) fn standard_inverse(p: f64) -> Calc<f64> {
    require(p > 0.0 && p < 1.0).map(|()| -SQRT_2 * erfc_inv(2.0 * p))
}

/// The mean and the deviation.
fn spread(call: &mut Call) -> Calc<(f64, f64)> {
    let (mean, deviation) = (call.number(1)?, call.number_or(2, 1.0)?);
    require(deviation > 0.0).map(|()| (mean, deviation))
}

fn normal(call: &mut Call, x: f64) -> Calc<f64> {
    let ((mean, deviation), cumulative) = (spread(call)?, call.logical_or(3, true)?);
    Ok(standard((x - mean) / deviation, cumulative) / if cumulative { 1.0 } else { deviation })
}

fn normal_inverse(call: &mut Call) -> Calc<f64> {
    let (p, (mean, deviation)) = (call.number(0)?, spread(call)?);
    Ok(mean + deviation * standard_inverse(p)?)
}

fn log_normal(call: &mut Call) -> Calc<f64> {
    let x = call.number(0)?.max(0.0);
    Ok(normal(call, x.ln())? / if call.logical_or(3, true)? { 1.0 } else { x })
}
