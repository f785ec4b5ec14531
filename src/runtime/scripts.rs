//! One script in any language: compiled on first use, and run on that language's engine.

use std::cell::{OnceCell, RefCell};
use std::sync::{Arc, OnceLock};

use super::Rules;
use crate::error::{ScriptError, ScriptResult};
use crate::form::{Model, Node};
use crate::formcalc;
use crate::javascript;
use crate::limits::Limits;
use crate::openformula::{Formula, Syntax};
use crate::options::Language;
use crate::template::{Element, ElementId};
use crate::value::Value;

pub(crate) struct Script {
    /// The `contentType` itself, where it names no language of ours.
    pub(crate) language: Result<Language, Box<str>>,
    pub(crate) source: Box<str>,
    /// Its `script` element, if it is the form's own.
    pub(crate) element: Option<ElementId>,
    compiled: OnceLock<ScriptResult<Compiled>>,
}

pub(crate) enum Compiled {
    /// It holds only comments.
    Empty,
    FormCalc(formcalc::Program),
    Formula(Formula),
    JavaScript(javascript::Script),
}

impl Script {
    pub(crate) fn new(language: Language, source: &str) -> Script {
        Script { language: Ok(language), source: source.into(), element: None, compiled: OnceLock::new() }
    }

    pub(super) fn of(element: Element<'_>) -> Script {
        let content_type = element.attribute("contentType");
        let language = Language::of_content_type(content_type).ok_or_else(|| content_type.into());
        Script { language, source: element.text().into(), element: Some(element.id), compiled: OnceLock::new() }
    }

    pub(crate) fn compiled(&self, limits: &Limits) -> ScriptResult<&Compiled> {
        self.compiled.get_or_init(|| self.compile(limits)).as_ref().map_err(ScriptError::clone)
    }

    fn compile(&self, limits: &Limits) -> ScriptResult<Compiled> {
        match &self.language {
            Ok(Language::FormCalc) => {
                let program = formcalc::Program::compile(&self.source, limits)?;
                Ok(if program.is_empty() { Compiled::Empty } else { Compiled::FormCalc(program) })
            }

            Ok(Language::JavaScript) => {
                let script = javascript::Script::new(&self.source);
                Ok(if script.is_empty() { Compiled::Empty } else { Compiled::JavaScript(script) })
            }

            Ok(Language::OpenFormula) => {
                Formula::compile(&self.source, Syntax::OpenFormula, limits).map(Compiled::Formula)
            }
            Ok(Language::Excel) => Formula::compile(&self.source, Syntax::Excel, limits).map(Compiled::Formula),

            Err(content_type) => {
                Err(ScriptError::unsupported(format!("scripts of type `{content_type}` are not supported")))
            }
        }
    }

    pub(crate) fn has_code(&self, limits: &Limits) -> bool {
        !matches!(self.compiled(limits), Ok(Compiled::Empty))
    }
}

/// What the languages keep for one record. Each part is made on first use.
#[derive(Default)]
pub(crate) struct Engines {
    formcalc: RefCell<formcalc::Session>,
    javascript: OnceCell<ScriptResult<javascript::Engine>>,
    libraries: Arc<javascript::Libraries>,
}

impl Engines {
    pub(super) fn new(libraries: Arc<javascript::Libraries>) -> Engines {
        Engines { libraries, ..Engines::default() }
    }

    fn javascript(&self, model: &Model) -> ScriptResult<&javascript::Engine> {
        let engine = self.javascript.get_or_init(|| javascript::Engine::new(model.host(), Arc::clone(&self.libraries)));
        engine.as_ref().map_err(ScriptError::clone)
    }

    /// Gives `None` for a script that yields nothing, which leaves a field as it is and passes a validation.
    pub(super) fn run(
        &self,
        model: &mut Model,
        script: &Script,
        this: Node,
        rules: &Rules,
    ) -> ScriptResult<Option<Value>> {
        match script.compiled(model.host().limits())? {
            Compiled::Empty => Ok(None),
            Compiled::FormCalc(program) => program.run(model, this).map(Some),
            Compiled::Formula(formula) => formula.run(model, this, &rules.workbook).map(Some),
            Compiled::JavaScript(script) => self.javascript(model)?.run(model, script, this),
        }
    }

    /// Runs the caller's own expression. Its variables and functions stay for the next one.
    pub(crate) fn evaluate(
        &self,
        model: &mut Model,
        language: Language,
        source: &str,
        this: Node,
        rules: &Rules,
    ) -> ScriptResult<Value> {
        if language == Language::FormCalc {
            return self.formcalc.borrow_mut().run(source, model, this);
        }
        if language == Language::JavaScript {
            let line = javascript::Script::lasting(source);
            return Ok(self.javascript(model)?.run(model, &line, this)?.unwrap_or_default());
        }
        Ok(self.run(model, &Script::new(language, source), this, rules)?.unwrap_or_default())
    }
}
