//! One filled form.

use std::fmt;
use std::path::Path;
use std::rc::Rc;
use std::sync::Arc;

use crate::error::{Error, Result};
use crate::form::{FormId, Model, Node};
use crate::input::{self, Outline, Want};
use crate::options::Language;
use crate::report::{FieldValue, Problem, Report};
use crate::runtime::Runtime;
use crate::save;
use crate::value::Value;

/// A form with one record's values, kept calculated as they change. It stays on the thread that made it.
pub struct Form {
    pub(crate) model: Model,
    pub(crate) runtime: Rc<Runtime>,
    pub(super) outline: Arc<Outline>,
}

/// What a form is saved as.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// The form's own PDF with the new values appended, or a new dynamic PDF if it had none.
    Pdf,
    /// A static form as an ordinary PDF, with the values on its pages and no XFA.
    FlatPdf,
    /// Every packet, as XML.
    Xdp,
    /// The data root alone.
    Xml,
    /// The data, as JSON that fills the form again.
    Json,
}

impl Format {
    /// The format that a file's extension names.
    pub fn from_extension(path: impl AsRef<Path>) -> Result<Format> {
        let path = path.as_ref();
        match path.extension().and_then(|extension| extension.to_str()).map(str::to_ascii_lowercase).as_deref() {
            Some("pdf") => Ok(Format::Pdf),
            Some("xdp") => Ok(Format::Xdp),
            Some("xml") => Ok(Format::Xml),
            Some("json") => Ok(Format::Json),
            _ => Err(Error::usage("the name must end in .pdf, .xdp, .xml or .json").in_file(path.display())),
        }
    }
}

impl Form {
    /// Enters a value as a person would, and runs again what depends on it.
    ///
    /// `field` is a SOM path from the root subform, or any tail of one that fits one field alone. An index beyond the
    /// last row adds rows, where the form allows it. Text is read as canonical first, and then as people write such a
    /// value. A value that cannot be read or that the form refuses is no error here: it is an `input` problem in the
    /// report.
    pub fn set(&mut self, field: &str, value: impl Into<Value>) -> Result<()> {
        let id = self.reach(field, Want::Field)?;
        input::type_value(&mut self.model, &self.runtime, id, &value.into());
        self.runtime.finish(&mut self.model);
        Ok(())
    }

    /// A field's value: a number for a numeric field, null when empty, and otherwise canonical text.
    pub fn get(&self, field: &str) -> Result<Value> {
        Ok(self.model.reported_value(input::find(&self.model, &self.outline, field, Want::Field)?))
    }

    /// Presses a button, shown or not.
    pub fn click(&mut self, button: &str) -> Result<()> {
        let id = self.reach(button, Want::Button)?;
        self.runtime.click(&mut self.model, id);
        self.runtime.finish(&mut self.model);
        Ok(())
    }

    /// Fires a form-wide event, such as `preSubmit`.
    pub fn fire(&mut self, event: &str) -> Result<()> {
        const EVENTS: [&str; 12] = [
            "docClose",
            "docReady",
            "initialize",
            "postPrint",
            "postSave",
            "postSign",
            "postSubmit",
            "prePrint",
            "preSave",
            "preSign",
            "preSubmit",
            "ready",
        ];
        if !EVENTS.contains(&event) {
            return Err(Error::usage(format!("`{event}` is no form-wide event; those are {}", EVENTS.join(", "))));
        }
        self.runtime.fire(&mut self.model, event);
        Ok(())
    }

    /// Every field's value, and what is wrong.
    pub fn validate(&self) -> Report {
        self.runtime.report(&self.model)
    }

    /// The fields of a report, one at a time, for a form too large to list in memory.
    ///
    /// There are none if they would pass the limit `memory_bytes`, which [`problems`](Self::problems) then says.
    pub fn values(&self) -> impl Iterator<Item = FieldValue> {
        self.model.can_be_listed().then(|| self.model.field_values()).into_iter().flatten()
    }

    /// The problems alone, which is quicker than a whole report.
    pub fn problems(&self) -> Vec<Problem> {
        self.runtime.problems(&self.model)
    }

    /// What the scripts showed in message boxes, as in a report.
    pub fn messages(&self) -> Vec<String> {
        self.model.host().messages()
    }

    /// Why a script was cut short, if one passed the limit on `steps` or `time`, or was cancelled.
    pub fn overrun(&self) -> Option<&Error> {
        self.model.host().overrun()
    }

    /// Runs an expression as if it were a script of the container `at`, or else of the root subform.
    ///
    /// A name that the form has in one place alone is in scope too. Variables and functions stay for the next call.
    /// For a formula, `at` may also be a cell of a look-up table, such as `Stock.B4`, and a result such as `#N/A` is an
    /// error with an [`Error::error_value`].
    pub fn eval(&mut self, language: Language, expression: &str, at: Option<&str>) -> Result<Value> {
        if matches!(language, Language::OpenFormula | Language::Excel) {
            let rows = self.eval_formula(language, expression, at, false)?;
            return rows.into_iter().flatten().next().unwrap_or(Ok(Value::Null));
        }
        let this = Node::Form(at.map_or(Ok(self.model.root()), |path| self.find(path))?);
        let runtime = &self.runtime;
        let evaluate = |model: &mut Model| runtime.engines.evaluate(model, language, expression, this, &runtime.rules);
        Ok(runtime.as_question(&mut self.model, this, evaluate)?)
    }

    /// Writes the form, whole or not at all, in the format that the file's extension names.
    pub fn save(&mut self, path: impl AsRef<Path>) -> Result<()> {
        let bytes = self.to_bytes(Format::from_extension(&path)?)?;
        crate::package::write_whole(path, &bytes)
    }

    /// The form as a file. What the format cannot hold becomes a `document` problem in later reports.
    pub fn to_bytes(&mut self, format: Format) -> Result<Vec<u8>> {
        self.model.check_text()?;
        match format {
            Format::Xml => {
                input::note_what_xml_loses(&mut self.model, &self.runtime);
                Ok(self.model.data.to_document(self.model.record).into())
            }
            Format::Json => Ok(input::to_json(&self.model, &self.outline)),
            Format::Xdp => Ok(save::xdp(&self.model)),
            Format::Pdf => self.saved_by(save::pdf),
            Format::FlatPdf => self.saved_by(save::flattened),
        }
    }

    /// Writes a PDF between the two events that Acrobat fires on saving.
    fn saved_by(&mut self, write: fn(&Model) -> Result<save::Saved>) -> Result<Vec<u8>> {
        self.runtime.fire(&mut self.model, "preSave");
        let saved = self.model.check_text().and_then(|()| write(&self.model));
        self.runtime.fire(&mut self.model, "postSave");
        let save::Saved { bytes, problems } = saved?;
        problems.into_iter().for_each(|problem| self.model.note(problem));
        Ok(bytes)
    }

    /// The field or subform that a name stands for.
    pub(crate) fn find(&self, name: &str) -> Result<FormId> {
        input::find(&self.model, &self.outline, name, Want::Container)
    }

    /// Starts an action on a field, adding and initializing the rows that its name asks for.
    fn reach(&mut self, name: &str, want: Want) -> Result<FormId> {
        self.runtime.begin(&self.model);
        let size = self.model.len();
        let id = input::find_or_add(&mut self.model, &self.outline, name, want)?;
        if self.model.len() > size {
            self.runtime.settle(&mut self.model);
        }
        Ok(id)
    }
}

impl fmt::Debug for Form {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Form").field("root", self.model.name(self.model.root())).finish_non_exhaustive()
    }
}
