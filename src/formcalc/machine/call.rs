//! Calls functions: the built-in ones, those that the script declares, and those that look at their argument's form.

use std::mem;

use super::{Machine, READS_IN_A_STEP};
use crate::error::{Fault, ScriptError, ScriptResult};
use crate::form::{Item, Node};
use crate::formcalc::builtins::{self, Arguments, Body, Builtin, Intrinsic};
use crate::formcalc::syntax::{Call, Callee, Expr, ExprId, Function};
use crate::formcalc::{Program, promote};
use crate::limits::exceeded;
use crate::value::Value;

impl Machine<'_> {
    pub(super) fn call(&mut self, call: &Call) -> ScriptResult<Item> {
        self.host.spend(1)?;
        let tree = self.tree;
        call.check_count(tree)?;
        match call.callee {
            Callee::Builtin(builtin) => match (builtin.body, &*call.arguments) {
                (Body::Intrinsic(intrinsic), [argument]) => self.intrinsic(intrinsic, *argument),
                _ => self.builtin(builtin, &call.arguments).map(Item::Value),
            },
            Callee::Declared(function) => self.declared(&tree[function], &call.arguments),
            Callee::Unknown => self.own_method(call)?.ok_or_else(|| call.unknown(tree)),
        }
    }

    fn builtin(&mut self, builtin: &Builtin, arguments: &[ExprId]) -> ScriptResult<Value> {
        let (mut values, mut set) = (Vec::with_capacity(arguments.len()), Vec::new());
        for (position, id) in arguments.iter().enumerate() {
            if builtin.takes_set_at(position) {
                self.spread_after_numbers(*id, &mut values, &mut set)?;
                if matches!(&self.tree[*id], Expr::Accessor(accessor) if accessor.ends_in_all_children()) {
                    // Among a subform's children are its border, its margins and the like.
                    set.retain(|item| matches!(item, Item::Value(_)));
                }
                values.reserve(set.len());
                for item in set.drain(..) {
                    values.push(self.value_of(item)?);
                }
            } else {
                values.push(self.value(*id)?);
            }
        }
        values.iter().try_for_each(|value| self.spend_on(value))?;
        let arguments = Arguments { builtin, values: &values, host: &self.host, prevailing_locale: &|| self.locale() };
        let result = builtin.apply(&arguments)?;
        self.made(result)
    }

    /// As `spread`, but the numeric fields at the start of a set go straight to `values`.
    fn spread_after_numbers(&mut self, id: ExprId, values: &mut Vec<Value>, items: &mut Vec<Item>) -> ScriptResult<()> {
        let tree = self.tree;
        let Expr::Accessor(accessor) = &tree[id] else { return self.spread(id, items) };
        let mut found = self.find(accessor).map_err(|error| error.at(accessor.at))?;
        let before = values.len();
        values.reserve(found.len());
        values.extend(found.iter().map_while(|item| match item {
            Item::Node(Node::Form(field)) => self.model.read_number(*field).map(Value::Number),
            _ => None,
        }));
        let rest = found.split_off(values.len() - before);
        self.host
            .spend(found.len() / READS_IN_A_STEP)
            .and_then(|()| self.read_all(rest, items))
            .map_err(|error| error.at(accessor.at))
    }

    /// Adds the value of an expression to `items`, or all its values if it stands for a set.
    pub(super) fn spread(&mut self, id: ExprId, items: &mut Vec<Item>) -> ScriptResult<()> {
        let tree = self.tree;
        match &tree[id] {
            Expr::Accessor(accessor) => {
                let found = self.find(accessor);
                found.and_then(|found| self.read_all(found, items)).map_err(|error| error.at(accessor.at))
            }
            _ => match self.evaluate(id)? {
                list @ Item::List(_) => self.read_all(vec![list], items),
                item => {
                    items.push(item);
                    Ok(())
                }
            },
        }
    }

    fn declared(&mut self, function: &Function, arguments: &[ExprId]) -> ScriptResult<Item> {
        let mut frame = arguments.iter().map(|id| self.evaluate(*id)).collect::<ScriptResult<Vec<_>>>()?;
        self.host.spend(function.slots.len())?;
        frame.resize(function.slots.len(), Item::NULL);
        let calls = self.deeper()?;
        // The slots may be in use by an earlier call of the same function, so their contents are put aside.
        self.variables[function.slots.clone()].swap_with_slice(&mut frame);
        let outer = (mem::replace(&mut self.calls, calls), mem::replace(&mut self.last, Item::NULL));
        let result = self.result_of(function.body);
        (self.calls, self.last) = outer;
        self.variables[function.slots.clone()].swap_with_slice(&mut frame);
        result
    }

    /// The depth of one more call.
    fn deeper(&self) -> ScriptResult<usize> {
        let most = self.host.limits().call_depth;
        if self.calls >= most {
            return Err(exceeded("call-depth", most, "functions call each other too deeply").into());
        }
        Ok(self.calls + 1)
    }

    fn intrinsic(&mut self, intrinsic: Intrinsic, argument: ExprId) -> ScriptResult<Item> {
        let truth = match intrinsic {
            Intrinsic::Eval => return self.eval(argument),
            Intrinsic::Ref => return self.reference(argument),
            Intrinsic::Exists => self.exists(argument)?,
            Intrinsic::HasValue => self.has_value(argument)?,
        };
        Ok(Item::Value(promote::flag(truth)))
    }

    pub(super) fn reference(&mut self, argument: ExprId) -> ScriptResult<Item> {
        let tree = self.tree;
        match &tree[argument] {
            Expr::Accessor(accessor) => self.only(accessor).map_err(|error| error.at(accessor.at)),
            _ => self.evaluate(argument),
        }
    }

    fn exists(&mut self, argument: ExprId) -> ScriptResult<bool> {
        let is_object = |item: &Item| !matches!(item, Item::Value(_));
        let tree = self.tree;
        let Expr::Accessor(accessor) = &tree[argument] else {
            return Ok(is_object(&self.evaluate(argument)?));
        };
        let found = self.find_any(accessor)?;
        Ok(found.iter().any(|item| is_object(item) || !accessor.ends_in_method()))
    }

    fn has_value(&mut self, argument: ExprId) -> ScriptResult<bool> {
        let tree = self.tree;
        let found = match &tree[argument] {
            Expr::Accessor(accessor) => self.find_any(accessor)?,
            _ => vec![self.evaluate(argument)?],
        };
        let mut items = Vec::new();
        self.read_all(found, &mut items)?;
        for item in items {
            if let Item::Value(value) = item {
                self.spend_on(&value)?;
                if builtins::has_value(&value) {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    fn eval(&mut self, argument: ExprId) -> ScriptResult<Item> {
        /// Compiling is slower than other work on text, and its tree is far larger than the text.
        const STEPS_FOR_A_BYTE: usize = 4;
        let value = self.value(argument)?;
        let source = promote::text(&value);
        self.host.spend(source.len().saturating_mul(STEPS_FOR_A_BYTE))?;
        let calls = self.deeper()?;
        let result = Program::compile(&source, self.host.limits()).and_then(|program| {
            let mut variables = Vec::new();
            let mut inner = Machine::new(&program.tree, &mut variables, self.model, self.this);
            inner.calls = calls;
            inner.result_of(program.script)
        });
        // The place of the error is in the evaluated text. The caller puts the place of `Eval` there instead.
        result.map_err(|error| match error.kind() {
            Fault::Syntax => ScriptError::runtime(format!("the text given to `Eval` does not compile: {error}")),
            kind => ScriptError::new(kind, error.message()),
        })
    }
}
