//! Lines and curves through points, by least squares.

use super::Body::{Any, Number};
use super::matrix::invert;
use super::summaries::{mean, squares};
use crate::openformula::area::Size;
use crate::openformula::decimal::sum;
use crate::openformula::eval::{Call, add};
use crate::openformula::value::{Calc, ErrorValue, Operand, divide, require};

functions! {
    /// The coefficient of correlation. Pairs that lack a number are left out.
    "CORREL(y{}; x{})" = Number(correlation), "{1;2;3}; {6;4;2}" => "-1";
    /// The covariance of a population.
    "COVAR(y{}; x{})" or "COVARIANCE.P" = Number(|c| Points::new(c, 0).map(|p| p.xy / p.count)), "{1;3}; {2;6}" => "2";
    /// The value at `at` of the straight line through the points.
    "FORECAST(at; y{}; x{})" or "FORECAST.LINEAR" = Number(|c| Points::new(c, 1)?.at(c.number(0)?)),
        "4; {3;5;7}; {1;2;3}" => "9";
    /// Values on the exponential curve through the points.
    "GROWTH(y{}; x{}?; new_x{}?; constant?)" = Any(|c| predict(c, EXPONENTIAL)), "{2;4;8}; ; {4;5}" => "{16;32}";
    /// Where the straight line through the points meets x = 0.
    "INTERCEPT(y{}; x{})" = Number(|c| Points::new(c, 0)?.at(0.0)), "{3;5;7}; {1;2;3}" => "1";
    /// The slopes, last first, and the constant of a linear fit. `statistics` adds rows of the standard errors; R² and
    /// the error of y; F and the degrees of freedom; and the explained and residual sums of squares.
    "LINEST(y{}; x{}?; constant?; statistics?)" = Any(|c| describe(c, LINEAR)), "{3;5;7}" => "{2;1}";
    /// `LINEST` for an exponential curve: the factors, and the constant that they multiply.
    "LOGEST(y{}; x{}?; constant?; statistics?)" = Any(|c| describe(c, EXPONENTIAL)), "{6;12;24}" => "{2;3}";
    /// The same as `CORREL`.
    "PEARSON(y{}; x{})" = Number(correlation), "{1;2;3}; {1;3;2}" => "0.5";
    /// The square of the coefficient of correlation.
    "RSQ(y{}; x{})" = Number(|c| Ok(correlation(c)?.powi(2))), "{1;2;3}; {1;3;2}" => "0.25";
    /// The slope of the straight line through the points.
    "SLOPE(y{}; x{})" = Number(|c| Points::new(c, 0)?.slope()), "{3;5;7}; {1;2;3}" => "2";
    /// The standard error of y about the straight line through the points.
    "STEYX(y{}; x{})" = Number(standard_error), "{1;2;3}; {1;3;2}" => "1.22474";
    /// Values on the linear fit through the points.
    "TREND(y{}; x{}?; new_x{}?; constant?)" = Any(|c| predict(c, LINEAR)), "{3;5;7}; ; {4;5}" => "{9;11}";
}

/// The means of some points, and the sums of the products of their distances from them.
struct Points {
    count: f64,
    mean_x: f64,
    mean_y: f64,
    xx: f64,
    yy: f64,
    xy: f64,
}

impl Points {
    fn new(call: &mut Call, first: usize) -> Calc<Points> {
        let (ys, xs) = call.pairs(first)?;
        let (mean_x, mean_y) = (mean(&xs)?, mean(&ys)?);
        let xy = sum(xs.iter().zip(&ys).map(|(x, y)| (x - mean_x) * (y - mean_y)));
        Ok(Points { count: xs.len() as f64, mean_x, mean_y, xx: squares(&xs)?, yy: squares(&ys)?, xy })
    }

    fn slope(&self) -> Calc<f64> {
        divide(self.xy, self.xx)
    }

    fn at(&self, x: f64) -> Calc<f64> {
        Ok(add(self.mean_y, self.slope()? * (x - self.mean_x)))
    }
}

fn correlation(call: &mut Call) -> Calc<f64> {
    let Points { xx, yy, xy, .. } = Points::new(call, 0)?;
    Ok(divide(xy, (xx * yy).sqrt())?.clamp(-1.0, 1.0))
}

fn standard_error(call: &mut Call) -> Calc<f64> {
    let points = Points::new(call, 0)?;
    Ok(divide(add(points.yy, -points.slope()? * points.xy).max(0.0), points.count - 2.0)?.sqrt())
}

/// What makes a curve straight, and what bends it back.
type Curve = [fn(f64) -> f64; 2];
const LINEAR: Curve = [|y| y, |y| y];
const EXPONENTIAL: Curve = [f64::ln, f64::exp];

/// Where the values of each variable stand.
#[derive(Clone, Copy)]
enum Layout {
    Single,
    Columns,
    Rows,
}

impl Layout {
    /// The values of each variable, and the size of what y would be.
    fn variables(self, size: Size, values: Vec<f64>) -> (Vec<Vec<f64>>, Size) {
        let column = |first| values.iter().copied().skip(first).step_by(size.columns).collect();
        match self {
            Layout::Single => (vec![values], size),
            Layout::Columns => ((0..size.columns).map(column).collect(), Size::new(size.rows, 1)),
            Layout::Rows => (values.chunks(size.columns.max(1)).map(Vec::from).collect(), Size::new(1, size.columns)),
        }
    }
}

