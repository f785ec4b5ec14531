//! What a form asks for.

use rustc_hash::FxHashMap;

use super::{Data, Form, Template};
use crate::error::Result;
use crate::form::FormId;
use crate::options::Options;
use crate::schema::{self, Field};
use crate::template::ElementId;

impl Template {
    /// Each field, button and radio group, once, in document order. No script runs.
    ///
    /// A field of a repeating subform is listed as it stands in the first row, even while there is none.
    pub fn fields(&self) -> Result<Vec<Field>> {
        let (Form { model, runtime, .. }, first_instances) = self.unfolded()?;
        let is_first = |id: FormId| model[id].element.is_some_and(|element| first_instances.get(&element) == Some(&id));
        Ok(schema::describe(&model, &runtime, is_first))
    }

    /// A JSON Schema of the form's data, in the 2020-12 dialect.
    pub fn json_schema(&self) -> Result<String> {
        let (form, _) = self.unfolded()?;
        Ok(format!("{:#}", schema::json_schema(&form.model, &form.runtime, &self.outline)))
    }

    /// A JSON record to edit, valid by the [schema](Self::json_schema). Required fields have a placeholder.
    pub fn example_json(&self) -> Result<String> {
        let (form, _) = self.unfolded()?;
        Ok(format!("{:#}", schema::example(&form.model, &form.runtime, &self.outline)))
    }

    /// The form as it was saved, with at least one of everything, and the first instance of each element.
    pub(super) fn unfolded(&self) -> Result<(Form, FxHashMap<ElementId, FormId>)> {
        let options = Options { limits: self.blueprint.limits.clone(), ..Options::default() };
        let mut form = self.merged(&Data::default(), &options)?;
        let first_instances = schema::unfold(&mut form.model);
        Ok((form, first_instances))
    }
}

impl Form {
    /// The fields of every row as they are now, with what scripts have shown, hidden or listed. They match a report's.
    pub fn fields(&self) -> Vec<Field> {
        schema::describe(&self.model, &self.runtime, |_| true)
    }
}
