//! Runs a form's scripts, in the order in which Acrobat does.
//!
//! `scripts` compiles and runs one script in any language. `events` fires events, and `typing` does so as a person
//! would. `settle` keeps calculations and validations up to date through `graph`, and `validation` makes the report.

mod edges;
mod events;
mod graph;
mod logic;
mod scripts;
mod settle;
mod typing;
mod validation;

use std::cell::RefCell;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

pub(crate) use graph::Duty;
pub(crate) use logic::{Logic, Rule, Rules};
pub(crate) use scripts::{Compiled, Engines, Script};

use crate::error::{Fault, ScriptError, ScriptResult};
use crate::form::{FormId, Job, Model, Node, Scripting, Source};
use crate::limits;
use crate::options::Language;
use crate::report::{Problem, ProblemKind, Severity};
use crate::template::ElementId;
use crate::value::Value;
use events::Origin;
use graph::Graph;
use validation::Finding;

/// The scripts of one record. It is re-entrant: no borrow of `state` is held while a script runs.
pub(crate) struct Runtime {
    pub(crate) logic: Arc<Logic>,
    pub(crate) rules: Arc<Rules>,
    pub(crate) engines: Engines,
    state: RefCell<State>,
}

#[derive(Default)]
struct State {
    graph: Graph,
    /// How many scripts are running, one inside another.
    depth: usize,
    /// The `initialize` events that are running.
    initializing: Vec<FormId>,
    is_settling: bool,
    /// The time limit has passed, and no more scripts run in this call.
    is_stopped: bool,
    /// Whether anything has changed since `layout:ready` last fired.
    needs_layout: bool,
    /// What each calculation and validation found when it last ran.
    findings: FxHashMap<(FormId, Duty), Vec<Finding>>,
    /// Why the last value given to a field was not taken.
    refusals: FxHashMap<FormId, String>,
    /// Calculated fields whose data held another value, and whether that came from the caller.
    recalculated: FxHashMap<FormId, (Finding, bool)>,
    has_input: bool,
    /// What `validationState` last told each container.
    told: FxHashMap<FormId, Option<String>>,
    ran: FxHashSet<ElementId>,
    /// `None` unless somebody is watching.
    watched: Option<Vec<Run>>,
}

/// One run of a form's own script: its container, its element, and what went wrong.
type Run = (FormId, ElementId, Vec<ScriptError>);

/// What came of one script.
struct Outcome {
    /// `None` for a script that yields nothing.
    result: ScriptResult<Option<Value>>,
    /// What we lack, which the script met and got past.
    lapses: Vec<ScriptError>,
}

impl Outcome {
    fn faults(&self) -> impl Iterator<Item = &ScriptError> {
        let error = self.result.as_ref().err();
        self.lapses
            .iter()
            .filter(move |lapse| error.is_none_or(|error| !error.message().contains(lapse.message())))
            .chain(error)
    }

    /// A limit stops the scripts that started this one too.
    fn limit(self) -> ScriptResult<()> {
        self.result.err().filter(|error| error.kind() == Fault::Limit).map_or(Ok(()), Err)
    }
}

impl Runtime {
    pub(crate) fn new(logic: Arc<Logic>, rules: Arc<Rules>) -> Runtime {
        let engines = Engines::new(Arc::clone(&logic.libraries));
        Runtime { logic, rules, engines, state: RefCell::default() }
    }

    /// All that happens between the merge and the moment when a person could type.
    pub(crate) fn open(&self, model: &mut Model, has_input: bool) {
        self.begin(model);
        model.host().start_clock_for(model.data.given_len());
        self.state.borrow_mut().has_input = has_input;
        let loaded = self.loaded_totals(model);
        model.journal.take_changes();
        model.journal.shifted.clear();
        model.journal.born = vec![model.root()];
        self.settle(model);
        for (activity, origin) in [("ready", Origin::Form), ("ready", Origin::Layout), ("docReady", Origin::Any)] {
            self.state.borrow_mut().needs_layout = false;
            self.broadcast(model, activity, origin);
            self.settle(model);
        }
        self.finish(model);
        self.compare_totals(model, loaded);
    }

    /// Starts a call from outside, which has the whole time limit to itself.
    pub(crate) fn begin(&self, model: &Model) {
        model.host().start_clock();
        self.state.borrow_mut().is_stopped = false;
    }

    /// Brings everything up to date after an action. A dynamic form is laid out again, which scripts can hear.
    pub(crate) fn finish(&self, model: &mut Model) {
        self.settle(model);
        let needs_layout = std::mem::take(&mut self.state.borrow_mut().needs_layout);
        if needs_layout && self.logic.has_activity("ready") && !model.blueprint.package.is_static() {
            self.broadcast(model, "ready", Origin::Layout);
            self.settle(model);
        }
    }

    /// Fires a form-wide event, such as `preSave`.
    pub(crate) fn fire(&self, model: &mut Model, activity: &str) {
        self.begin(model);
        self.broadcast(model, activity, Origin::Any);
        self.finish(model);
    }

