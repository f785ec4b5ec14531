//! Acrobat's own objects, as a viewer with no screen can offer them. Each is made when a script first names it.

mod app;
mod attachments;
mod dates;
mod document;
mod field;
mod members;
mod others;
mod printf;
mod streams;
mod timers;
mod util;
mod xml;

use rquickjs::{Result, Value};

pub(super) use members::Members;
pub(super) use printf::in_thousands;
pub(super) use timers::{Timers, run_timers};
pub(super) use xml::xml_literal;

use super::call::{define, function};
use super::realm::Realm;
use members::Api;

const OBJECTS: &[&Api] = &[
    &app::APP,
    &document::EVENT,
    &util::UTIL,
    &others::CONSOLE,
    &others::COLOR,
    &others::GLOBAL,
    &others::IDENTITY,
    &others::NET,
    &others::SOAP,
    &xml::XML_DATA,
];

/// Acrobat's other objects.
const LACKING: &str = "ADBC catalog Collab Namespace QName RSS search security spell tts XML XMLList";

const LACKING_FUNCTIONS: &str = "AFDate_Format AFDate_FormatEx AFDate_Keystroke AFDate_KeystrokeEx AFExtractNums \
    AFMakeNumber AFMergeChange AFNumber_Format AFNumber_Keystroke AFParseDateEx AFPercent_Format AFPercent_Keystroke \
    AFRange_Validate AFSimple AFSimple_Calculate AFSpecial_Format AFSpecial_Keystroke AFSpecial_KeystrokeEx \
    AFTime_Format AFTime_FormatEx AFTime_Keystroke isXMLName Report uneval";

/// Whether `name` is one of the words in `list`.
fn lists(list: &str, name: &str) -> bool {
    list.split_ascii_whitespace().any(|word| word == name)
}

fn constants(name: &str) -> Option<&'static str> {
    others::CONSTANTS.iter().find(|(known, _)| *known == name).map(|(_, json)| *json)
}

pub(super) fn is_global(name: &str) -> bool {
    let is_lacking = lists(LACKING, name) || lists(LACKING_FUNCTIONS, name);
    is_lacking || constants(name).is_some() || OBJECTS.iter().any(|api| api.name == name)
}

/// Makes the global of that name, if Acrobat has one.
pub(super) fn global<'js>(realm: &Realm<'js>, name: &str) -> Result<Option<Value<'js>>> {
    let made = if let Some(api) = OBJECTS.iter().find(|api| api.name == name) {
        api.instance(realm, None)?.into_value()
    } else if let Some(json) = constants(name) {
        realm.ctx.json_parse(json)?
    } else if lists(LACKING_FUNCTIONS, name) {
        let name = name.to_owned();
        function(&realm.ctx, move |call| Err(call.realm.lacks(&name)))?
    } else if lists(LACKING, name) {
        return Err(realm.lacks(name));
    } else {
        return Ok(None);
    };
    define(&realm.ctx.globals(), name, made.clone())?;
    Ok(Some(made))
}
