//! `app`, which presents itself as a current Acrobat Pro on Windows.

use rquickjs::{IntoJs, Result, Value};

use super::document::DOCUMENT;
use super::members::{Api, cancel};
use super::{lists, timers};
use crate::form::{Buttons, FormId, Viewer};
use crate::javascript::call::Call;
use crate::javascript::realm::Realm;

pub(super) const APP: Api = Api {
    name: "app",
    settings: r#"{"viewerType": "Exchange-Pro", "viewerVariation": "Full", "platform": "WIN", "calculate": true,
        "focusRect": true, "fullscreen": false, "openInPlace": false, "runtimeHighlight": false,
        "runtimeHighlightColor": ["RGB", 0.8, 0.843, 1], "toolbar": true, "toolbarHorizontal": true,
        "toolbarVertical": true, "printerNames": [], "printColorProfiles": [], "numPlugIns": 3, "plugIns": [
            {"name": "EScript", "version": 25, "loaded": true, "certified": true, "path": ""},
            {"name": "Forms", "version": 25, "loaded": true, "certified": true, "path": ""},
            {"name": "XFA", "version": 25, "loaded": true, "certified": true, "path": ""}],
        "constants": {"align": {"left": 0, "center": 1, "right": 2, "top": 3, "bottom": 4}},
        "fs": {"isFullScreen": false}}"#,
    get: property,
    methods: &[
        ("alert", alert),
        ("response", |call| {
            let question = call.text(0, "cQuestion")?.unwrap_or_default();
            let response = call.realm.model(|model| Ok(model.prompt(&question)))?;
            call.realm.import(crate::form::Item::of(response))
        }),
        ("execDialog", |call| cancel(call, "app.execDialog").give("cancel")),
        ("popUpMenu", |call| Ok(cancel(call, "app.popUpMenu").realm.null())),
        ("popUpMenuEx", |call| Ok(cancel(call, "app.popUpMenuEx").realm.null())),
        ("execMenuItem", menu_item),
        ("setTimeOut", timers::set),
        ("clearTimeOut", timers::clear),
    ],
    quiet: "addToolButton beep clearInterval endPriv findComponent goBack goForward hideMenuItem hideToolbarButton \
        launchURL removeToolButton",
    cancelled: "mailMsg",
    privileged: "addMenuItem addSubMenu beginPriv browseForDoc getPath mailGetAddrs newCollection newDoc newFDF \
        openFDF trustedFunction trustPropagatorFunction",
    lacking_methods: "getNthPlugInName listMenuItems listToolbarButtons loadPolicyFile openDoc setInterval",
    lacking_properties: "fromPDFConverters media monitors",
    ..Api::EMPTY
};

const THERMOMETER: Api = Api {
    name: "app.thermometer",
    settings: r#"{"cancelled": false, "duration": 0, "value": 0, "text": ""}"#,
    quiet: "begin end",
    ..Api::EMPTY
};

/// Menu items that only change the view.
const VIEW_ITEMS: &str = "ActualSize FirstPage FitHeight FitPage FitVisible FitWidth FullScreenMode GoBack GoForward \
    GoToPage LastPage NextPage OneColumn PrevPage Print SinglePage TwoColumns TwoPages ZoomTo ZoomViewIn ZoomViewOut";

#[rustfmt::skip]
const LANGUAGES: [(&str, &str); 18] = [
    ("cs", "CZE"), ("da", "DAN"), ("de", "DEU"), ("es", "ESP"), ("fi", "SUO"), ("fr", "FRA"), ("it", "ITA"),
    ("ja", "JPN"), ("ko", "KOR"), ("nb", "NOR"), ("nl", "NLD"), ("pl", "POL"), ("pt", "PTB"), ("ro", "RUM"),
    ("ru", "RUS"), ("sv", "SVE"), ("tr", "TUR"), ("zh", "CHS"),
];

fn property<'js>(realm: &Realm<'js>, _: Option<FormId>, name: &str) -> Result<Option<Value<'js>>> {
    let ctx = &realm.ctx;
    let value = match name {
        "viewerVersion" | "formsVersion" => ctx.json_parse(Viewer::VERSION),
        "language" => {
            let locale = realm.host().ambient_locale();
            LANGUAGES.iter().find(|(code, _)| *code == locale.language()).map_or("ENU", |known| known.1).into_js(ctx)
        }
        "thermometer" => THERMOMETER.singleton(realm),
        "doc" => DOCUMENT.singleton(realm),
        "activeDocs" => vec![DOCUMENT.singleton(realm)?].into_js(ctx),
        _ => return Ok(None),
    };
    value.map(Some)
}

fn alert<'js>(call: &Call<'_, 'js>) -> Result<Value<'js>> {
    let message = call.realm.text(&call.named(0, "cMsg")?.unwrap_or_else(|| call.argument(0)))?;
    let buttons = Buttons::from_code(call.number(2, "nType")?.unwrap_or(0.0));
    call.give(buttons.code_of(call.realm.model(|model| Ok(model.ask(&message, buttons)))?))
}

fn menu_item<'js>(call: &Call<'_, 'js>) -> Result<Value<'js>> {
    let item = call.required_text(0, "cMenuItem")?;
    if !item.starts_with("ShowHide") && !lists(VIEW_ITEMS, &item) {
        cancel(call, &format!("app.execMenuItem(\"{item}\")"));
    }
    call.done()
}