    /// The `script` elements that have run.
    pub(crate) fn scripts_run(&self) -> FxHashSet<ElementId> {
        self.state.borrow().ran.clone()
    }

    /// Keeps a log of runs from now on.
    pub(crate) fn watch(&self) {
        self.state.borrow_mut().watched = Some(Vec::new());
    }

    /// The runs since the last call, from the first that went wrong.
    pub(crate) fn take_watched(&self) -> Vec<Run> {
        self.state.borrow_mut().watched.as_mut().map(std::mem::take).unwrap_or_default()
    }

    /// What a field's calculation or validation read when it last ran.
    pub(crate) fn reads_of(&self, id: FormId, duty: Duty) -> Vec<Source> {
        self.state.borrow().graph.reads_of(id, duty)
    }

    /// The calculations and validations that read a field's value when they last ran.
    pub(crate) fn readers_of(&self, id: FormId) -> Vec<(FormId, Duty)> {
        let graph = &self.state.borrow().graph;
        graph.readers(Source::Value(id)).map(|task| graph.subject(task)).collect()
    }

    /// Runs `work` as a script of `this`, within the limits.
    pub(crate) fn as_script<T>(
        &self,
        model: &mut Model,
        this: Node,
        work: impl FnOnce(&mut Model) -> ScriptResult<T>,
    ) -> ScriptResult<T> {
        let (depth, most) = (self.state.borrow().depth, model.host().limits().call_depth);
        if depth >= most {
            return Err(limits::exceeded("call-depth", most, "scripts start each other too deeply").into());
        } else if depth == 0 {
            model.host().start_script();
        }
        model.host().spend(1)?;
        self.state.borrow_mut().depth += 1;
        let outer = std::mem::replace(&mut model.context, this);
        let result = limits::with_stack(|| work(model));
        model.context = outer;
        self.state.borrow_mut().depth -= 1;
        if depth == 0 {
            model.judge_page_queries();
        }
        result
    }

    /// Runs the caller's own expression as a script of `this`, and then whatever depends on what it changed.
    pub(crate) fn as_question<T>(
        &self,
        model: &mut Model,
        this: Node,
        work: impl FnOnce(&mut Model) -> ScriptResult<T>,
    ) -> ScriptResult<T> {
        self.begin(model);
        model.asked_at = Some(this);
        let result = self.as_script(model, this, work);
        model.asked_at = None;
        model.lapses.clear();
        self.finish(model);
        result
    }

    fn run(&self, model: &mut Model, script: &Script, this: FormId) -> Outcome {
        self.state.borrow_mut().ran.extend(script.element);
        let outer = std::mem::take(&mut model.lapses);
        let caller = std::mem::replace(&mut model.journal.running, script.element.map(|element| (this, element)));
        let result = self
            .as_script(model, Node::Form(this), |model| self.engines.run(model, script, Node::Form(this), &self.rules));
        model.journal.running = caller;
        if result.is_err()
            && let Err(late) = model.host().check_time()
        {
            self.stop(model, &late);
        }
        let outcome = Outcome { result, lapses: std::mem::replace(&mut model.lapses, outer) };
        if let (Some(log), Some(element)) = (&mut self.state.borrow_mut().watched, script.element)
            && (!log.is_empty() || outcome.faults().next().is_some())
        {
            log.push((this, element, outcome.faults().cloned().collect()));
        }
        outcome
    }

    fn stop(&self, model: &mut Model, cause: &ScriptError) {
        self.state.borrow_mut().is_stopped = true;
        model.note(Problem::new(
            "",
            ProblemKind::Script,
            Severity::Error,
            format!("not every script has run: {}", cause.message()),
        ));
    }

    fn is_stopped(&self) -> bool {
        self.state.borrow().is_stopped
    }
}

impl Scripting for Runtime {
    fn holds(&self, model: &mut Model, language: Language, source: &str, context: Node) -> ScriptResult<bool> {
        let script = self.logic.predicate(language, source);
        let result = self.as_script(model, context, |model| self.engines.run(model, &script, context, &self.rules))?;
        Ok(result.is_some_and(|value| validation::is_true(&value)))
    }

    fn execute(&self, model: &mut Model, container: FormId, job: Job<'_>) -> ScriptResult<bool> {
        match job {
            Job::Initialize => self.initialize(model, container)?,
            Job::Event(activity) => self.notify(model, container, activity)?,
            Job::Calculate => self.perform_all(model, container, Duty::Calculate)?,
            Job::Validate => {
                self.perform_all(model, container, Duty::Validate)?;
                return Ok(!model.viewer.validates || self.passes(model, container));
            }
            Job::Welcome => drop(self.welcome_instances(model)),
            Job::Recalculate { all } => self.recalculate(model, all),
        }
        Ok(true)
    }

    fn failure(&self, model: &Model, container: FormId) -> Option<String> {
        self.failed_tests(model, container).into_iter().next().map(|finding| finding.message)
    }
}
