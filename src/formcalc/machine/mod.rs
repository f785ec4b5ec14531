//! Runs a syntax tree. This file evaluates simple expressions; `flow` runs lists, conditions and loops, `call` runs
//! functions, `path` finds objects of the form, and `objects` uses them.

mod call;
mod flow;
mod objects;
mod path;

use std::mem;
use std::rc::Rc;

use super::syntax::{BlockId, Expr, ExprId, Link, Operator, Tree, UnaryOperator};
use super::{operators, promote};
use crate::error::{ScriptError, ScriptResult};
use crate::form::{Item, Model, Node};
use crate::host::Host;
use crate::limits::with_stack;
use crate::value::Value;

/// Handling this much text counts as one step.
const BYTES_IN_A_STEP: usize = 256;
/// Reading this many values of a set counts as one step.
const READS_IN_A_STEP: usize = 16;

/// One run of one script. An [`Item`] that is not a value is what the specification calls a reference.
pub(super) struct Machine<'a> {
    tree: &'a Tree,
    variables: &'a mut [Item],
    model: &'a mut Model,
    host: Rc<Host>,
    this: Node,
    /// The value of the last expression of a list.
    last: Item,
    /// How many calls of declared functions and of `Eval` are under way.
    calls: usize,
}

impl<'a> Machine<'a> {
    pub fn new(tree: &'a Tree, variables: &'a mut Vec<Item>, model: &'a mut Model, this: Node) -> Self {
        variables.resize(tree.slots, Item::NULL);
        Machine { tree, variables, host: Rc::clone(model.host()), model, this, last: Item::NULL, calls: 0 }
    }

    pub fn run(mut self, script: BlockId) -> ScriptResult<Value> {
        let result = self.result_of(script)?;
        match self.read(result) {
            Item::Value(value) => Ok(promote::outgoing(value)),
            // A script may well end with a method that gives an object, such as `addInstance`.
            _ => Ok(Value::Null),
        }
    }

    fn result_of(&mut self, block: BlockId) -> ScriptResult<Item> {
        self.last = Item::NULL;
        self.host.spend(self.tree[block].cost)?;
        with_stack(|| self.block(block))?;
        Ok(mem::replace(&mut self.last, Item::NULL))
    }

    /// The number that an expression is, if that takes no work to see.
    #[inline(always)]
    fn at_hand(&self, id: ExprId) -> Option<f64> {
        match self.tree[id] {
            Expr::Literal(Value::Number(number)) => Some(number),
            Expr::Variable(slot, _) => as_number(&self.variables[slot]),
            _ => None,
        }
    }

    #[inline(always)]
    fn evaluate(&mut self, id: ExprId) -> ScriptResult<Item> {
        let tree = self.tree;
        match (self.at_hand(id), &tree[id]) {
            (Some(ready), _) => Ok(number(ready)),
            (None, Expr::Chain(first, links)) => self.chain(*first, links),
            (None, other) => self.evaluate_other(other),
        }
    }

    fn evaluate_other(&mut self, expr: &'a Expr) -> ScriptResult<Item> {
        match expr {
            Expr::Literal(value) => Ok(Item::Value(value.clone())),
            Expr::Variable(slot, _) => Ok(self.variables[*slot].clone()),
            Expr::Failure(error) => Err(error.clone()),
            Expr::Unary(operator, operand) => self.unary(*operator, *operand).map(Item::Value),
            Expr::Chain(first, links) => self.chain(*first, links),
            Expr::Deep(inner) => with_stack(|| self.evaluate(*inner)),
            Expr::Accessor(accessor) => with_stack(|| self.single(accessor)).map_err(|error| error.at(accessor.at)),
            Expr::Call(call) => with_stack(|| self.call(call)).map_err(|error| error.at(call.at)),
        }
    }

    fn value(&mut self, id: ExprId) -> ScriptResult<Value> {
        let item = self.evaluate(id)?;
        self.value_of(item).map_err(|error| self.placed(error, id))
    }

    /// Points an error at the expression whose object had no value.
    #[cold]
    fn placed(&self, error: ScriptError, id: ExprId) -> ScriptError {
        match &self.tree[id] {
            Expr::Accessor(accessor) => error.at(accessor.at),
            Expr::Variable(_, at) => error.at(*at),
            Expr::Call(call) => error.at(call.at),
            _ => error,
        }
    }

