//! Matrices.

use super::Body::{Any, Number};
use crate::openformula::area::Size;
use crate::openformula::decimal::sum;
use crate::openformula::eval::{Call, Evaluator, add};
use crate::openformula::value::{Calc, ErrorValue, Operand};

functions! {
    /// The determinant.
    "MDETERM(matrix{})" = Number(|c| Ok(square(c)?.map_or(0.0, |inverse| inverse.determinant))), "{1;2|3;4}" => "-2";
    /// The inverse.
    "MINVERSE(matrix{})" = Any(inverse), "{1;2|3;4}" => "{-2;1|1.5;-0.5}";
    /// The matrix product.
    "MMULT(left{}; right{})" = Any(multiply), "{1;2|3;4}; {1|1}" => "{3|7}";
    /// The identity matrix.
    "MUNIT(size[])"
        = Any(|c| c.at_least(0, 1).and_then(|n| c.eval.array(Size::new(n, n), |_, i, j| f64::from(i == j).into()))),
        "2" => "{1;0|0;1}";
    /// The rows as columns.
    "TRANSPOSE(array{})" = Any(transpose), "{1;2|3;4}" => "{1;3|2;4}";
}

pub(super) struct Inverse {
    pub rows: Vec<Vec<f64>>,
    /// That of the matrix that was inverted.
    determinant: f64,
}

/// Gauss-Jordan elimination with partial pivoting. Nothing for a singular matrix.
pub(super) fn invert(eval: &mut Evaluator, mut rows: Vec<Vec<f64>>) -> Calc<Option<Inverse>> {
    let n = rows.len();
    eval.spend(n.saturating_pow(3) / 4)?;
    for (index, row) in rows.iter_mut().enumerate() {
        row.extend((0..n).map(|column| f64::from(column == index)));
    }
    let mut determinant = 1.0;
    for column in 0..n {
        let best =
            (column..n).max_by(|a, b| rows[*a][column].abs().total_cmp(&rows[*b][column].abs())).unwrap_or(column);
        rows.swap(column, best);
        let pivot = rows[column][column];
        if pivot == 0.0 {
            return Ok(None);
        }
        determinant *= if best == column { pivot } else { -pivot };
        let unit: Vec<f64> = rows[column].iter().map(|value| value / pivot).collect();
        for row in &mut rows {
            let factor = row[column];
            row.iter_mut().zip(&unit).for_each(|(value, unit)| *value = add(*value, -factor * unit));
        }
        rows[column] = unit;
    }
    Ok(Some(Inverse { rows: rows.into_iter().map(|mut row| row.split_off(n)).collect(), determinant }))
}

fn square(call: &mut Call) -> Calc<Option<Inverse>> {
    let (size, values) = call.matrix(0)?;
    if size.rows != size.columns || values.is_empty() {
        return Err(call.eval.explain(ErrorValue::Value, "the matrix is not square"));
    }
    invert(call.eval, values.chunks(size.columns).map(Vec::from).collect())
}

fn inverse(call: &mut Call) -> Calc<Operand> {
    let rows = square(call)?.ok_or_else(|| call.eval.explain(ErrorValue::Num, "the matrix has no inverse"))?.rows;
    call.array(Size::new(rows.len(), rows.len()), &rows.concat())
}

fn multiply(call: &mut Call) -> Calc<Operand> {
    let ((Size { rows, columns: inner }, left), (size, right)) = (call.matrix(0)?, call.matrix(1)?);
    if inner != size.rows {
        return Err(call.eval.explain(ErrorValue::Value, "the columns of one matrix must match the rows of the other"));
    }
    call.eval.spend(left.len().saturating_mul(size.columns) / 4)?;
    call.eval.array(Size::new(rows, size.columns), |_, row, column| {
        sum((0..inner).map(|k| left[row * inner + k] * right[k * size.columns + column])).into()
    })
}

fn transpose(call: &mut Call) -> Calc<Operand> {
    let grid = call.grid(0)?;
    call.eval.array(Size::new(grid.size().columns, grid.size().rows), |eval, row, column| eval.get(&grid, column, row))
}
