//! Calling a function, once or for each value of an array.

use super::{Call, Evaluator, Mode};
use crate::openformula::area::Size;
use crate::openformula::functions::{Body, Entry, Parameter};
use crate::openformula::syntax::{Kind, NodeId, Rows, Tree};
use crate::openformula::value::{Calc, ErrorValue, Grid, Operand, Scalar};

impl Evaluator<'_> {
    pub(super) fn call(&mut self, entry: &Entry, tree: &Tree, arguments: &[NodeId]) -> Calc<Operand> {
        self.spend(1 + arguments.len())?;
        let body = entry.function.body;
        if let Body::Choice(choose) = body {
            return self.choose(choose, tree, arguments);
        }
        let mut spreads = false;
        let mut values = Vec::with_capacity(arguments.len());
        for (index, &argument) in arguments.iter().enumerate() {
            let parameter = entry.parameter(index);
            let mut value = self.argument(parameter, tree, argument);
            if parameter == Parameter::Scalar && !matches!(value, Operand::Omitted) {
                if self.spreads(&value) {
                    spreads = true;
                } else {
                    value = Operand::Scalar(self.scalar(value));
                }
            }
            values.push(value);
        }
        if spreads {
            self.spread(values, |index| entry.parameter(index) == Parameter::Scalar, |eval, one| eval.run(body, one))
        } else {
            self.run(body, &values)
        }
    }

    fn argument(&mut self, parameter: Parameter, tree: &Tree, id: NodeId) -> Operand {
        let mode = match (parameter, &tree.nodes[id].kind) {
            (Parameter::Database, Kind::Name(name)) => {
                let whole = self.name(name, Rows::HeadersAndData);
                return self.placed(whole, tree.nodes[id].offset);
            }
            (Parameter::Place, _) => {
                let outer = std::mem::replace(&mut self.needs_sheet, false);
                let place = self.argument(Parameter::List, tree, id);
                self.needs_sheet = outer;
                return place;
            }
            (Parameter::Array, _) => Mode::Array,
            (Parameter::List, _) if self.mode == Mode::Scalar => Mode::List,
            _ => self.mode,
        };
        self.in_mode(mode, |eval| eval.node(tree, id))
    }

    fn run(&mut self, body: Body, arguments: &[Operand]) -> Calc<Operand> {
        let call = &mut Call { eval: self, arguments };
        match body {
            Body::Unary(work) => Ok(work(call.number(0)?).into()),
            Body::Number(work) => work(call).map(Operand::from),
            Body::Summary(work) => work(&call.sequence(..)?).map(Operand::from),
            Body::Logical(work) => work(call).map(Operand::from),
            Body::Text(work) => work(call).and_then(|text| self.text(&text)),
            Body::Any(work) => work(call),
            Body::Choice(choose) => self.choose_among(choose, arguments),
        }
    }

    /// Does `work` for each value of the arguments that should be single values, and gathers the results.
    ///
    /// One row stands for every row, and one column for every column. Beyond that, a missing value is `#N/A`.
    pub(super) fn spread(
        &mut self,
        mut arguments: Vec<Operand>,
        is_scalar: impl Fn(usize) -> bool,
        mut work: impl FnMut(&mut Self, &[Operand]) -> Calc<Operand>,
    ) -> Calc<Operand> {
        let mut grids: Vec<(usize, Grid)> = Vec::new();
        for (index, argument) in arguments.iter_mut().enumerate().filter(|(index, _)| is_scalar(*index)) {
            if self.spreads(argument) {
                grids.push((index, argument.grid()?));
            } else if !matches!(argument, Operand::Omitted) {
                *argument = Operand::Scalar(self.scalar(argument.clone()));
            }
        }
        let size = grids.iter().map(|(_, grid)| grid.size()).reduce(|one, other| {
            let longer = |one: usize, other: usize| if one.min(other) == 0 { 0 } else { one.max(other) };
            Size::new(longer(one.rows, other.rows), longer(one.columns, other.columns))
        });
        self.array(size.unwrap_or(Size::ONE), |eval, row, column| {
            for (index, grid) in &grids {
                let Size { rows, columns } = grid.size();
                let (row, column) = (if rows == 1 { 0 } else { row }, if columns == 1 { 0 } else { column });
                let inside = row < rows && column < columns;
                arguments[*index] =
                    if inside { eval.get(grid, row, column) } else { ErrorValue::NotAvailable.into() }.into();
            }
            match eval.spend(arguments.len() / 4).and_then(|()| work(eval, &arguments)) {
                Ok(Operand::Area(area)) => eval.read(area.start),
                Ok(result) => eval.scalar(result),
                Err(error) => Scalar::Error(error),
            }
        })
    }
}
