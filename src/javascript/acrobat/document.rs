//! `event`, and the document that is its `target`.

use rquickjs::{IntoJs, Object, Result, Value};

use super::members::Api;
use super::{attachments, field};
use crate::form::{FormId, Item, Job, Node};
use crate::javascript::call::Call;
use crate::javascript::realm::Realm;

/// An XFA script sees the same `event` whatever set it off. The details are in `xfa.event`.
pub(super) const EVENT: Api = Api {
    name: "event",
    settings: r#"{"type": "Doc", "name": "Open", "rc": true, "source": null, "targetName": "", "modifier": false,
        "shift": false, "keyDown": false, "value": "", "change": "", "changeEx": "", "commitKey": 0,
        "fieldFull": false, "selStart": 0, "selEnd": 0, "willCommit": false}"#,
    get: |realm, _, name| (name == "target").then(|| DOCUMENT.singleton(realm)).transpose(),
    lacking_properties: "richChange richChangeEx richValue",
    ..Api::EMPTY
};

pub(super) const DOCUMENT: Api = Api {
    name: "event.target",
    settings: r#"{"zoom": 100, "zoomType": "NoVary", "layout": "OneColumn", "viewState": {"overViewMode": 1},
        "dirty": false, "delay": false, "disclosed": false, "external": false, "hidden": false, "nocache": false,
        "requiresFullSave": false, "baseURL": "", "securityHandler": null, "mouseX": 0, "mouseY": 0,
        "documentFileName": "form.pdf", "path": "/C/form.pdf", "URL": "file:///C|/form.pdf"}"#,
    get: property,
    set: set_property,
    methods: &[
        ("getField", field::get_field),
        ("getNthFieldName", field::nth_name),
        ("resetForm", reset),
        ("calculateNow", |call| {
            call.realm.model(|model| model.execute(FormId::FORM, Job::Recalculate { all: true }))?;
            call.done()
        }),
        ("getPrintParams", |call| Ok(PRINT_PARAMETERS.instance(call.realm, None)?.into_value())),
        ("createDataObject", attachments::create),
        ("getDataObject", attachments::get),
        ("getDataObjectContents", attachments::contents),
        ("importDataObject", attachments::import),
        ("removeDataObject", attachments::remove),
        ("setDataObjectContents", attachments::set_contents),
    ],
    quiet: "bringToFront gotoNamedDest print scroll selectPageNthWord syncAnnotScan",
    cancelled: "closeDoc exportAsFDF exportAsText exportAsXFDF exportDataObject exportXFAData getURL mailDoc mailForm \
        submitForm",
    privileged: "addRecipientListCryptFilter addRequirement addWatermarkFromFile encryptForRecipients \
        encryptUsingPolicy extractPages insertPages newPage removeRequirement replacePages saveAs",
    lacking_methods: "addAnnot addField addIcon addLink addScript addThumbnails addWatermarkFromText addWeblinks \
        applyRedactions certifyInvisibleSign colorConvertPage createTemplate deletePages deleteSound \
        embedDocAsDataObject embedOutputIntent exportAsFDFStr exportAsXFDFStr flattenPages getAnnot getAnnot3D \
        getAnnotRichMedia getAnnots getAnnots3D getAnnotsRichMedia getColorConvertAction getIcon getLegalWarnings \
        getLinks getNthTemplate getOCGOrder getOCGs getPageBox getPageLabel getPageNthWord getPageNthWordQuads \
        getPageNumWords getPageRotation getPageTransition getSound getTemplate getUserUnitSize importAnFDF \
        importAnXFDF importIcon importSound importTextData importXFAData movePage openDataObject preflight \
        removeField removeIcon removeLinks removeScript removeTemplate removeThumbnails removeWeblinks setAction \
        setOCGOrder setPageAction setPageBoxes setPageLabels setPageRotations setPageTabOrder setPageTransitions \
        spawnPageFromTemplate timestampSign",
    lacking_properties: "alternatePresentations bookmarkRoot collection creationDate docID filesize icons \
        innerAppWindowRect innerDocWindowRect isModal media metadata modDate numTemplates outerAppWindowRect \
        outerDocWindowRect pageWindowRect permStatusReady selectedAnnots sounds spellDictionaryOrder \
        spellLanguageOrder templates",
};

