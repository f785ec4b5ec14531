//! Summaries of the cells that meet criteria.

use super::Body::Number;
use super::Summary;
use super::summaries::{largest, mean, of_cells, smallest, sum};
use crate::openformula::area::Size;
use crate::openformula::criteria::Criterion;
use crate::openformula::eval::{Call, Evaluator};
use crate::openformula::value::{Calc, ErrorValue, Grid, Operand, Scalar};

functions! {
    /// The mean of the cells that meet the criterion, or of the values beside them.
    "AVERAGEIF(range[]; criterion; values[]?)" = Number(|c| where_one(c, mean)), r#"[.B2:.B4]; ">10""# => "25";
    /// The mean of the values whose cells meet all the criteria.
    "AVERAGEIFS(values[]; range[]...; criterion...)" = Number(|c| where_all(c, mean)),
        r#"[.B2:.B4]; [.A2:.A4]; "P*""# => "25";
    /// How many cells meet the criterion, such as `5`, `">=10"`, `"<>"` or `"P*"`.
    "COUNTIF(range[]; criterion)" = Number(count_one), r#"[.A2:.A4]; "P*""# => "2";
    /// At how many places all the criteria are met.
    "COUNTIFS(range[]...; criterion...)" = Number(count_all), r#"[.A2:.A4]; "P*"; [.B2:.B4]; "<25""# => "1";
    /// The largest of the values whose cells meet all the criteria.
    "MAXIFS(values[]; range[]...; criterion...)" = Number(|c| where_all(c, largest)),
        r#"[.B2:.B4]; [.A2:.A4]; "<>Pen""# => "20";
    /// The smallest of the values whose cells meet all the criteria.
    "MINIFS(values[]; range[]...; criterion...)" = Number(|c| where_all(c, smallest)),
        r#"[.B2:.B4]; [.A2:.A4]; "P*""# => "20";
    /// The sum of the cells that meet the criterion, or of the values beside them.
    "SUMIF(range[]; criterion; values[]?)" = Number(|c| where_one(c, sum)), r#"[.A2:.A4]; "P*"; [.B2:.B4]"# => "50";
    /// The sum of the values whose cells meet all the criteria.
    "SUMIFS(values[]; range[]...; criterion...)" = Number(|c| where_all(c, sum)),
        r#"[.B2:.B4]; [.A2:.A4]; "P*"; [.B2:.B4]; ">20""# => "30";
}

/// One grid for each sheet of each area of an argument, which may not be a constant.
fn ranges(call: &mut Call, index: usize) -> Calc<Vec<Grid>> {
    match call.operand(index) {
        Operand::Scalar(value) => {
            value.clone().checked()?;
            Err(call.eval.explain(ErrorValue::Value, "a criterion needs a range to test, not a value"))
        }
        reference @ (Operand::Area(_) | Operand::Areas(_)) => {
            let areas = reference.areas()?;
            call.eval.spend(areas.iter().map(|area| area.sheets as usize).sum())?;
            Ok(areas.iter().flat_map(|area| area.layers()).map(Grid::Area).collect())
        }
        other => Ok(vec![other.grid()?]),
    }
}

fn criterion(call: &mut Call, index: usize) -> Calc<Criterion> {
    let value = call.scalar(index);
    Criterion::new(call.eval, value)
}

/// The ranges and the criteria that alternate from the argument `first` on.
fn conditions(call: &mut Call, first: usize) -> Calc<(Vec<Grid>, Vec<Criterion>)> {
    (first..call.count()).step_by(2).map(|index| Ok((call.grid(index)?, criterion(call, index + 1)?))).collect()
}

/// Visits the places where each criterion is met in its grid, within the part of `grids` that holds anything.
/// Gives the number of the other places that meet them.
fn select(
    eval: &mut Evaluator,
    grids: &[Grid],
    criteria: &[Criterion],
    mut visit: impl FnMut(&mut Evaluator, usize, usize),
) -> Calc<usize> {
    let size = eval.same_size(grids)?;
    let used = grids.iter().fold(Size::default(), |used, grid| used.cover(eval.used(grid)));
    eval.spend(used.cells().saturating_mul(criteria.len()))?;
    for (row, column) in used.places() {
        let meets = |(grid, criterion): (&Grid, &Criterion)| {
            let value = eval.get(grid, row, column);
            criterion.matches(eval, &value)
        };
        if grids.iter().zip(criteria).all(meets) {
            visit(eval, row, column);
        }
    }
    let empties_meet = criteria.iter().all(|criterion| criterion.matches(eval, &Scalar::Empty));
    Ok(if empties_meet { size.cells() - used.cells() } else { 0 })
}

fn count(eval: &mut Evaluator, grids: &[Grid], criteria: &[Criterion]) -> Calc<f64> {
    let mut count = 0;
    let empties = select(eval, grids, criteria, |_, _, _| count += 1)?;
    Ok((count + empties) as f64)
}

fn count_one(call: &mut Call) -> Calc<f64> {
    let (ranges, criteria) = (ranges(call, 0)?, [criterion(call, 1)?]);
    ranges.into_iter().map(|range| count(call.eval, &[range], &criteria)).sum()
}

fn count_all(call: &mut Call) -> Calc<f64> {
    let (grids, criteria) = conditions(call, 0)?;
    count(call.eval, &grids, &criteria)
}

fn where_one(call: &mut Call, summary: Summary) -> Calc<f64> {
    let (ranges, criteria) = (ranges(call, 0)?, [criterion(call, 1)?]);
    if call.has(2) && ranges.len() > 1 {
        return Err(ErrorValue::Value);
    }
    let mut found = Vec::new();
    for range in ranges {
        // Of a range of values only the top left cell counts: it takes the shape of the range tested.
        let values = match call.has(2).then(|| call.grid(2)).transpose()? {
            Some(Grid::Area(area)) => Grid::Area(area.part(0, 0, range.size())),
            other => other.unwrap_or_else(|| range.clone()),
        };
        let grids = [range, values.clone()];
        select(call.eval, &grids, &criteria, |eval, row, column| found.push(eval.get(&values, row, column)))?;
    }
    of_cells(&found, summary)
}

fn where_all(call: &mut Call, summary: Summary) -> Calc<f64> {
    let (values, (mut grids, criteria)) = (call.grid(0)?, conditions(call, 1)?);
    grids.push(values.clone());
    let mut found = Vec::new();
    select(call.eval, &grids, &criteria, |eval, row, column| found.push(eval.get(&values, row, column)))?;
    of_cells(&found, summary)
}
