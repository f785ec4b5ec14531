//! Describes a form to those who fill it: its fields, a JSON Schema of its data, and a record to edit.

mod fields;
mod record;

use rustc_hash::FxHashMap;

pub(crate) use fields::describe;
pub use fields::{Choice, Field, FieldKind, RowBounds, Section};
pub(crate) use record::{example, json_schema};

use crate::form::{FormId, Model};
use crate::template::{Class, ElementId};

/// Gives a row to each subform that has none, so that the form has all of its fields. Finds the first of each.
pub(crate) fn unfold(model: &mut Model) -> FxHashMap<ElementId, FormId> {
    let (mut first_instances, mut pending) = (FxHashMap::default(), vec![model.root()]);
    while let Some(id) = pending.pop() {
        if model[id].class != Class::InstanceManager {
            model[id].element.inspect(|&element| _ = first_instances.entry(element).or_insert(id));
            pending.extend(model.children(id).iter().rev());
        } else if model.count(id) == 0 {
            // A subform that can have no instance has no field to fill, and no script that can run.
            pending.extend(model.insert_instance(id, 0, false));
        }
    }
    first_instances
}
