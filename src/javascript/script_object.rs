//! Script objects: scripts among a subform's `variables`, whose own variables and functions are their members.

use std::sync::{Arc, Mutex, PoisonError};

use rquickjs::{Atom, Result, Value};
use rustc_hash::FxHashMap;

use super::realm::Realm;
use super::scope::Scope;
use super::script::{Compiled, Script};
use crate::error::{Fault, ScriptError, ScriptResult};
use crate::form::{Node, ScriptObject};
use crate::template::ElementId;

/// One template's script objects, each compiled once.
#[derive(Default)]
pub(crate) struct Libraries(Mutex<FxHashMap<ElementId, Arc<Script>>>);

impl<'js> Realm<'js> {
    /// A declared member. Asking for any other does not start the object, since some hold text that is not code.
    pub(super) fn variable_of(
        &self,
        node: Node,
        library: &ScriptObject,
        atom: &Atom<'js>,
        name: &str,
    ) -> Result<Option<Value<'js>>> {
        if !self.has_started(node) {
            let script = self.script_of(library)?;
            let declares = |compiled: Arc<Compiled>| compiled.exports.iter().any(|export| &**export == name);
            if script.source().trim_start().starts_with('<') || !self.compile(&script).is_ok_and(declares) {
                return Ok(None);
            }
            self.start_script_object(node, library)?;
        }
        self.added(node, atom)
    }

    fn has_started(&self, node: Node) -> bool {
        self.additions.borrow().contains_key(&node)
    }

    /// Runs the object's top level, the first time.
    pub(super) fn start_script_object(&self, node: Node, library: &ScriptObject) -> Result<()> {
        if self.has_started(node) {
            return Ok(());
        }
        let name = self.model(|model| Ok(model.blueprint.tree.get(library.element).name().to_owned()))?;
        let compiled = naming(&name, self.compile(&*self.script_of(library)?)).map_err(|error| self.throw(error))?;
        self.library_names.borrow_mut().insert(compiled.id, name);
        self.additions_to(node)?;
        self.execute(&compiled, Scope::new(node, Node::Form(library.owner)), self.wrap(node)?).map(drop)
    }

    fn script_of(&self, library: &ScriptObject) -> Result<Arc<Script>> {
        self.model(|model| {
            let mut scripts = self.libraries.0.lock().unwrap_or_else(PoisonError::into_inner);
            let read = || Arc::new(Script::lasting(model.blueprint.tree.get(library.element).text()));
            Ok(Arc::clone(scripts.entry(library.element).or_insert_with(read)))
        })
    }
}

/// Says which script object does not compile. For the script that called it, that is an error like any other.
fn naming<T>(name: &str, compiled: ScriptResult<T>) -> ScriptResult<T> {
    compiled.map_err(|error| {
        let kind = if error.kind() == Fault::Syntax { Fault::Runtime } else { error.kind() };
        let place = error.position().map(|position| format!(", {position}")).unwrap_or_default();
        ScriptError::new(kind, format!("{} (in the script object `{name}`{place})", error.message()))
    })
}
