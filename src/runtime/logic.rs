//! A template's scripts and the rules added to it, which every record shares.

use std::sync::{Arc, PoisonError, RwLock};

use rustc_hash::{FxHashMap, FxHashSet};

use super::Script;
use crate::openformula::Workbook;
use crate::options::{Language, RunAt};
use crate::report::Severity;
use crate::template::{Class, Element, ElementId, TemplateTree};

/// Scripts can make any number of predicates; only this many are kept, of at most this many bytes.
const MOST_PREDICATES: usize = 1024;
const LONGEST_PREDICATE: usize = 2048;

type Predicate = (Language, Box<str>);

#[derive(Default)]
pub(crate) struct Logic {
    scripts: FxHashMap<ElementId, Script>,
    activities: FxHashSet<Box<str>>,
    /// The events that listen to another container, by its path.
    pub(super) remote_events: Vec<ElementId>,
    pub(super) libraries: Arc<crate::javascript::Libraries>,
    predicates: RwLock<FxHashMap<Predicate, Arc<Script>>>,
}

impl Logic {
    pub(crate) fn new(tree: &TemplateTree) -> Logic {
        let mut logic = Logic::default();
        for element in tree.root().descendants() {
            let holder = element.parent().map(Element::class);
            match element.class() {
                Class::Script if holder != Some(Class::Variables) && !element.text().trim().is_empty() => {
                    logic.scripts.insert(element.id, Script::of(element));
                }
                Class::Event => {
                    logic.activities.insert(element.attribute("activity").into());
                    logic.remote_events.extend(super::events::is_remote(element).then_some(element.id));
                }
                _ => {}
            }
        }
        logic
    }

    /// The script of a `script` element, unless it is blank or is a script object.
    pub(crate) fn script(&self, element: ElementId) -> Option<&Script> {
        self.scripts.get(&element)
    }

    /// The script in an `event`, a `calculate` or a `validate`, if it runs on this side.
    pub(crate) fn script_in(&self, holder: Element<'_>, side: RunAt) -> Option<&Script> {
        let script = holder.child(Class::Script)?;
        let runs = match script.written("runAt").unwrap_or_default() {
            "both" => true,
            "server" => side == RunAt::Server,
            _ => side == RunAt::Client,
        };
        self.script(script.id).filter(|_| runs && matches!(script.written("binding"), None | Some("" | "XFA")))
    }

    pub(crate) fn has_activity(&self, activity: &str) -> bool {
        self.activities.contains(activity)
    }

    pub(super) fn predicate(&self, language: Language, source: &str) -> Arc<Script> {
        let key = (language, source.into());
        if let Some(known) = self.predicates.read().unwrap_or_else(PoisonError::into_inner).get(&key) {
            return Arc::clone(known);
        }
        let script = Arc::new(Script::new(language, source));
        let mut predicates = self.predicates.write().unwrap_or_else(PoisonError::into_inner);
        if predicates.len() < MOST_PREDICATES && source.len() <= LONGEST_PREDICATE {
            predicates.insert(key, Arc::clone(&script));
        }
        script
    }
}

/// Calculations and validations from outside the form, by the template element that they apply to.
#[derive(Clone, Default)]
pub(crate) struct Rules {
    /// Each replaces the field's own.
    pub(crate) calculations: FxHashMap<ElementId, Arc<Script>>,
    /// These are added to the field's own.
    pub(crate) validations: FxHashMap<ElementId, Vec<Arc<Rule>>>,
    /// The look-up tables and the named expressions that formulas can use.
    pub(crate) workbook: Workbook,
}

/// A validation that, unlike a form's own, can fail an empty field.
pub(crate) struct Rule {
    pub(crate) script: Script,
    pub(crate) message: Option<String>,
    pub(crate) severity: Severity,
}
