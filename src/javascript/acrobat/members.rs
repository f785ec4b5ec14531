//! How one of Acrobat's classes is described, and how its objects answer.

use rquickjs::class::JsCell;
use rquickjs::object::Property;
use rquickjs::{Atom, Class, Ctx, Object, Result, Value};

use super::lists;
use crate::form::FormId;
use crate::javascript::call::{Call, Native, define, function};
use crate::javascript::node::exotic_class;
use crate::javascript::realm::{Owner, Realm};

type Getter = for<'js> fn(&Realm<'js>, Option<FormId>, &str) -> Result<Option<Value<'js>>>;
type Setter = for<'js> fn(&Realm<'js>, Option<FormId>, &str, &Value<'js>) -> Result<bool>;

/// Every member that Acrobat documents for a class stands in one of these. The lists have spaces between their names.
pub(super) struct Api {
    /// The object as messages name it.
    pub(super) name: &'static str,
    /// As JSON, the properties that are fixed or only touch the screen. Scripts may change them, to no effect.
    pub(super) settings: &'static str,
    /// The properties that are worked out. The second argument is the field that the object stands for.
    pub(super) get: Getter,
    /// Gives false for a property that it does not know.
    pub(super) set: Setter,
    pub(super) methods: &'static [(&'static str, Native)],
    /// Methods that only move the screen.
    pub(super) quiet: &'static str,
    /// Methods that would open a window or send something. They do neither, and say so.
    pub(super) cancelled: &'static str,
    /// Methods that Acrobat refuses to a form's scripts.
    pub(super) privileged: &'static str,
    pub(super) lacking_methods: &'static str,
    pub(super) lacking_properties: &'static str,
}

impl Api {
    pub(super) const EMPTY: Api = Api {
        name: "",
        settings: "{}",
        get: |_, _, _| Ok(None),
        set: |_, _, _, _| Ok(false),
        methods: &[],
        quiet: "",
        cancelled: "",
        privileged: "",
        lacking_methods: "",
        lacking_properties: "",
    };

    /// A plain object that holds the settings, and inherits all else from [`Members`].
    pub(super) fn instance<'js>(&'static self, realm: &Realm<'js>, field: Option<FormId>) -> Result<Object<'js>> {
        let object: Object = realm.ctx.json_parse(self.settings)?.get()?;
        let members = Class::instance(realm.ctx.clone(), Members { api: self, field })?;
        object.set_prototype(Some(&members)).map(|()| object)
    }

    pub(super) fn singleton<'js>(&'static self, realm: &Realm<'js>) -> Result<Value<'js>> {
        realm.once(self.name, || Ok(self.instance(realm, None)?.into_value()))
    }

    fn method<'js>(&self, ctx: &Ctx<'js>, name: &str) -> Option<Result<Value<'js>>> {
        let path = format!("{}.{name}", self.name);
        Some(if let Some(&(_, body)) = self.methods.iter().find(|(known, _)| *known == name) {
            function(ctx, body)
        } else if lists(self.quiet, name) {
            function(ctx, |call| call.done())
        } else if lists(self.cancelled, name) {
            function(ctx, move |call| cancel(call, &path).done())
        } else if lists(self.privileged, name) {
            function(ctx, move |call| Err(not_allowed(call.realm, &path)))
        } else if lists(self.lacking_methods, name) {
            function(ctx, move |call| Err(call.realm.lacks(&path)))
        } else {
            return None;
        })
    }

    fn refuse_lacking(&self, realm: &Realm, name: &str) -> Result<()> {
        if lists(self.lacking_properties, name) { Err(realm.lacks(&format!("{}.{name}", self.name))) } else { Ok(()) }
    }
}

/// Says in the report that a call needed a person or the outside world.
pub(super) fn cancel<'c, 'a, 'js>(call: &'c Call<'a, 'js>, what: &str) -> &'c Call<'a, 'js> {
    call.realm.host().say(format!("(`{what}` was cancelled)"));
    call
}

pub(super) fn not_allowed(realm: &Realm, what: &str) -> rquickjs::Error {
    realm.throw_named("NotAllowedError", &format!("Acrobat does not let a form use `{what}`"))
}

pub(in crate::javascript) struct Members {
    api: &'static Api,
    field: Option<FormId>,
}

/// The field that a method was called on.
pub(super) fn field_of(call: &Call) -> Result<FormId> {
    let members = call.this.as_object().and_then(Object::get_prototype);
    let field = members.and_then(|members| members.as_class::<Members>()?.borrow().field);
    field.ok_or_else(|| call.fail("this method must be called on a field"))
}

impl Members {
    fn get<'js>(&self, realm: &Realm<'js>, atom: Atom<'js>, object: Option<&Object<'js>>) -> Result<Value<'js>> {
        if let Some(name) = realm.spelling(&atom)? {
            if let Some(value) = (self.api.get)(realm, self.field, &name)? {
                return Ok(value);
            }
            if let Some(method) = self.api.method(&realm.ctx, &name).transpose()? {
                object.map(|object| define(object, &name, method.clone())).transpose()?;
                return Ok(method);
            }
            self.api.refuse_lacking(realm, &name)?;
            realm.note_miss(Owner::Acrobat(self.api.name), name);
        }
        Object::new(realm.ctx.clone())?.get(atom)
    }

    fn set<'js>(&self, realm: &Realm<'js>, atom: Atom<'js>, object: &Object<'js>, value: Value<'js>) -> Result<()> {
        if let Some(name) = realm.spelling(&atom)? {
            if (self.api.set)(realm, self.field, &name, &value)? {
                return Ok(());
            }
            self.api.refuse_lacking(realm, &name)?;
        }
        object.prop(atom, Property::from(value).writable().enumerable().configurable())
    }
}

exotic_class!(Members {
    fn exotic_get_property(
        this: &JsCell<'js, Self>,
        ctx: &Ctx<'js>,
        atom: Atom<'js>,
        receiver: Value<'js>,
    ) -> Result<Value<'js>> {
        this.borrow().get(&*Realm::of(ctx)?, atom, receiver.as_object())
    }

    fn exotic_set_property(
        this: &JsCell<'js, Self>,
        ctx: &Ctx<'js>,
        atom: Atom<'js>,
        receiver: Value<'js>,
        value: Value<'js>,
    ) -> Result<bool> {
        this.borrow().set(&*Realm::of(ctx)?, atom, &receiver.get()?, value).map(|()| true)
    }

    fn exotic_has_property(this: &JsCell<'js, Self>, ctx: &Ctx<'js>, atom: Atom<'js>) -> Result<bool> {
        let (realm, members) = (Realm::of(ctx)?, this.borrow());
        let is_lacking = realm.spelling(&atom)?.is_some_and(|name| lists(members.api.lacking_properties, &name));
        Ok(is_lacking || !members.get(&realm, atom, None)?.is_undefined())
    }
});
