//! The form's nodes and lists as JavaScript objects. What their members mean is the model's business.

use std::rc::Rc;

use rquickjs::class::{JsCell, PropertyDescriptor};
use rquickjs::{Atom, Ctx, Object, Result, Value};

use super::call::{Call, define_methods, function};
use super::ffi::Listing;
use super::realm::{Owner, Realm};
use super::scope::Scope;
use super::watch::Reservation;
use crate::form::{List, Node};

/// Makes a type that holds no JavaScript value a class whose properties the given functions serve.
macro_rules! exotic_class {
    ($class:ident { $($functions:tt)* }) => {
        impl<'js> rquickjs::class::Trace<'js> for $class {
            fn trace<'a>(&self, _: rquickjs::class::Tracer<'a, 'js>) {}
        }

        impl<'js> rquickjs::class::JsClass<'js> for $class {
            const NAME: &'static str = stringify!($class);
            const KIND: rquickjs::class::ClassKind = rquickjs::class::ClassKind::Exotic;
            type Mutable = rquickjs::class::Readable;

            fn constructor(_: &Ctx<'js>) -> Result<Option<rquickjs::function::Constructor<'js>>> {
                Ok(None)
            }

            $($functions)*
        }
    };
}
pub(super) use exotic_class;

pub(super) struct NodeObject(pub(super) Listing);

pub(super) struct ListObject {
    pub(super) list: List,
    pub(super) _memory: Reservation,
}

/// Shared by all nodes, as in Acrobat, where forms add methods to it.
pub(super) fn prototype<'js>(ctx: &Ctx<'js>) -> Result<Object<'js>> {
    let prototype = Object::new(ctx.clone())?;
    define_methods(&prototype, &[("toString", |call| call.give("[object XFAObject]"))])?;
    Ok(prototype)
}

