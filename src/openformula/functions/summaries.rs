//! One number from many.

use super::Body::{Number, Summary};
use crate::openformula::area::Size;
use crate::openformula::cells::Cell;
use crate::openformula::decimal;
use crate::openformula::eval::{Call, Origin, add};
use crate::openformula::value::{Calc, ErrorValue, Operand, Scalar, divide, require};

functions! {
    /// The mean distance from the mean.
    "AVEDEV(numbers[]...)" = Summary(|all| divide(moment(all, f64::abs)?, all.len() as f64)), "1; 2; 6" => "2";
    /// The mean.
    "AVERAGE(numbers[]...)" = Summary(mean), "1; 2; 6" => "3";
    /// The mean, with text as 0 and logicals as 1 or 0.
    "AVERAGEA(values[]...)" = Number(|c| mean(&c.wide_sequence()?)), r#"{5;"x";TRUE()}"# => "2";
    /// How many numbers there are. Errors are left out.
    "COUNT(values[]...)" = Number(count), "[.A1:.B4]" => "3";
    /// How many values are not empty.
    "COUNTA(values[]...)" = Number(count_filled), "[.A1:.B9]" => "8";
    /// How many cells are empty or hold empty text.
    "COUNTBLANK(range[])" = Number(count_blank), "[.A1:.A9]" => "5";
    /// The sum of the squared distances from the mean.
    "DEVSQ(numbers[]...)" = Summary(squares), "1; 2; 6" => "14";
    /// The geometric mean.
    "GEOMEAN(numbers[]...)" = Summary(|all| Ok(mean_of(all, f64::ln)?.exp())), "2; 8" => "4";
    /// The harmonic mean.
    "HARMEAN(numbers[]...)" = Summary(harmonic_mean), "2; 6" => "3";
    /// The excess kurtosis of a sample.
    "KURT(numbers[]...)" = Summary(kurtosis), "1; 2; 3; 4" => "-1.2";
    /// The largest number; 0 if there is none.
    "MAX(numbers[]...)" = Summary(largest), "1; 6; 2" => "6";
    /// The largest value, with text as 0 and logicals as 1 or 0.
    "MAXA(values[]...)" = Number(|c| largest(&c.wide_sequence()?)), "{-5;TRUE()}" => "1";
    /// The smallest number; 0 if there is none.
    "MIN(numbers[]...)" = Summary(smallest), "6; 1; 2" => "1";
    /// The smallest value, with text as 0 and logicals as 1 or 0.
    "MINA(values[]...)" = Number(|c| smallest(&c.wide_sequence()?)), r#"{5;"x"}"# => "0";
    /// The product; 0 if there is no number.
    "PRODUCT(numbers[]...)" = Summary(product), "2; 3; 4" => "24";
    /// The skewness of a sample.
    "SKEW(numbers[]...)" = Summary(sample_skew), "0; 0; 3" => "1.73205";
    /// The skewness of a population.
    "SKEWP(numbers[]...)" or "SKEW.P" = Summary(population_skew), "0; 0; 3" => "0.707107";
    /// The standard deviation of a sample.
    "STDEV(numbers[]...)" or "STDEV.S" = Summary(deviation), "1; 3; 5" => "2";
    /// `STDEV`, with text as 0 and logicals as 1 or 0.
    "STDEVA(values[]...)" = Number(|c| deviation(&c.wide_sequence()?)), "{TRUE();3;5}" => "2";
    /// The standard deviation of a population.
    "STDEVP(numbers[]...)" or "STDEV.P" = Summary(population_deviation), "1; 5" => "2";
    /// `STDEVP`, with text as 0 and logicals as 1 or 0.
    "STDEVPA(values[]...)" = Number(|c| population_deviation(&c.wide_sequence()?)), "{TRUE();5}" => "2";
    /// A summary that leaves out other subtotals. 1 to 11 choose `AVERAGE`, `COUNT`, `COUNTA`, `MAX`, `MIN`, `PRODUCT`,
    /// `STDEV`, `STDEVP`, `SUM`, `VAR` or `VARP`; 101 to 111 also leave out a form's hidden rows.
    "SUBTOTAL(function; ranges[]...)" = Number(subtotal), "9; [.B2:.B4]" => "60";
    /// The sum. Empty cells, and text and logicals in cells, are left out.
    "SUM(numbers[]...)" = Summary(sum), "[.B2:.B4]; 5" => "65";
    /// The sum of the products of matching elements. What is not a number or a logical counts as 0.
    "SUMPRODUCT(arrays{}...)" = Number(sum_of_products), "{1;2}; {10;20}" => "50";
    /// The sum of the squares.
    "SUMSQ(numbers[]...)" = Summary(|all| Ok(decimal::sum(all.iter().map(|x| x * x)))), "3; 4" => "25";
    /// The sum of x² - y² over matching elements.
    "SUMX2MY2(x{}; y{})" = Number(|c| sum_of_pairs(c, |x, y| x * x - y * y)), "{3;4}; {1;2}" => "20";
    /// The sum of x² + y² over matching elements.
    "SUMX2PY2(x{}; y{})" = Number(|c| sum_of_pairs(c, |x, y| x * x + y * y)), "{3;4}; {1;2}" => "30";
    /// The sum of (x - y)² over matching elements.
    "SUMXMY2(x{}; y{})" = Number(|c| sum_of_pairs(c, |x, y| (x - y).powi(2))), "{3;4}; {1;2}" => "8";
    /// The variance of a sample.
    "VAR(numbers[]...)" or "VAR.S" = Summary(variance), "1; 3; 5" => "4";
    /// `VAR`, with text as 0 and logicals as 1 or 0.
    "VARA(values[]...)" = Number(|c| variance(&c.wide_sequence()?)), "{TRUE();3;5}" => "4";
    /// The variance of a population.
    "VARP(numbers[]...)" or "VAR.P" = Summary(population_variance), "1; 5" => "4";
    /// `VARP`, with text as 0 and logicals as 1 or 0.
    "VARPA(values[]...)" = Number(|c| population_variance(&c.wide_sequence()?)), "{TRUE();5}" => "4";
}

