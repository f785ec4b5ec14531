//! The arguments of a function such as `IF`, which works out only those that it needs.

use super::Evaluator;
use crate::openformula::functions::Choice;
use crate::openformula::syntax::{NodeId, Tree};
use crate::openformula::value::{Calc, Operand, Scalar};

pub(in crate::openformula) struct Branches<'b, 'e> {
    pub eval: &'b mut Evaluator<'e>,
    /// Where the arguments not yet worked out are.
    source: Option<(&'b Tree, &'b [NodeId])>,
    values: Vec<Option<Operand>>,
    /// A test met an array, so the choice must be made again for each of its values.
    spreads: bool,
}

impl Branches<'_, '_> {
    pub fn count(&self) -> usize {
        self.values.len()
    }

    /// An argument to decide by.
    pub fn test(&mut self, index: usize) -> Scalar {
        let value = self.operand(index);
        if self.spreads || self.eval.spreads(&value) {
            self.spreads = true;
            return Scalar::Empty;
        }
        self.eval.scalar(value)
    }

    pub fn holds(&mut self, index: usize) -> Calc<bool> {
        let value = self.test(index);
        self.eval.logical(&value)
    }

    /// An argument as the result. One left out is 0.
    pub fn pick(&mut self, index: usize) -> Calc<Operand> {
        Ok(match self.operand(index) {
            Operand::Omitted => 0.0.into(),
            value => value,
        })
    }

    fn operand(&mut self, index: usize) -> Operand {
        let Some(slot) = self.values.get_mut(index) else { return Operand::Omitted };
        let work_out = || self.source.map_or(Operand::Omitted, |(tree, ids)| self.eval.node(tree, ids[index]));
        slot.get_or_insert_with(work_out).clone()
    }
}

impl Evaluator<'_> {
    pub(super) fn choose(&mut self, choose: Choice, tree: &Tree, ids: &[NodeId]) -> Calc<Operand> {
        let mut branches =
            Branches { eval: self, source: Some((tree, ids)), values: vec![None; ids.len()], spreads: false };
        let chosen = choose(&mut branches);
        if !branches.spreads {
            return chosen;
        }
        let all = (0..ids.len()).map(|index| branches.operand(index)).collect();
        self.spread(all, |_| true, |eval, one| eval.choose_among(choose, one))
    }

    pub(super) fn choose_among(&mut self, choose: Choice, values: &[Operand]) -> Calc<Operand> {
        let values = values.iter().cloned().map(Some).collect();
        choose(&mut Branches { eval: self, source: None, values, spreads: false })
    }
}
