//! Follows an accessor through the form, working out its indexes, predicates and method calls on the way.

use std::mem;

use super::Machine;
use crate::error::{ScriptError, ScriptResult};
use crate::form::{Item, Node};
use crate::formcalc::syntax::{Accessor, ExprId, Pick, Slot, Start, Step};
use crate::options::Language;
use crate::som::{self, Axis, Cursor, Index};

/// Where a path has led.
pub(super) type Found<'a> = Result<Cursor, Miss<'a>>;

/// The step at which a path found nothing. `Exists` meets many, so the message is made only on demand.
pub(super) struct Miss<'a> {
    step: &'a Step,
    /// `None` if it was negative.
    index: Option<Index<'a>>,
    /// What the step was taken from, unless it was the first.
    from: Option<Item>,
}

impl<'a> Machine<'a> {
    /// All that an accessor selects. That it finds nothing is an error.
    pub(super) fn find(&mut self, accessor: &'a Accessor) -> ScriptResult<Vec<Item>> {
        let found = self.follow(accessor.start, &accessor.steps)?;
        Ok(self.required(found)?.items)
    }

    pub(super) fn find_any(&mut self, accessor: &'a Accessor) -> ScriptResult<Vec<Item>> {
        Ok(self.follow(accessor.start, &accessor.steps)?.map(|cursor| cursor.items).unwrap_or_default())
    }

    pub(super) fn follow(&mut self, start: Start, steps: &'a [Step]) -> ScriptResult<Found<'a>> {
        let (mut found, rest) = match (start, steps) {
            (Start::Result(call), all) => (Ok(Cursor::at(self.this, self.evaluate(call)?)), all),
            (Start::Variable(slot), [first, rest @ ..]) => (self.start_at_variable(slot, first)?, rest),
            (_, [first, rest @ ..]) => (self.search(first)?, rest),
            (_, []) => (Ok(Cursor::at(self.this, Item::Node(self.this))), steps),
        };
        for step in rest {
            let Ok(cursor) = found else { break };
            found = self.step(cursor, step).map_err(|error| error.at(step.at))?;
        }
        Ok(found)
    }

    /// A variable that holds a mere value does not hide the form's object of the same name.
    fn start_at_variable(&mut self, slot: Slot, step: &'a Step) -> ScriptResult<Found<'a>> {
        let held = self.variables[slot].clone();
        if let Item::Value(_) = held
            && let Ok(cursor) = self.search(step)?
        {
            return Ok(Ok(cursor));
        }
        Ok(Ok(Cursor::at(self.this, held)))
    }

    pub(super) fn search(&mut self, step: &'a Step) -> ScriptResult<Found<'a>> {
        let Some(index) = self.index(step)? else { return Ok(Err(Miss { step, index: None, from: None })) };
        let cursor = Cursor::start(self.model, self.this, &som::Step::new(step.axis, &step.name, index))?;
        self.narrow(cursor, Miss { step, index: Some(index), from: None })
    }

    pub(super) fn step(&mut self, mut cursor: Cursor, step: &'a Step) -> ScriptResult<Found<'a>> {
        let Some(from) = cursor.items.first().cloned() else { return Ok(Ok(cursor)) };
        if let Pick::Method(arguments) = &step.pick {
            if let Item::Value(_) = from {
                return Ok(Err(Miss { step, index: Some(Index::Inferred), from: Some(from) }));
            }
            let mut results = Cursor::at(self.this, Item::NULL);
            results.items = self.call_on_each(&cursor.items, &step.name, arguments)?;
            return Ok(Ok(results));
        }
        let Some(index) = self.index(step)? else { return Ok(Err(Miss { step, index: None, from: Some(from) })) };
        cursor.step(self.model, &som::Step::new(step.axis, &step.name, index))?;
        self.narrow(cursor, Miss { step, index: Some(index), from: Some(from) })
    }

    /// `None` if it is negative, as only a relative index may be.
    fn index(&mut self, step: &'a Step) -> ScriptResult<Option<Index<'a>>> {
        Ok(Some(match &step.pick {
            Pick::Inferred | Pick::Method(_) => Index::Inferred,
            Pick::At(position) => match self.number(*position)?.trunc() {
                ..0.0 => return Ok(None),
                position => Index::At(position as usize),
            },
            Pick::Relative(offset) => Index::Relative(self.number(*offset)? as isize),
            Pick::All | Pick::Where(_) => Index::All,
            Pick::WhereJavaScript(condition) => Index::Where(Language::JavaScript, condition),
        }))
    }

    /// Applies the step's predicate. That none passes it is an empty set, and no miss.
    fn narrow(&mut self, mut cursor: Cursor, miss: Miss<'a>) -> ScriptResult<Found<'a>> {
        match miss.step.pick {
            Pick::WhereJavaScript(_) => {}
            _ if cursor.items.is_empty() => return Ok(Err(miss)),
            Pick::Where(condition) => {
                for candidate in mem::take(&mut cursor.items).iter().filter_map(Item::as_node) {
                    if self.holds(condition, candidate)? {
                        cursor.items.push(Item::Node(candidate));
                    }
                }
            }
            _ => {}
        }
        Ok(Ok(cursor))
    }

    fn holds(&mut self, condition: ExprId, candidate: Node) -> ScriptResult<bool> {
        self.host.spend(1)?;
        let outer = mem::replace(&mut self.this, candidate);
        let truth = self.number(condition);
        self.this = outer;
        Ok(truth? != 0.0)
    }

    pub(super) fn required(&self, found: Found<'_>) -> ScriptResult<Cursor> {
        found.map_err(|miss| self.explain(&miss))
    }

    fn explain(&self, Miss { step, index, from }: &Miss<'_>) -> ScriptError {
        let mark = if step.axis == Axis::Class { "#" } else { "" };
        let name = &step.name;
        let wanted = match index {
            _ if step.axis == Axis::AllChildren => "children".into(),
            None => format!("`{mark}{name}` with a negative index"),
            Some(Index::At(position)) => format!("`{mark}{name}[{position}]`"),
            Some(Index::Relative(offset)) => format!("`{mark}{name}[{offset:+}]`"),
            Some(Index::All) => format!("`{mark}{name}[*]`"),
            _ => format!("`{mark}{name}`"),
        };
        let names = self.model.names();
        let hint = |node| match names.find(name) {
            Some(known) if names.repeats(known) => "; where a row may be missing, test for it with `Exists`".into(),
            Some(_) if *index != Some(Index::Inferred) => String::new(),
            _ => self.model.suggest(node, name),
        };
        let message = match from {
            None => format!("there is no {wanted} here{}", hint(self.this)),
            Some(Item::Node(node)) => format!("{} has no {wanted}{}", self.model.describe(*node), hint(*node)),
            Some(Item::List(_)) => format!("a list has no {wanted}"),
            Some(Item::Value(value)) if value.is_null() => format!("null has no {wanted}"),
            Some(_) => format!("a value has no {wanted}; `Ref` keeps an object in a variable"),
        };
        ScriptError::runtime(message).at(step.at)
    }
}
