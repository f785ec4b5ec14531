//! Runs lists of expressions: declarations, assignments, conditions and loops.

use super::{Machine, as_number, store};
use crate::error::ScriptResult;
use crate::form::Item;
use crate::formcalc::builtins::Intrinsic;
use crate::formcalc::operators::too_large;
use crate::formcalc::syntax::{BlockId, Count, Expr, ExprId, Slot, Statement};
use crate::limits::with_stack;
use crate::value::Value;

/// How a list of expressions ended. Its value is left in [`Machine::last`].
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Flow {
    Done,
    Break,
    Continue,
}

impl<'a> Machine<'a> {
    pub(super) fn block(&mut self, block: BlockId) -> ScriptResult<Flow> {
        let tree = self.tree;
        for statement in &tree[block].statements {
            let flow = self.statement(statement)?;
            if flow != Flow::Done {
                return Ok(flow);
            }
        }
        Ok(Flow::Done)
    }

    #[inline(always)]
    fn statement(&mut self, statement: &'a Statement) -> ScriptResult<Flow> {
        match statement {
            Statement::Simple(expr) => self.last = self.evaluate(*expr)?,
            Statement::Declare(slot, expr) => {
                let item = self.evaluate(*expr)?;
                self.bind(*slot, item);
            }
            Statement::AssignVariable(slot, expr, at) => {
                let item = self.evaluate(*expr)?;
                match self.variables[*slot] {
                    Item::Value(_) => self.bind(*slot, item),
                    _ => self.assign_to_reference(*slot, *expr, item).map_err(|error| error.at(*at))?,
                }
            }
            Statement::Assign(accessor, expr) => {
                let item = self.evaluate(*expr)?;
                self.last = self.assign(accessor, item).map_err(|error| error.at(accessor.at))?;
            }
            compound => return self.compound(compound),
        }
        Ok(Flow::Done)
    }

    /// Runs what holds lists of its own. Its value is 0 unless one of them gives another.
    fn compound(&mut self, statement: &'a Statement) -> ScriptResult<Flow> {
        store(&mut self.last, 0.0);
        let (ran, at) = match statement {
            Statement::If { branches, otherwise } => return self.condition(branches, *otherwise),
            Statement::Do(body) => return with_stack(|| self.block(*body)),
            Statement::While { condition, body, at } => (with_stack(|| self.while_loop(*condition, *body)), at),
            Statement::For(count) => (with_stack(|| self.for_loop(count)), &count.at),
            Statement::ForEach { variable, values, body, at } => {
                (with_stack(|| self.foreach_loop(*variable, values, *body)), at)
            }
            Statement::Break => return Ok(Flow::Break),
            _ => return Ok(Flow::Continue),
        };
        ran.map(|()| Flow::Done).map_err(|error| error.at(*at))
    }

    #[inline(always)]
    fn bind(&mut self, slot: Slot, item: Item) {
        if let Item::Value(Value::Number(number)) = item {
            store(&mut self.last, number);
            store(&mut self.variables[slot], number);
        } else {
            self.last = item.clone();
            self.variables[slot] = item;
        }
    }

    /// A value goes to the object that the variable refers to. Another reference, or a null one, replaces it.
    fn assign_to_reference(&mut self, slot: Slot, source: ExprId, item: Item) -> ScriptResult<()> {
        match (&self.variables[slot], &item) {
            (Item::Node(node), Item::Value(value)) if !(value.is_null() && self.gives_reference(source)) => {
                self.write(*node, value.clone())?;
                self.last = item;
            }
            _ => self.bind(slot, item),
        }
        Ok(())
    }

    fn gives_reference(&self, id: ExprId) -> bool {
        match &self.tree[id] {
            Expr::Call(call) => call.intrinsic() == Some(Intrinsic::Ref),
            Expr::Accessor(accessor) => accessor.ends_in_method(),
            _ => false,
        }
    }

    fn condition(&mut self, branches: &[(ExprId, BlockId)], otherwise: Option<BlockId>) -> ScriptResult<Flow> {
        let mut chosen = otherwise;
        for (test, body) in branches {
            if self.number(*test)? != 0.0 {
                chosen = Some(*body);
                break;
            }
        }
        chosen.map_or(Ok(Flow::Done), |body| with_stack(|| self.block(body)))
    }

    /// Runs a loop's body once, and says whether the loop may go on.
    #[inline(always)]
    fn pass(&mut self, body: BlockId) -> ScriptResult<bool> {
        self.host.spend(self.tree[body].cost)?;
        Ok(self.block(body)? != Flow::Break)
    }

    fn while_loop(&mut self, condition: ExprId, body: BlockId) -> ScriptResult<()> {
        while self.number(condition)? != 0.0 && self.pass(body)? {}
        Ok(())
    }

    fn for_loop(&mut self, count: &Count) -> ScriptResult<()> {
        let mut counter = self.number(count.from)?;
        loop {
            store(&mut self.variables[count.variable], counter);
            let bound = self.number(count.to)?;
            let is_past = if count.downward { counter < bound } else { counter > bound };
            if is_past || !self.pass(count.body)? {
                return Ok(());
            }
            let step = match count.step {
                Some(step) => self.number(step)?,
                None => 1.0,
            };
            // The body may have changed the variable.
            let variable = &self.variables[count.variable];
            counter = as_number(variable).map_or_else(|| self.number_of(self.variables[count.variable].clone()), Ok)?;
            // Adobe adds the step of `downto` and PDFium subtracts it. Either sign can only mean to count down.
            counter += if count.downward { -step.abs() } else { step };
            if !counter.is_finite() {
                return Err(too_large());
            }
        }
    }

    fn foreach_loop(&mut self, variable: Slot, values: &[ExprId], body: BlockId) -> ScriptResult<()> {
        let mut items = Vec::new();
        for id in values {
            self.spread(*id, &mut items)?;
        }
        for item in items {
            self.variables[variable] = item;
            if !self.pass(body)? {
                break;
            }
        }
        Ok(())
    }
}
