//! `$$s`, through which a script reaches the names that it does not declare.

use std::cell::RefCell;
use std::rc::Rc;

use rquickjs::class::JsCell;
use rquickjs::{Atom, Ctx, Exception, Result, Value};
use rustc_hash::FxHashSet;

use super::node::exotic_class;
use super::realm::Realm;
use super::{acrobat, builtins};
use crate::error::ScriptResult;
use crate::form::{Item, Model, Node};
use crate::template::Class;

/// Assigning to one of these bare names sets the container's property. Any other, such as `x` or `name`, is taken for
/// a variable whose `var` was left out.
const PROPERTIES: &str = "rawValue formattedValue editValue selectedIndex presence access relevant mandatory \
    mandatoryMessage formatMessage validationMessage fillColor fontColor borderColor borderWidth";

pub(super) struct Scope {
    /// The script's container, or the script object.
    pub(super) this: Node,
    /// Where the search through the form starts.
    pub(super) context: Node,
    /// The global variables that this script has set, which for it hide the form's names.
    assigned: RefCell<FxHashSet<Rc<str>>>,
}

impl Scope {
    pub(super) fn new(this: Node, context: Node) -> Scope {
        Scope { this, context, assigned: RefCell::default() }
    }

    /// Looks at the script's own variables, then the form's names, then the globals.
    pub(super) fn find<'js>(&self, realm: &Realm<'js>, atom: &Atom<'js>) -> Result<Option<Value<'js>>> {
        let Some(name) = realm.spelling(atom)? else { return Ok(None) };
        if let Some(added) = realm.added(self.this, atom)? {
            return Ok(Some(added));
        }
        if !self.assigned.borrow().contains(&name)
            && let Some(item) = realm.model(|model| in_form(model, self.context, &name))?
        {
            return realm.import(item).map(Some);
        }
        let globals = realm.ctx.globals();
        if &*name == "Function" {
            builtins::function_constructor(realm).map(Some)
        } else if globals.contains_key(atom.clone())? {
            globals.get(atom.clone()).map(Some)
        } else if realm.model(|model| Ok(model.has_method(self.context, &name)))? {
            realm.method(&name).map(Some)
        } else {
            acrobat::global(realm, &name)
        }
    }

    fn assign<'js>(&self, realm: &Realm<'js>, atom: Atom<'js>, value: Value<'js>) -> Result<()> {
        let Some(name) = realm.spelling(&atom)? else { return Ok(()) };
        if !self.assigned.borrow().contains(&name) {
            if realm.added(self.this, &atom)?.is_some() {
                return realm.additions_to(self.this)?.set(atom, value);
            }
            let is_property = self.this == self.context && PROPERTIES.split(' ').any(|property| property == &*name);
            if is_property && realm.set_property(self.context, &name, &value)? {
                return Ok(());
            }
            self.assigned.borrow_mut().insert(name);
        }
        realm.ctx.globals().set(atom, value)
    }
}

fn in_form(model: &mut Model, context: Node, name: &str) -> ScriptResult<Option<Item>> {
    // No property has such a name. Not looking spares each use of `Math` a search and a dependency.
    let is_global = name.starts_with(|first: char| first.is_ascii_uppercase())
        || matches!(name, "app" | "console" | "event" | "util" | "isFinite" | "parseFloat");
    if is_global && matches!(context, Node::Form(_)) && model.names().find(name).is_none() {
        return Ok(None);
    }
    // Neither `xfa.event` nor a container's `<event>` element hides Acrobat's `event`.
    Ok(model.lookup(context, name)?.filter(|item| match item {
        Item::Node(Node::Form(id)) => model[*id].class != Class::Event,
        _ => name != "event",
    }))
}

exotic_class!(Scope {
    fn exotic_get_property(
        this: &JsCell<'js, Self>,
        ctx: &Ctx<'js>,
        atom: Atom<'js>,
        _: Value<'js>,
    ) -> Result<Value<'js>> {
        let realm = Realm::of(ctx)?;
        match this.borrow().find(&realm, &atom)? {
            Some(value) => Ok(value),
            None => {
                let name = atom.to_string_lossy()?;
                let hint = realm.model(|model| Ok(model.suggest(this.borrow().context, &name)))?;
                Err(Exception::throw_reference(ctx, &format!("`{name}` is not defined{hint}")))
            }
        }
    }

    fn exotic_set_property(
        this: &JsCell<'js, Self>,
        ctx: &Ctx<'js>,
        atom: Atom<'js>,
        _: Value<'js>,
        value: Value<'js>,
    ) -> Result<bool> {
        this.borrow().assign(&*Realm::of(ctx)?, atom, value).map(|()| true)
    }

    fn exotic_delete_property(_: &JsCell<'js, Self>, ctx: &Ctx<'js>, atom: Atom<'js>) -> Result<bool> {
        ctx.globals().remove(atom).map(|()| true)
    }
});
