//! What depends on the order of numbers.

use super::Body::{Any, Number, Summary};
use super::summaries::mean;
use crate::openformula::area::Size;
use crate::openformula::decimal::{round_with, snap};
use crate::openformula::eval::Call;
use crate::openformula::value::{Calc, ErrorValue, Operand, require};

functions! {
    /// How many numbers fall in each interval up to a bound, and last how many lie above them all.
    "FREQUENCY(numbers{}; bounds{})" = Any(frequency), "{1;2;5;9}; {2|6}" => "{2|1|1}";
    /// The number at a place from the largest.
    "LARGE(numbers[]; place)" = Number(|c| nth(c, true)), "{5;9;7}; 2" => "7";
    /// The middle number, or the mean of the two in the middle.
    "MEDIAN(numbers[]...)" = Summary(|all| percentile(all, 0.5)), "1; 9; 3; 5" => "4";
    /// The commonest number; of several, the smallest.
    "MODE(numbers{}...)" = Summary(|all| commonest(all).map(|tied| tied[0])), "5; 5; 2; 2" => "2";
    /// Excel's `MODE`: of several, the one that comes first.
    "COM.MICROSOFT.MODE(numbers{}...)" or "MODE.SNGL" = Summary(first_commonest), "5; 5; 2; 2" => "5";
    /// The number below which that part of the numbers lies.
    "PERCENTILE(numbers[]; part)" or "PERCENTILE.INC" = Number(|c| percentile(&c.sequence(..1)?, c.number(1)?)),
        "{10;20;30}; 0.75" => "25";
    /// The part of the numbers that lies below a value, rounded to three significant digits by default.
    "PERCENTRANK(numbers[]; value; digits?)" = Number(|c| percent_rank(c).map(significant)), "{1;2;3;4}; 3" => "0.667";
    /// Excel's `PERCENTRANK`, which cuts off the further places.
    "COM.MICROSOFT.PERCENTRANK(numbers[]; value; places?)" or "PERCENTRANK.INC"
        = Number(|c| percent_rank(c).map(|(part, places)| round_with(part, places, f64::trunc))),
        "{1;2;3;4}; 3" => "0.666";
    /// The minimum, the three quartiles or the maximum, for 0 to 4.
    "QUARTILE(numbers[]; quarter)" or "QUARTILE.INC"
        = Number(|c| percentile(&c.sequence(..1)?, c.counts::<1>(1)?[0] / 4.0)), "{10;20;30}; 1" => "15";
    /// The place of a value among the numbers, from the largest unless `ascending` is true.
    "RANK(value; numbers[]; ascending?)" or "RANK.EQ" = Number(rank), "7; {5;9;7}" => "2";
    /// The number at a place from the smallest.
    "SMALL(numbers[]; place)" = Number(|c| nth(c, false)), "{5;9;7}; 1" => "5";
    /// The mean once a part of the numbers, half from each end, is left out.
    "TRIMMEAN(numbers[]; part)" = Number(trimmed_mean), "{1;4;6;99}; 0.5" => "5";
}

/// The numbers in ascending order. There must be some.
fn sorted(all: &[f64]) -> Calc<Vec<f64>> {
    let mut all = all.to_vec();
    all.sort_unstable_by(f64::total_cmp);
    require(!all.is_empty()).map(|()| all)
}

fn nth(call: &mut Call, from_largest: bool) -> Calc<f64> {
    let (mut all, place) = (call.sequence(..1)?, snap(call.number(1)?));
    let place = if from_largest { all.len() as f64 + 1.0 - place.ceil() } else { place.floor() };
    require((1.0..=all.len() as f64).contains(&place))?;
    Ok(*all.select_nth_unstable_by(place as usize - 1, f64::total_cmp).1)
}

fn percentile(all: &[f64], part: f64) -> Calc<f64> {
    require((0.0..=1.0).contains(&part))?;
    let all = sorted(all)?;
    let place = snap(part * (all.len() - 1) as f64);
    let (below, above) = (all[place.floor() as usize], all[place.ceil() as usize]);
    Ok(below + place.fract() * (above - below))
}

/// The numbers that occur most often, and more than once, in ascending order.
fn commonest(all: &[f64]) -> Calc<Vec<f64>> {
    let all = sorted(all)?;
    let runs = all.chunk_by(|one, other| one == other);
    let most = runs.clone().map(<[f64]>::len).max().filter(|most| *most > 1).ok_or(ErrorValue::NotAvailable)?;
    Ok(runs.filter(|run| run.len() == most).map(|run| run[0]).collect())
}

fn first_commonest(all: &[f64]) -> Calc<f64> {
    let tied = commonest(all)?;
    let is_tied = |number: &f64| tied.binary_search_by(|other| other.total_cmp(number)).is_ok();
    all.iter().copied().find(is_tied).ok_or(ErrorValue::NotAvailable)
}

fn significant((part, digits): (f64, f64)) -> f64 {
    if part == 0.0 { 0.0 } else { round_with(part, digits - part.log10().floor() - 1.0, f64::round) }
}

/// The unrounded rank, and the digits that are asked for.
fn percent_rank(call: &mut Call) -> Calc<(f64, f64)> {
    let (all, value, places) = (sorted(&call.sequence(..1)?)?, call.number(1)?, call.whole_or(2, 3.0)?);
    require(places >= 1.0)?;
    let below = all.partition_point(|number| *number < value);
    let rank = match (all[..below].last(), all.get(below)) {
        (_, Some(&next)) if next == value => below as f64,
        (Some(last), Some(next)) => (below - 1) as f64 + (value - last) / (next - last),
        _ => return Err(ErrorValue::NotAvailable),
    };
    Ok((if all.len() == 1 { 1.0 } else { rank / (all.len() - 1) as f64 }, places))
}

fn rank(call: &mut Call) -> Calc<f64> {
    let (value, all, ascending) = (call.number(0)?, call.sequence(1..2)?, call.logical_or(2, false)?);
    let ahead = all.iter().filter(|other| if ascending { **other < value } else { **other > value }).count();
    if all.contains(&value) { Ok(ahead as f64 + 1.0) } else { Err(ErrorValue::NotAvailable) }
}

fn trimmed_mean(call: &mut Call) -> Calc<f64> {
    let (all, part) = (sorted(&call.sequence(..1)?)?, call.number(1)?);
    require((0.0..1.0).contains(&part))?;
    let cut = snap(all.len() as f64 * part / 2.0) as usize;
    mean(all.get(cut..all.len() - cut).unwrap_or_default())
}

fn frequency(call: &mut Call) -> Calc<Operand> {
    let (all, bounds) = (call.sequence(..1)?, call.sequence(1..)?);
    let mut order: Vec<usize> = (0..bounds.len()).collect();
    order.sort_by(|one, other| bounds[*one].total_cmp(&bounds[*other]));
    let mut counts = vec![0.0; bounds.len() + 1];
    for number in all {
        let interval = order.partition_point(|index| bounds[*index] < number);
        counts[order.get(interval).copied().unwrap_or(bounds.len())] += 1.0;
    }
    call.array(Size::new(counts.len(), 1), &counts)
}
