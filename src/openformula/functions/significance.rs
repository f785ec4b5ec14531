//! How likely samples are to differ by chance alone.

use super::Body::Number;
use super::distributions::{Distribution, standard, standard_inverse, tails};
use super::summaries::{deviation, mean, variance};
use crate::openformula::area::Size;
use crate::openformula::eval::Call;
use crate::openformula::value::{Calc, ErrorValue, divide, require};

functions! {
    /// Half the width of the confidence interval of a mean.
    "CONFIDENCE(alpha; deviation; size)" or "CONFIDENCE.NORM" = Number(confidence), "0.05; 2; 4" => "1.95996";
    /// The two-tailed chance that two samples have the same variance.
    "FTEST(one{}; other{})" or "F.TEST" = Number(f_test), "{1;2;3}; {2;4;6}" => "0.4";
    /// The chi-square test of observed counts against expected ones.
    "LEGACY.CHITEST(observed{}; expected{})" or "CHITEST" or "CHISQ.TEST" = Number(chi_test),
        "{8;12;10}; {10;10;10}" => "0.67032";
    /// Student's t test. Type 1 is for pairs, 2 for equal variances and 3 for unequal ones.
    "TTEST(one{}; other{}; tails; type)" or "T.TEST" = Number(t_test), "{3;5}; {3;3}; 2; 1" => "0.5";
    /// The chance of a sample mean at least this far above `mean`. The deviation is the sample's by default.
    "ZTEST(sample[]; mean; deviation?)" or "Z.TEST" = Number(z_test), "{1;2;3;6}; 2; 2" => "0.158655";
}

fn confidence(call: &mut Call) -> Calc<f64> {
    let ([alpha, deviation], size) = (call.positive(0)?, call.whole(2)?);
    require(alpha < 1.0 && size >= 1.0)?;
    Ok(-standard_inverse(alpha / 2.0)? * deviation / size.sqrt())
}

/// The size, the mean and the variance of a sample.
fn describe(sample: &[f64]) -> Calc<[f64; 3]> {
    Ok([sample.len() as f64, mean(sample)?, variance(sample)?])
}

fn f_test(call: &mut Call) -> Calc<f64> {
    let ([m, _, one], [n, _, other]) = (describe(&call.sequence(..1)?)?, describe(&call.sequence(1..)?)?);
    divide(other, one)?;
    let (distribution, ratio) = (Distribution::F(m - 1.0, n - 1.0), divide(one, other)?);
    Ok(2.0 * distribution.left(ratio).min(distribution.right(ratio)))
}

fn chi_test(call: &mut Call) -> Calc<f64> {
    let (observed, expected) = call.pairs(0)?;
    let terms =
        observed.iter().zip(expected).map(|(observed, expected)| divide((observed - expected).powi(2), expected));
    let freedom = match call.grid(0)?.size() {
        Size { rows: rows @ 2.., columns: columns @ 2.. } => (rows - 1) * (columns - 1),
        size => size.cells().saturating_sub(1),
    };
    require(freedom > 0 && !observed.is_empty())?;
    Ok(Distribution::Gamma(freedom as f64 / 2.0, 2.0).right(terms.sum::<Calc<f64>>()?))
}

fn t_test(call: &mut Call) -> Calc<f64> {
    let (tails, kind) = (tails(call, 2)?, call.whole(3)?);
    let (difference, squared_error, freedom) = if kind == 1.0 {
        let (one, other) = call.pairs(0)?;
        let [n, mean, variance] = describe(&one.iter().zip(other).map(|(a, b)| a - b).collect::<Vec<_>>())?;
        (mean, variance / n, n - 1.0)
    } else {
        let ([m, mean_a, a], [n, mean_b, b]) = (describe(&call.sequence(..1)?)?, describe(&call.sequence(1..2)?)?);
        let (pooled, apart) = (((m - 1.0) * a + (n - 1.0) * b) / (m + n - 2.0), a / m + b / n);
        match kind {
            2.0 => (mean_a - mean_b, pooled / m + pooled / n, m + n - 2.0),
            3.0 => {
                (mean_a - mean_b, apart, apart.powi(2) / ((a / m).powi(2) / (m - 1.0) + (b / n).powi(2) / (n - 1.0)))
            }
            _ => return Err(ErrorValue::Num),
        }
    };
    Ok(Distribution::F(1.0, freedom).right(divide(difference.powi(2), squared_error)?) * tails / 2.0)
}

fn z_test(call: &mut Call) -> Calc<f64> {
    let (sample, expected) = (call.sequence(..1)?, call.number(1)?);
    let deviation = call.number_or(2, deviation(&sample)?)?;
    require(deviation >= 0.0)?;
    Ok(standard(divide(expected - mean(&sample)?, deviation)? * (sample.len() as f64).sqrt(), true))
}
