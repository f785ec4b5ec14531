//! Discrete distributions.

use libm::lgamma;

use super::Body::Number;
use super::distributions::{Distribution, log_power};
use crate::openformula::decimal::sum;
use crate::openformula::eval::Call;
use crate::openformula::value::{Calc, require};

functions! {
    /// The chance of so many successes, or of a number of them up to `most`.
    "BINOM.DIST.RANGE(trials; p; successes; most?)" = Number(binomial_range), "4; 0.5; 1; 2" => "0.625";
    /// The chance of exactly, or with `cumulative` of at most, so many successes.
    "BINOMDIST(successes; trials; p; cumulative)" or "BINOM.DIST" = Number(binomial_at),
        "2; 4; 0.5; FALSE()" => "0.375";
    /// The fewest successes at which the cumulative chance reaches `alpha`.
    "CRITBINOM(trials; p; alpha)" or "BINOM.INV" = Number(critical), "4; 0.5; 0.6" => "2";
    /// The chance of so many marked things in a draw with no replacement.
    "HYPGEOMDIST(successes; drawn; marked; total; cumulative?)" or "HYPGEOM.DIST" = Number(hypergeometric),
        "1; 2; 2; 4" => "0.666667";
    /// The chance of so many failures before so many successes.
    "NEGBINOMDIST(failures; successes; p; cumulative?)" or "NEGBINOM.DIST" = Number(negative_binomial),
        "2; 1; 0.5" => "0.125";
    /// The Poisson distribution, cumulative by default.
    "POISSON(count; mean; cumulative?)" or "POISSON.DIST" = Number(poisson), "0; 1" => "0.367879";
    /// The chance of a value, or of one between two, given the chance of each.
    "PROB(values{}; chances{}; low; high?)" = Number(between), "{1;2;3}; {0.2;0.3;0.5}; 2; 3" => "0.8";
}

fn chance(call: &mut Call, index: usize) -> Calc<f64> {
    let chance = call.number(index)?;
    require((0.0..=1.0).contains(&chance)).map(|()| chance)
}

fn log_choose(total: f64, chosen: f64) -> f64 {
    let is_possible = (0.0..=total).contains(&chosen);
    if is_possible {
        lgamma(total + 1.0) - lgamma(chosen + 1.0) - lgamma(total - chosen + 1.0)
    } else {
        f64::NEG_INFINITY
    }
}

fn binomial(successes: f64, trials: f64, p: f64) -> f64 {
    (log_choose(trials, successes) + log_power(p, successes) + log_power(1.0 - p, trials - successes)).exp()
}

/// The sum of the chances of the counts from `first` to `last`.
fn total(call: &mut Call, first: f64, last: f64, each: impl Fn(f64) -> f64) -> Calc<f64> {
    let more = (last - first) as usize;
    call.eval.spend(more.saturating_mul(4))?;
    let total = sum((0..=more).map(|step| each(first + step as f64)));
    Ok(if total > 1.0 { 1.0 } else { total })
}

/// The chance of `count`, or of all up to it if the argument at `cumulative` is true.
fn up_to(call: &mut Call, cumulative: usize, count: f64, each: impl Fn(f64) -> f64) -> Calc<f64> {
    let first = if call.logical_or(cumulative, false)? { 0.0 } else { count };
    total(call, first, count, each)
}

fn binomial_range(call: &mut Call) -> Calc<f64> {
    let ([trials], p, [fewest]) = (call.counts(0)?, chance(call, 1)?, call.counts(2)?);
    let most = call.whole_or(3, fewest)?;
    require((fewest..=trials).contains(&most))?;
    total(call, fewest, most, |count| binomial(count, trials, p))
}

fn binomial_at(call: &mut Call) -> Calc<f64> {
    let ([successes, trials], p) = (call.counts(0)?, chance(call, 2)?);
    require(successes <= trials)?;
    up_to(call, 3, successes, |count| binomial(count, trials, p))
}

fn critical(call: &mut Call) -> Calc<f64> {
    /// What the logarithms may lose, which must not hide a chance that just reaches alpha.
    const SLACK: f64 = 1.0 + 1e-12;
    let ([trials], p, alpha) = (call.counts(0)?, chance(call, 1)?, chance(call, 2)?);
    if alpha == 1.0 && p > 0.0 {
        return Ok(trials);
    }
    let (mut count, mut reached) = (0.0, binomial(0.0, trials, p));
    while reached * SLACK < alpha && count < trials {
        call.eval.spend(4)?;
        count += 1.0;
        reached += binomial(count, trials, p);
    }
    Ok(count)
}

fn hypergeometric(call: &mut Call) -> Calc<f64> {
    let [successes, drawn, marked, all] = call.counts(0)?;
    require(successes <= drawn && drawn <= all && marked <= all)?;
    up_to(call, 4, successes, |count| {
        (log_choose(marked, count) + log_choose(all - marked, drawn - count) - log_choose(all, drawn)).exp()
    })
}

fn negative_binomial(call: &mut Call) -> Calc<f64> {
    let ([failures, successes], p) = (call.counts(0)?, chance(call, 2)?);
    // The standard refuses a single trial. Excel's later function, which has the fourth argument, takes it.
    require(successes >= 1.0 && (failures + successes > 1.0 || call.has(3)))?;
    up_to(call, 3, failures, |count| p * binomial(successes - 1.0, successes - 1.0 + count, p))
}

fn poisson(call: &mut Call) -> Calc<f64> {
    let ([count], [mean]) = (call.counts(0)?, call.positive(1)?);
    let exactly = (count * mean.ln() - mean - lgamma(count + 1.0)).exp();
    Ok(if call.logical_or(2, true)? { Distribution::Gamma(count + 1.0, 1.0).right(mean) } else { exactly })
}

fn between(call: &mut Call) -> Calc<f64> {
    let ((values, chances), low) = (call.pairs(0)?, call.number(2)?);
    let high = call.number_or(3, low)?;
    require(chances.iter().all(|chance| (0.0..=1.0).contains(chance)) && (sum(chances.clone()) - 1.0).abs() < 1e-7)?;
    Ok(sum(values.iter().zip(chances).filter(|(value, _)| (low..=high).contains(value)).map(|(_, chance)| chance)))
}