pub(super) fn sum(all: &[f64]) -> Calc<f64> {
    Ok(decimal::sum(all.iter().copied()))
}

pub(super) fn product(all: &[f64]) -> Calc<f64> {
    Ok(if all.is_empty() { 0.0 } else { all.iter().product() })
}

pub(super) fn largest(all: &[f64]) -> Calc<f64> {
    Ok(all.iter().copied().reduce(f64::max).unwrap_or(0.0))
}

pub(super) fn smallest(all: &[f64]) -> Calc<f64> {
    Ok(all.iter().copied().reduce(f64::min).unwrap_or(0.0))
}

pub(super) fn mean(all: &[f64]) -> Calc<f64> {
    divide(sum(all)?, all.len() as f64)
}

fn mean_of(all: &[f64], transform: fn(f64) -> f64) -> Calc<f64> {
    divide(all.iter().copied().map(transform).sum(), all.len() as f64)
}

fn harmonic_mean(all: &[f64]) -> Calc<f64> {
    require(all.iter().all(|number| *number > 0.0))?;
    Ok(mean_of(all, f64::recip)?.recip())
}

/// The sum of some function of each distance from the mean.
fn moment(all: &[f64], of: fn(f64) -> f64) -> Calc<f64> {
    let mean = mean(all)?;
    Ok(decimal::sum(all.iter().map(|number| of(add(*number, -mean)))))
}

pub(super) fn squares(all: &[f64]) -> Calc<f64> {
    moment(all, |distance| distance * distance)
}

pub(super) fn variance(all: &[f64]) -> Calc<f64> {
    divide(squares(all)?, all.len() as f64 - 1.0)
}

pub(super) fn population_variance(all: &[f64]) -> Calc<f64> {
    divide(squares(all)?, all.len() as f64)
}

pub(super) fn deviation(all: &[f64]) -> Calc<f64> {
    variance(all).map(f64::sqrt)
}

pub(super) fn population_deviation(all: &[f64]) -> Calc<f64> {
    population_variance(all).map(f64::sqrt)
}

fn population_skew(all: &[f64]) -> Calc<f64> {
    let count = if all.len() < 3 { 0.0 } else { all.len() as f64 };
    divide(moment(all, |distance| distance.powi(3))?, count * population_deviation(all)?.powi(3))
}

fn sample_skew(all: &[f64]) -> Calc<f64> {
    let n = all.len() as f64;
    Ok(population_skew(all)? * (n * (n - 1.0)).sqrt() / (n - 2.0))
}

