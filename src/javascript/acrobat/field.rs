//! What `getField` gives: the PDF widget of a form's field. Its looks are its own, but its value is the field's.

use rquickjs::{IntoJs, Object, Result, Value};

use super::members::{Api, cancel, field_of};
use crate::form::{FormId, Item, Model, Node};
use crate::javascript::call::Call;
use crate::javascript::realm::Realm;
use crate::template::Class;

const FIELD: Api = Api {
    name: "Field",
    settings: r#"{"display": 0, "hidden": false, "print": true, "readonly": false, "required": false, "delay": false,
        "userName": "", "fillColor": ["T"], "strokeColor": ["T"], "borderColor": ["T"], "textColor": ["G", 0],
        "bgColor": ["T"], "fgColor": ["G", 0], "borderStyle": "solid", "lineWidth": 1, "borderWidth": 1,
        "textFont": "Helvetica", "textSize": 0, "alignment": "left", "highlight": "none", "rotation": 0,
        "doNotScroll": false, "doNotSpellCheck": false, "style": "check"}"#,
    get: property,
    set: set_property,
    methods: &[
        ("getArray", |call| call.give(vec![call.this.clone()])),
        ("isBoxChecked", |call| {
            let field = field_of(call)?;
            call.give(call.realm.model(|model| Ok(!model.read_value(field).is_null() && model.is_on(field)))?)
        }),
        ("signatureValidate", |call| unsigned(call)?.get("status")),
        ("signatureInfo", |call| unsigned(call).map(Object::into_value)),
        ("buttonImportIcon", |call| cancel(call, "Field.buttonImportIcon").give(1)),
    ],
    quiet: "buttonSetCaption buttonSetIcon setFocus",
    cancelled: "browseForFileToSubmit",
    privileged: "setLock signatureSetSeedValue signatureSign",
    lacking_methods: "buttonGetCaption buttonGetIcon checkThisBox clearItems defaultIsChecked deleteItemAt getItemAt \
        getLock insertItemAt isDefaultChecked setAction setItems signatureAddLTV signatureGetModifications \
        signatureGetSeedValue",
    lacking_properties: "buttonAlignX buttonAlignY buttonFitBounds buttonPosition buttonScaleHow buttonScaleWhen \
        calcOrderIndex charLimit comb commitOnSelChange currentValueIndices defaultStyle defaultValue editable \
        exportValues fileSelect multiline multipleSelection password radiosInUnison rect richText richValue submitName",
};

/// The container that a widget's name stands for. The name is its path from the root subform.
pub(super) fn find(model: &mut Model, name: &str) -> Option<FormId> {
    let found = model.resolve(Node::Form(FormId::FORM), name.trim()).ok()?;
    match found.first()? {
        Item::Node(Node::Form(id)) if model[*id].class.is_container() => Some(*id),
        _ => None,
    }
}

pub(super) fn get_field<'js>(call: &Call<'_, 'js>) -> Result<Value<'js>> {
    let (realm, name) = (call.realm, call.required_text(0, "cName")?);
    let Some((id, path)) = realm.model(|model| Ok(find(model, &name).map(|id| (id, model.path(id)))))? else {
        return Ok(realm.null());
    };
    let widgets: Object =
        realm.once("widgets", || Object::new_proto(realm.ctx.clone(), None)?.into_js(&realm.ctx))?.get()?;
    let key = id.index() as u32;
    if !widgets.contains_key(key)? {
        let widget = FIELD.instance(realm, Some(id))?;
        widget.set("name", path)?;
        widgets.set(key, widget)?;
    }
    widgets.get(key)
}

pub(super) fn nth_name<'js>(call: &Call<'_, 'js>) -> Result<Value<'js>> {
    let index = call.number(0, "nIndex")?.unwrap_or(0.0) as usize;
    let name = call.realm.model(|model| Ok(model.fields().get(index).map(|&id| model.path(id))))?;
    call.give(name.ok_or_else(|| call.fail(format!("there is no field number {index}")))?)
}

fn property<'js>(realm: &Realm<'js>, field: Option<FormId>, name: &str) -> Result<Option<Value<'js>>> {
    let Some(id) = field else { return Ok(None) };
    if name == "doc" {
        return super::document::DOCUMENT.singleton(realm).map(Some);
    }
    let item = realm.model(|model| {
        Ok(Some(match name {
            "value" => Some(model.read_value(id)).filter(|value| !value.is_null()).map_or(Item::of(""), Item::Value),
            "valueAsString" => Item::of(model.read_value(id).to_text().as_ref()),
            "type" => Item::of(kind(model, id)),
            "numItems" => Item::of(model.choices(id).count()),
            "page" => Item::of(model.pages().span(id).map_or(-1, |(first, _)| first as i32)),
            _ => return Ok(None),
        }))
    })?;
    item.map(|item| realm.import(item)).transpose()
}

fn set_property<'js>(realm: &Realm<'js>, field: Option<FormId>, name: &str, value: &Value<'js>) -> Result<bool> {
    field.filter(|_| name == "value").map_or(Ok(false), |id| realm.set_property(Node::Form(id), "rawValue", value))
}

fn kind(model: &Model, id: FormId) -> &'static str {
    let widget = model.view(id).widget();
    match widget.class.tag() {
        _ if model[id].class == Class::ExclGroup || model.group_of(id).is_some() => "radiobutton",
        "checkButton" => "checkbox",
        "button" | "imageEdit" => "button",
        "signature" => "signature",
        "choiceList" if matches!(widget.attribute("open"), "always" | "multiSelect") => "listbox",
        "choiceList" => "combobox",
        _ => "text",
    }
}

/// The `signatureInfo` of a field that is not signed. We cannot judge one that is.
fn unsigned<'js>(call: &Call<'_, 'js>) -> Result<Object<'js>> {
    let id = field_of(call)?;
    let (is_signature, is_signed) = call.realm.model(|model| {
        let pdf = model.blueprint.package.pdf();
        Ok((
            kind(model, id) == "signature",
            pdf.is_some_and(|pdf| pdf.signed_fields().any(|field| field.name == model.path(id))),
        ))
    })?;
    if is_signed {
        return Err(call.realm.throw(crate::error::ScriptError::unsupported("checking a signature is not supported")));
    }
    let info = Object::new(call.realm.ctx.clone())?;
    info.set("status", if is_signature { 0 } else { -1 }).map(|()| info)
}