const PRINT_PARAMETERS: Api = Api {
    name: "PrintParams",
    settings: r#"{"firstPage": 0, "lastPage": 0, "flags": 0, "NumCopies": 1, "printerName": "", "constants": {
        "interactionLevel": {"automatic": 0, "full": 1, "silent": 2},
        "handling": {"none": 0, "fit": 1, "shrink": 2, "tileAll": 3, "tileLarge": 4, "nUp": 5, "booklet": 6},
        "duplexTypes": {"Simplex": 0, "DuplexFlipLongEdge": 1, "DuplexFlipShortEdge": 2},
        "subsets": {"all": 0, "even": 1, "odd": 2},
        "printContents": {"doc": 0, "docAndComments": 1, "formFieldsOnly": 2},
        "colorOverrides": {"auto": 0, "gray": 1, "mono": 2}, "flagValues": {}}}"#,
    ..Api::EMPTY
};

fn property<'js>(realm: &Realm<'js>, _: Option<FormId>, name: &str) -> Result<Option<Value<'js>>> {
    let ctx = &realm.ctx;
    let is_static = || realm.model(|model| Ok(model.blueprint.package.is_static()));
    let value = match name {
        "xfa" => realm.wrap(Node::Xfa),
        "dynamicXFAForm" => (!is_static()?).into_js(ctx),
        "XFAForeground" => false.into_js(ctx),
        "dataObjects" => attachments::all(realm),
        "numFields" => realm.model(|model| Ok(model.fields().len()))?.into_js(ctx),
        "info" => info(realm),
        "author" | "creator" | "keywords" | "producer" | "subject" | "title" => {
            info(realm)?.get::<Object>()?.get::<_, Option<String>>(name)?.unwrap_or_default().into_js(ctx)
        }
        _ => match in_host(name) {
            Some(name) => realm.import(realm.model(|model| model.member(Node::Host, name))?.unwrap_or(Item::NULL)),
            None => return Ok(None),
        },
    };
    value.map(Some)
}

fn set_property<'js>(realm: &Realm<'js>, _: Option<FormId>, name: &str, value: &Value<'js>) -> Result<bool> {
    in_host(name).map_or(Ok(false), |name| realm.set_property(Node::Host, name, value))
}

/// The name that `xfa.host` has for the same thing.
fn in_host(name: &str) -> Option<&'static str> {
    match name {
        "numPages" => Some("numPages"),
        "pageNum" => Some("currentPage"),
        "calculate" => Some("calculationsEnabled"),
        _ => None,
    }
}

/// Acrobat takes the keys in either case.
fn info<'js>(realm: &Realm<'js>) -> Result<Value<'js>> {
    realm.once("info", || {
        let info = Object::new(realm.ctx.clone())?;
        for (key, text) in
            realm.model(|model| Ok(model.blueprint.package.pdf().map(|pdf| pdf.info())))?.unwrap_or_default()
        {
            info.set(key.to_lowercase(), text.as_str())?;
            info.set(key, text)?;
        }
        Ok(info.into_value())
    })
}

/// Takes nothing for the whole form, a field's name, or an array of names.
fn reset<'js>(call: &Call<'_, 'js>) -> Result<Value<'js>> {
    let realm = call.realm;
    let names = call.text(0, "aFields")?;
    realm.model(|model| {
        let containers = match &names {
            Some(names) => names.split(',').filter_map(|name| field::find(model, name)).collect(),
            None => vec![FormId::FORM],
        };
        containers.into_iter().for_each(|container| model.reset(container));
        Ok(())
    })?;
    call.done()
}