fn dot(one: &[f64], other: &[f64]) -> f64 {
    sum(one.iter().zip(other).map(|(a, b)| a * b))
}

struct Fit {
    layout: Layout,
    size: Size,
    ys: Vec<f64>,
    variables: Vec<Vec<f64>>,
    /// The mean of y and of each variable; zero when there is no constant.
    centre: (f64, Vec<f64>),
    /// The inverse of the variables' matrix of products.
    inverse: Vec<Vec<f64>>,
    slopes: Vec<f64>,
    constant: f64,
}

impl Fit {
    fn new(call: &mut Call, [straighten, _]: Curve, has_constant: bool) -> Calc<Fit> {
        let (size, ys) = call.matrix(0)?;
        let ys: Vec<f64> = ys.into_iter().map(straighten).collect();
        let (x_size, xs) =
            if call.has(1) { call.matrix(1)? } else { (size, (1..=ys.len()).map(|x| x as f64).collect()) };
        let layout = match size {
            _ if size == x_size => Layout::Single,
            Size { rows, columns: 1 } if rows == x_size.rows => Layout::Columns,
            Size { rows: 1, columns } if columns == x_size.columns => Layout::Rows,
            _ => return Err(call.eval.explain(ErrorValue::Ref, "the ranges of x and y do not fit each other")),
        };
        let (variables, _) = layout.variables(x_size, xs);
        require(ys.iter().all(|y| y.is_finite()) && ys.len() >= variables.len() + usize::from(has_constant))?;
        call.eval.spend(ys.len().saturating_mul(variables.len().saturating_pow(2)))?;
        let middle = |values: &[f64]| mean(values).ok().filter(|_| has_constant).unwrap_or(0.0);
        let centre = (middle(&ys), variables.iter().map(|values| middle(values)).collect::<Vec<_>>());
        let moved = |values: &[f64], by: f64| values.iter().map(|value| add(*value, -by)).collect::<Vec<_>>();
        let centred: Vec<_> = variables.iter().zip(&centre.1).map(|(values, by)| moved(values, *by)).collect();
        let products = |values: &Vec<f64>| centred.iter().map(|other| dot(values, other)).collect::<Vec<_>>();
        let inverse = invert(call.eval, centred.iter().map(products).collect())?.ok_or(ErrorValue::Num)?.rows;
        let with_y = products(&moved(&ys, centre.0));
        let slopes: Vec<f64> = inverse.iter().map(|row| dot(row, &with_y)).collect();
        let constant = add(centre.0, -dot(&slopes, &centre.1));
        Ok(Fit { layout, size, ys, variables, centre, inverse, slopes, constant })
    }

    fn at(&self, variables: &[Vec<f64>], index: usize) -> f64 {
        sum(variables.iter().zip(&self.slopes).map(|(values, slope)| values[index] * slope).chain([self.constant]))
    }

    /// The rows that follow the coefficients.
    fn statistics(&self, has_constant: bool) -> [Vec<f64>; 4] {
        let (count, variables) = (self.ys.len() as f64, self.slopes.len() as f64);
        let fitted = (0..self.ys.len()).map(|index| self.at(&self.variables, index));
        let residual = sum(fitted.clone().zip(&self.ys).map(|(fitted, y)| add(fitted, -y).powi(2)));
        let explained = sum(fitted.map(|fitted| (fitted - self.centre.0).powi(2)));
        let freedom = count - variables - f64::from(has_constant);
        let variance = residual / freedom;
        let mut errors: Vec<f64> =
            self.inverse.iter().enumerate().rev().map(|(i, row)| (variance * row[i]).sqrt()).collect();
        if has_constant {
            let leverage: Vec<f64> = self.inverse.iter().map(|row| dot(row, &self.centre.1)).collect();
            errors.push((variance * (count.recip() + dot(&leverage, &self.centre.1))).sqrt());
        }
        let fit = vec![explained / (explained + residual), variance.sqrt()];
        [errors, fit, vec![explained / variables / variance, freedom], vec![explained, residual]]
    }
}

fn describe(call: &mut Call, curve: Curve) -> Calc<Operand> {
    let has_constant = call.logical_or(2, true)?;
    let fit = Fit::new(call, curve, has_constant)?;
    let mut rows = vec![fit.slopes.iter().rev().copied().chain([fit.constant]).map(curve[1]).collect::<Vec<_>>()];
    if call.logical_or(3, false)? {
        rows.extend(fit.statistics(has_constant));
    }
    call.eval.array(Size::new(rows.len(), fit.slopes.len() + 1), |_, row, column| {
        rows[row].get(column).copied().ok_or(ErrorValue::NotAvailable).into()
    })
}

fn predict(call: &mut Call, curve: Curve) -> Calc<Operand> {
    let has_constant = call.logical_or(3, true)?;
    let fit = Fit::new(call, curve, has_constant)?;
    let (variables, size) = match call.has(2) {
        true => call.matrix(2).map(|(size, values)| fit.layout.variables(size, values))?,
        false => (fit.variables.clone(), fit.size),
    };
    if variables.len() != fit.slopes.len() {
        return Err(call.eval.explain(ErrorValue::Ref, "the new x has another number of variables"));
    }
    call.eval.array(size, |_, row, column| curve[1](fit.at(&variables, row * size.columns + column)).into())
}
