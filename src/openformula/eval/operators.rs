//! Arithmetic, comparison and the operators on references.

use super::{Evaluator, nearly_equal};
use crate::openformula::area::Area;
use crate::openformula::syntax::{Link, NodeId, Operator, Tree};
use crate::openformula::value::{Calc, ErrorValue, Operand, Scalar, divide, finite};

pub(in crate::openformula) fn power(base: f64, exponent: f64) -> Calc<f64> {
    if base == 0.0 && exponent < 0.0 { Err(ErrorValue::DivZero) } else { finite(base.powf(exponent)) }
}

/// A sum in which equal amounts cancel, so that 0.3 - 0.2 - 0.1 is 0.
pub(in crate::openformula) fn add(left: f64, right: f64) -> f64 {
    if nearly_equal(left, -right) { 0.0 } else { left + right }
}

impl Evaluator<'_> {
    pub(super) fn chain(&mut self, tree: &Tree, first: NodeId, links: &[Link]) -> Calc<Operand> {
        self.spend(links.len())?;
        let mut left = self.node(tree, first);
        for link in links {
            let right = self.node(tree, link.operand);
            let result = match link.operator {
                Operator::Range => span(&left, &right),
                Operator::Union => self.union(&left, &right),
                Operator::Intersect => self.intersect(&left, &right),
                operator if self.spreads(&left) || self.spreads(&right) => self.spread(
                    vec![left, right],
                    |_| true,
                    |eval, pair| {
                        let [left, right] = [0, 1].map(|side| eval.scalar(pair[side].clone()));
                        eval.apply(operator, &left, &right).map(Operand::Scalar)
                    },
                ),
                operator => {
                    let (left, right) = (self.scalar(left), self.scalar(right));
                    self.apply(operator, &left, &right).map(Operand::Scalar)
                }
            };
            left = self.placed(result, link.offset);
        }
        Ok(left)
    }

    fn apply(&mut self, operator: Operator, left: &Scalar, right: &Scalar) -> Calc<Scalar> {
        if let Operator::Compare(comparison) = operator {
            return Ok(comparison.holds(self.compare(left, right)?).into());
        }
        let (left, right) = (self.number(left)?, self.number(right)?);
        Ok(Scalar::from(match operator {
            Operator::Add => add(left, right),
            Operator::Subtract => add(left, -right),
            Operator::Multiply => left * right,
            Operator::Divide => divide(left, right)?,
            _ => power(left, right)?,
        }))
    }

    pub(super) fn signed(&mut self, operand: Operand, minuses: usize, percents: usize) -> Calc<Operand> {
        let sign = if minuses.is_multiple_of(2) { 1.0 } else { -1.0 };
        let divisor = 100f64.powf(percents as f64);
        let convert = |eval: &mut Self, operand: Operand| {
            let value = eval.scalar(operand);
            Ok((sign * eval.number(&value)? / divisor).into())
        };
        if self.spreads(&operand) {
            self.spread(vec![operand], |_| true, |eval, one| convert(eval, one[0].clone()))
        } else {
            convert(self, operand)
        }
    }

    fn union(&mut self, left: &Operand, right: &Operand) -> Calc<Operand> {
        let (left, right) = (left.areas()?, right.areas()?);
        self.allow_areas(left.len() + right.len())?;
        Ok(Operand::Areas([left, right].concat().into()))
    }

    fn intersect(&mut self, left: &Operand, right: &Operand) -> Calc<Operand> {
        let (left, right) = (left.areas()?, right.areas()?);
        self.allow_areas(left.len().saturating_mul(right.len()))?;
        let common: Vec<Area> =
            left.iter().flat_map(|one| right.iter().filter_map(|other| one.overlap(*other))).collect();
        match common[..] {
            [] => Err(ErrorValue::Null),
            [area] => Ok(Operand::Area(area)),
            _ => Ok(Operand::Areas(common.into())),
        }
    }

    fn allow_areas(&mut self, count: usize) -> Calc<()> {
        self.spend(count)?;
        self.reserve(count * size_of::<Area>())
    }
}

fn span(left: &Operand, right: &Operand) -> Calc<Operand> {
    let all = left.areas()?.iter().chain(right.areas()?);
    all.copied().reduce(Area::span).map(Operand::Area).ok_or(ErrorValue::Ref)
}