    /// Evaluates an expression where a number or a truth value is needed.
    #[inline(always)]
    fn number(&mut self, id: ExprId) -> ScriptResult<f64> {
        match self.evaluate(id)? {
            Item::Value(Value::Number(number)) => Ok(number),
            other => self.number_of(other).map_err(|error| self.placed(error, id)),
        }
    }

    fn number_of(&mut self, item: Item) -> ScriptResult<f64> {
        let value = self.value_of(item)?;
        self.spend_on(&value)?;
        Ok(promote::number(&value))
    }

    /// Counts the work of reading or making a value.
    fn spend_on(&self, value: &Value) -> ScriptResult<()> {
        value.as_text().map_or(Ok(()), |text| self.host.spend(text.len() / BYTES_IN_A_STEP))
    }

    /// Counts a value that a function or a method made against the limits.
    fn made(&self, value: Value) -> ScriptResult<Value> {
        if let Value::Text(text) = &value {
            self.host.hold(text)?;
        }
        self.spend_on(&value).map(|()| value)
    }

    fn unary(&mut self, operator: UnaryOperator, operand: ExprId) -> ScriptResult<Value> {
        let value = self.value(operand)?;
        self.spend_on(&value)?;
        let number = promote::number(&value);
        Ok(match operator {
            UnaryOperator::Not => promote::flag(number == 0.0),
            // Forms saved by Acrobat show that a plus sign makes zero of an empty field.
            UnaryOperator::Plus if matches!(self.tree[operand], Expr::Accessor(_)) => number.into(),
            _ if value.is_null() => Value::Null,
            UnaryOperator::Plus => number.into(),
            UnaryOperator::Minus => (-number).into(),
        })
    }

    fn chain(&mut self, first: ExprId, links: &'a [Link]) -> ScriptResult<Item> {
        let mut left = match self.evaluate(first)? {
            Item::Value(Value::Number(left)) => left,
            other => return self.chain_from(other, links),
        };
        // Most arithmetic is on numbers alone, and stays in this loop.
        let mut links = links.iter();
        while let Some(link) = links.next() {
            let right = match self.evaluate(link.operand)? {
                Item::Value(Value::Number(right)) => match operators::on_numbers(link.operator, left, right) {
                    result if result.is_finite() => {
                        left = result;
                        continue;
                    }
                    _ => number(right),
                },
                other => other,
            };
            let result = self.operate(link, number(left), right)?;
            return self.chain_from(result, links.as_slice());
        }
        Ok(number(left))
    }

    #[inline(never)]
    fn chain_from(&mut self, first: Item, links: &'a [Link]) -> ScriptResult<Item> {
        links.iter().try_fold(first, |left, link| {
            let right = self.evaluate(link.operand)?;
            self.operate(link, left, right)
        })
    }

    #[inline(never)]
    fn operate(&mut self, link: &Link, left: Item, right: Item) -> ScriptResult<Item> {
        let result = match link.operator {
            Operator::Equal => self.equal(left, right).map(promote::flag),
            Operator::NotEqual => self.equal(left, right).map(|equal| promote::flag(!equal)),
            operator => self.operate_on_values(operator, left, right),
        };
        result.map(Item::Value).map_err(|error| error.at(link.at))
    }

    fn operate_on_values(&mut self, operator: Operator, left: Item, right: Item) -> ScriptResult<Value> {
        let (left, right) = (self.value_of(left)?, self.value_of(right)?);
        self.spend_on(&left)?;
        self.spend_on(&right)?;
        operators::on_values(operator, &left, &right, |left, right| self.locale().compare(left, right))
    }

    /// Two references are equal if they refer to the same object. An object that has no value equals no value.
    fn equal(&mut self, left: Item, right: Item) -> ScriptResult<bool> {
        if let (Item::Node(left), Item::Node(right)) = (&left, &right) {
            return Ok(left == right);
        }
        let (Item::Value(left), Item::Value(right)) = (self.read(left), self.read(right)) else {
            return Ok(false);
        };
        self.spend_on(&left)?;
        self.spend_on(&right)?;
        Ok(operators::equal(&left, &right))
    }
}

fn number(number: f64) -> Item {
    Item::Value(Value::Number(number))
}

fn as_number(item: &Item) -> Option<f64> {
    match item {
        Item::Value(Value::Number(number)) => Some(*number),
        _ => None,
    }
}

/// Puts a number in a place that most likely holds one already, and so has nothing to drop.
#[inline(always)]
fn store(place: &mut Item, new: f64) {
    match place {
        Item::Value(Value::Number(old)) => *old = new,
        other => *other = number(new),
    }
}