fn kurtosis(all: &[f64]) -> Calc<f64> {
    let n = all.len() as f64;
    let fourth = divide(moment(all, |distance| distance.powi(4))?, variance(all)?.powi(2))?;
    divide(n * (n + 1.0) / (n - 1.0) * fourth - 3.0 * (n - 1.0).powi(2), (n - 2.0) * (n - 3.0))
}

fn count(call: &mut Call) -> Calc<f64> {
    let mut count = 0.0;
    call.each(.., |eval, value, origin| {
        count += f64::from(match (value, origin) {
            (Scalar::Number(_), _) | (Scalar::Logical(_), Origin::Argument | Origin::Array) => true,
            (Scalar::Text(text), Origin::Argument) => eval.text_as_number(&text).is_some(),
            _ => false,
        });
        Ok(())
    })?;
    Ok(count)
}

fn count_where(call: &mut Call, counts: fn(&Scalar) -> bool) -> Calc<f64> {
    let mut count = 0.0;
    call.each(.., |_, value, _| {
        count += f64::from(counts(&value));
        Ok(())
    })?;
    Ok(count)
}

fn count_filled(call: &mut Call) -> Calc<f64> {
    count_where(call, |_| true)
}

fn count_blank(call: &mut Call) -> Calc<f64> {
    let cells: f64 = match call.operand(0).areas() {
        Ok(areas) => areas.iter().map(|area| area.size().cells() as f64 * f64::from(area.sheets)).sum(),
        Err(_) => call.grid(0)?.size().cells() as f64,
    };
    Ok(cells - count_where(call, |value| !matches!(value, Scalar::Text(text) if text.is_empty()))?)
}

/// Summarises the numbers among values read from cells.
pub(super) fn of_cells(values: &[Scalar], summary: super::Summary) -> Calc<f64> {
    let numbers = values.iter().filter_map(|value| value.clone().checked().map(|value| value.as_number()).transpose());
    summary(&numbers.collect::<Calc<Vec<f64>>>()?)
}

fn subtotal(call: &mut Call) -> Calc<f64> {
    let function = call.whole(0)? as usize;
    let mut values = Vec::new();
    for index in 1..call.count() {
        let Ok(areas) = call.operand(index).areas() else {
            call.each(index..=index, |_, value, _| {
                values.push(value);
                Ok(())
            })?;
            continue;
        };
        for area in areas {
            call.eval.each_cell(*area, |eval, at| {
                let is_subtotal = matches!(eval.cells.cell(at), Cell::Formula(formula) if formula.calls("SUBTOTAL"));
                let is_left_out = is_subtotal || (function > 100 && eval.cells.is_hidden(at));
                values.extend((!is_left_out).then(|| eval.read(at)).filter(|value| *value != Scalar::Empty));
                Ok(())
            })?;
        }
    }
    let summary = match if function > 100 { function - 100 } else { function } {
        1 => mean,
        2 => return Ok(values.iter().filter_map(Scalar::as_number).count() as f64),
        3 => return Ok(values.len() as f64),
        4 => largest,
        5 => smallest,
        6 => product,
        7 => deviation,
        8 => population_deviation,
        9 => sum,
        10 => variance,
        11 => population_variance,
        _ => return Err(ErrorValue::Value),
    };
    of_cells(&values, summary)
}

fn sum_of_products(call: &mut Call) -> Calc<f64> {
    let grids = call.arguments.iter().map(Operand::grid).collect::<Calc<Vec<_>>>()?;
    call.eval.same_size(&grids)?;
    let used = grids.iter().fold(Size::default(), |used, grid| used.cover(call.eval.used(grid)));
    call.eval.spend(used.cells().saturating_mul(grids.len()))?;
    let mut products = vec![1.0; used.cells()];
    for grid in &grids {
        for ((row, column), product) in used.places().zip(&mut products) {
            *product *= match call.eval.get(grid, row, column).checked()? {
                Scalar::Number(number) => number,
                other => f64::from(other == Scalar::Logical(true)),
            };
        }
    }
    sum(&products)
}

fn sum_of_pairs(call: &mut Call, term: fn(f64, f64) -> f64) -> Calc<f64> {
    let (xs, ys) = call.pairs(0)?;
    Ok(decimal::sum(xs.into_iter().zip(ys).map(|(x, y)| term(x, y))))
}