impl<'js> Realm<'js> {
    fn member(&self, node: Node, atom: &Atom<'js>) -> Result<Option<Value<'js>>> {
        let Some(name) = self.spelling(atom)? else { return Ok(None) };
        let (is_method, library) =
            self.model(|model| Ok((model.has_method(node, &name), model.script_object(node))))?;
        if let Some(library) = &library
            && let Some(variable) = self.variable_of(node, library, atom, &name)?
        {
            return Ok(Some(variable));
        }
        if is_method {
            return self.method(&name).map(Some);
        }
        if let Some(item) = self.model(|model| model.member(node, &name))? {
            return self.import(item).map(Some);
        }
        if let Some(library) = &library {
            self.start_script_object(node, library)?;
        }
        let added = self.added(node, atom)?;
        if added.is_none() {
            self.note_miss(Owner::Node(node), name);
        }
        Ok(added)
    }

    fn set_member(&self, node: Node, atom: Atom<'js>, value: Value<'js>) -> Result<()> {
        if let Some(library) = self.model(|model| Ok(model.script_object(node)))? {
            self.start_script_object(node, &library)?;
        } else if let Some(name) = self.spelling(&atom)?
            && self.set_property(node, &name, &value)?
        {
            return Ok(());
        }
        self.additions_to(node)?.set(atom, value)
    }

    /// Gives false if the model has no such property.
    pub(super) fn set_property(&self, node: Node, name: &str, value: &Value<'js>) -> Result<bool> {
        if value.is_function() {
            return Ok(false);
        }
        if let Some(run) = self.run.borrow_mut().as_mut().filter(|run| run.container == node) {
            run.has_set_value |= matches!(name, "rawValue" | "formattedValue" | "editValue");
        }
        let item = self.export(value)?;
        self.model(|model| model.set_member(node, name, item))
    }

    /// A member that a script gave the node.
    pub(super) fn added(&self, node: Node, atom: &Atom<'js>) -> Result<Option<Value<'js>>> {
        let additions = self.additions.borrow().get(&node).cloned();
        match additions {
            Some(additions) if additions.contains_key(atom.clone())? => additions.get(atom.clone()).map(Some),
            _ => Ok(None),
        }
    }

    pub(super) fn additions_to(&self, node: Node) -> Result<Object<'js>> {
        if let Some(additions) = self.additions.borrow().get(&node) {
            return Ok(additions.clone());
        }
        let additions = Object::new_proto(self.ctx.clone(), None)?;
        self.additions.borrow_mut().insert(node, additions.clone());
        Ok(additions)
    }

    fn inherited(&self, atom: Atom<'js>) -> Result<Value<'js>> {
        match self.spelling(&atom)?.as_deref() {
            Some("__proto__") => Ok(self.node_prototype.clone().into_value()),
            _ => self.node_prototype.get(atom),
        }
    }

    /// One function for each name, which acts on its `this`.
    pub(super) fn method(&self, name: &Rc<str>) -> Result<Value<'js>> {
        if let Some(method) = self.methods.borrow().get(name) {
            return Ok(method.clone());
        }
        let own_name = Rc::clone(name);
        let method = function(&self.ctx, move |call| call_method(call, &own_name))?;
        self.methods.borrow_mut().insert(Rc::clone(name), method.clone());
        Ok(method)
    }
}

fn call_method<'js>(call: &Call<'_, 'js>, name: &str) -> Result<Value<'js>> {
    let realm = call.realm;
    let given = call.arguments.iter().rposition(|argument| !argument.is_undefined()).map_or(0, |last| last + 1);
    let arguments = &call.arguments[..given.max(1).min(call.arguments.len())];
    let arguments = arguments.iter().map(|argument| realm.export(argument)).collect::<Result<Vec<_>>>()?;
    let this = call.this.as_object();
    let node = match realm.node_in(&call.this) {
        Some(node) => node,
        None if let Some(list) = this.and_then(Object::as_class::<ListObject>) => {
            return realm.import(realm.model(|model| model.call_list(&list.borrow().list, name, &arguments))?);
        }
        None => this.and_then(Object::as_class::<Scope>).map_or(realm.container(), |scope| scope.borrow().context),
    };
    // A script object resolves paths from its subform.
    let on = |model: &crate::form::Model| match model.script_object(node) {
        Some(library) if name.starts_with("resolveNode") => Node::Form(library.owner),
        _ => node,
    };
    realm.import(realm.model(|model| model.call(on(model), name, &arguments))?)
}

exotic_class!(NodeObject {
    fn exotic_get_property(
        this: &JsCell<'js, Self>,
        ctx: &Ctx<'js>,
        atom: Atom<'js>,
        _: Value<'js>,
    ) -> Result<Value<'js>> {
        let realm = Realm::of(ctx)?;
        realm.member(this.borrow().0.node(), &atom)?.map_or_else(|| realm.inherited(atom), Ok)
    }

    fn exotic_set_property(
        this: &JsCell<'js, Self>,
        ctx: &Ctx<'js>,
        atom: Atom<'js>,
        _: Value<'js>,
        value: Value<'js>,
    ) -> Result<bool> {
        Realm::of(ctx)?.set_member(this.borrow().0.node(), atom, value).map(|()| true)
    }

    fn exotic_has_property(this: &JsCell<'js, Self>, ctx: &Ctx<'js>, atom: Atom<'js>) -> Result<bool> {
        let realm = Realm::of(ctx)?;
        Ok(realm.member(this.borrow().0.node(), &atom)?.is_some() || realm.node_prototype.contains_key(atom)?)
    }

    fn exotic_get_own_property(
        this: &JsCell<'js, Self>,
        ctx: &Ctx<'js>,
        atom: Atom<'js>,
    ) -> Result<Option<PropertyDescriptor<'js>>> {
        let member = Realm::of(ctx)?.member(this.borrow().0.node(), &atom)?;
        Ok(member.map(|value| PropertyDescriptor::new_value(value, true, false, true)))
    }

    fn exotic_delete_property(this: &JsCell<'js, Self>, ctx: &Ctx<'js>, atom: Atom<'js>) -> Result<bool> {
        Realm::of(ctx)?.additions_to(this.borrow().0.node())?.remove(atom).map(|()| true)
    }
});

exotic_class!(ListObject {
    fn exotic_get_property(
        this: &JsCell<'js, Self>,
        ctx: &Ctx<'js>,
        atom: Atom<'js>,
        _: Value<'js>,
    ) -> Result<Value<'js>> {
        let realm = Realm::of(ctx)?;
        match realm.spelling(&atom)? {
            Some(name) if &*name == "length" => {
                let length = realm.model(|model| Ok(model.list_len(&this.borrow().list)))?;
                Ok(Value::new_number(ctx.clone(), length as f64))
            }
            Some(name) if List::has_method(&name) => realm.method(&name),
            _ => realm.inherited(atom),
        }
    }
});
