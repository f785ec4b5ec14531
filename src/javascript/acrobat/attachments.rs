//! The document's attachments. Scripts may change the list, but the file that we write keeps those that it had.

use rquickjs::{Array, IntoJs, Object, Result, Value};

use super::members::cancel;
use super::streams;
use crate::javascript::call::{Call, define};
use crate::javascript::realm::Realm;

/// The member that holds, as a stream, the contents that a script gave an attachment.
const CONTENTS: &str = "$$contents";

/// Acrobat's `Data` objects.
fn list<'js>(realm: &Realm<'js>) -> Result<Vec<Object<'js>>> {
    let read = || {
        let saved = realm.model(|model| {
            let attachments = model.blueprint.package.pdf().map(|pdf| pdf.attachments()).unwrap_or_default();
            Ok(attachments
                .into_iter()
                .map(|file| (file.size(), file.name, file.file_name, file.mime_type, file.description))
                .collect::<Vec<_>>())
        })?;
        let objects = saved.into_iter().map(|(size, name, path, mime_type, description)| {
            let object = data_object(realm, &name, &path, mime_type)?;
            object.set("size", size)?;
            object.set("description", description).map(|()| object)
        });
        objects.collect::<Result<Vec<_>>>()?.into_js(&realm.ctx)
    };
    realm.once("attachments", read)?.get::<Array>()?.iter().collect()
}

fn data_object<'js>(realm: &Realm<'js>, name: &str, path: &str, mime_type: Option<String>) -> Result<Object<'js>> {
    let object = Object::new(realm.ctx.clone())?;
    object.set("name", name)?;
    object.set("path", path)?;
    object.set("MIMEType", mime_type).map(|()| object)
}

/// `dataObjects`, which is null when there are none.
pub(super) fn all<'js>(realm: &Realm<'js>) -> Result<Value<'js>> {
    let all = list(realm)?;
    if all.is_empty() { Ok(realm.null()) } else { all.into_js(&realm.ctx) }
}

fn is_named(object: &Object, name: &str) -> bool {
    object.get::<_, String>("name").is_ok_and(|own| own == name)
}

fn find<'js>(call: &Call<'_, 'js>) -> Result<(String, Option<Object<'js>>)> {
    let name = call.required_text(0, "cName")?;
    let found = list(call.realm)?.into_iter().find(|object| is_named(object, &name));
    Ok((name, found))
}

fn existing<'js>(call: &Call<'_, 'js>) -> Result<(String, Object<'js>)> {
    match find(call)? {
        (name, Some(object)) => Ok((name, object)),
        (name, None) => Err(call.fail(format!("there is no attachment `{name}`"))),
    }
}

/// Puts `object`, or nothing, in the place of the attachment of that name.
fn replace<'js>(realm: &Realm<'js>, name: &str, object: Option<Object<'js>>) -> Result<()> {
    let others = list(realm)?.into_iter().filter(|other| !is_named(other, name));
    realm.keep("attachments", others.chain(object).collect::<Vec<_>>().into_js(&realm.ctx)?);
    Ok(())
}

fn fill<'js>(realm: &Realm<'js>, object: &Object<'js>, bytes: &[u8]) -> Result<()> {
    object.set("size", bytes.len())?;
    define(object, CONTENTS, streams::new(realm, bytes)?)
}

fn say_not_saved(realm: &Realm, what: &str, name: &str) {
    realm.host().say(format!("(a script {what} the attachment `{name}`; the saved file will not show that)"));
}

pub(super) fn get<'js>(call: &Call<'_, 'js>) -> Result<Value<'js>> {
    Ok(find(call)?.1.map_or_else(|| call.realm.null(), Object::into_value))
}

pub(super) fn create<'js>(call: &Call<'_, 'js>) -> Result<Value<'js>> {
    let (realm, name) = (call.realm, call.required_text(0, "cName")?);
    let object = data_object(realm, &name, &name, call.text(2, "cMIMEType")?.or(Some("text/plain".into())))?;
    fill(realm, &object, call.text(1, "cValue")?.unwrap_or_default().as_bytes())?;
    replace(realm, &name, Some(object))?;
    say_not_saved(realm, "made", &name);
    call.done()
}

pub(super) fn remove<'js>(call: &Call<'_, 'js>) -> Result<Value<'js>> {
    if let (name, Some(object)) = find(call)? {
        replace(call.realm, &name, None)?;
        if !object.contains_key(CONTENTS)? {
            say_not_saved(call.realm, "removed", &name);
        }
    }
    call.done()
}

pub(super) fn import<'js>(call: &Call<'_, 'js>) -> Result<Value<'js>> {
    cancel(call, "event.target.importDataObject").give(false)
}

pub(super) fn contents<'js>(call: &Call<'_, 'js>) -> Result<Value<'js>> {
    let (name, object) = existing(call)?;
    let bytes = match object.get::<_, Option<Value>>(CONTENTS)? {
        Some(stream) => streams::bytes_of(call, &stream)?,
        None => call.realm.model(|model| {
            let attachments = model.blueprint.package.pdf().map(|pdf| pdf.attachments()).unwrap_or_default();
            let file = attachments.iter().find(|file| file.name == name);
            Ok(file.map(|file| file.bytes()).transpose()?.unwrap_or_default())
        })?,
    };
    streams::new(call.realm, &bytes)
}

pub(super) fn set_contents<'js>(call: &Call<'_, 'js>) -> Result<Value<'js>> {
    let (name, object) = existing(call)?;
    if !object.contains_key(CONTENTS)? {
        say_not_saved(call.realm, "changed", &name);
    }
    fill(call.realm, &object, &streams::bytes_of(call, &call.required(1, "oStream")?)?)?;
    call.done()
}
