//! Runs one record's scripts.

use std::rc::Rc;
use std::sync::Arc;

use super::acrobat;
use super::ffi::Machine;
use super::realm::{Realm, Run};
use super::scope::Scope;
use super::script::Script;
use super::script_object::Libraries;
use super::watch::Watch;
use crate::error::{ScriptError, ScriptResult};
use crate::form::{Model, Node};
use crate::host::Host;
use crate::value::Value;

/// Holds the record's globals and script objects. It may be entered again from a call that a script makes.
pub(crate) struct Engine {
    machine: Machine,
}

impl Engine {
    /// The records of one template share its `libraries`.
    pub(crate) fn new(host: &Rc<Host>, libraries: Arc<Libraries>) -> ScriptResult<Engine> {
        let machine = Machine::new(host.limits())?;
        let watch = Rc::new(Watch::new(Rc::clone(host), Rc::clone(&machine.memory)));
        let interrupter = Rc::clone(&watch);
        machine.runtime().set_interrupt_handler(Some(Box::new(move || interrupter.interrupts())));
        let installed = machine.enter(|ctx| Realm::install(ctx, watch, libraries));
        installed.map_err(|error| machine.memory.check(host.limits()).err().unwrap_or_else(|| cannot_start(&error)))?;
        Ok(Engine { machine })
    }

    /// Gives the script's result, or `None` where that is `undefined`.
    pub(crate) fn run(&self, model: &mut Model, script: &Script, this: Node) -> ScriptResult<Option<Value>> {
        self.machine.enter(|ctx| {
            let realm = Realm::of(ctx).map_err(|error| cannot_start(&error))?;
            let outer = realm.run.replace(Some(Run::new(this)));
            realm.watch.begin();
            let result = realm.compile(script).and_then(|compiled| {
                realm.loan.lend(model, || {
                    let run = || {
                        let result = realm.execute(&compiled, Scope::new(this, this), realm.wrap(this)?)?;
                        let result = realm.result(&result)?;
                        if outer.is_none() {
                            acrobat::run_timers(&realm)?;
                        }
                        Ok(result)
                    };
                    run().map_err(|error| realm.explain(&error))
                })
            });
            realm.run.replace(outer);
            realm.watch.end(ctx, result)
        })
    }
}

fn cannot_start(error: &rquickjs::Error) -> ScriptError {
    ScriptError::runtime(format!("JavaScript cannot start: {error}"))
}
