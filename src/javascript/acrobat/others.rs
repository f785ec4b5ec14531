//! Acrobat's small objects, and its constants.

use rquickjs::{Result, Value};

use super::members::{Api, not_allowed};
use super::{lists, streams};
use crate::javascript::call::{Call, Native};

/// The debugger's window, which people who fill forms never see.
pub(super) const CONSOLE: Api = Api { name: "console", quiet: "clear hide println show", ..Api::EMPTY };

pub(super) const COLOR: Api = Api {
    name: "color",
    settings: r#"{"transparent": ["T"], "black": ["G", 0], "white": ["G", 1], "dkGray": ["G", 0.25], "gray": ["G", 0.5],
        "ltGray": ["G", 0.75], "red": ["RGB", 1, 0, 0], "green": ["RGB", 0, 1, 0], "blue": ["RGB", 0, 0, 1],
        "cyan": ["CMYK", 1, 0, 0, 0], "magenta": ["CMYK", 0, 1, 0, 0], "yellow": ["CMYK", 0, 0, 1, 0]}"#,
    methods: &[("convert", convert_color), ("equal", |call| call.give(rgb(call, 0)? == rgb(call, 1)?))],
    ..Api::EMPTY
};

/// What scripts put here lasts for one record.
pub(super) const GLOBAL: Api =
    Api { name: "global", quiet: "setPersistent", lacking_methods: "subscribe", ..Api::EMPTY };

pub(super) const IDENTITY: Api = Api {
    name: "identity",
    get: |realm, _, name| match lists("corporation email loginName name", name) {
        true => Err(not_allowed(realm, &format!("identity.{name}"))),
        false => Ok(None),
    },
    ..Api::EMPTY
};

const STREAM_METHODS: &[(&str, Native)] = &[
    ("streamDecode", streams::decode),
    ("streamEncode", streams::encode),
    ("streamFromString", streams::from_string),
    ("stringFromStream", streams::to_string),
];

pub(super) const NET: Api = Api {
    name: "Net",
    get: |realm, _, name| match name {
        "HTTP" => HTTP.singleton(realm).map(Some),
        "SOAP" => SOAP.singleton(realm).map(Some),
        _ => Ok(None),
    },
    methods: STREAM_METHODS,
    lacking_methods: "streamDigest",
    lacking_properties: "Discovery Subscriptions",
    ..Api::EMPTY
};

const HTTP: Api = Api { name: "Net.HTTP", privileged: "request", ..Api::EMPTY };

pub(super) const SOAP: Api = Api {
    name: "SOAP",
    settings: r#"{"wireDump": false}"#,
    methods: STREAM_METHODS,
    lacking_methods: "connect queryServices request resolveService response streamDigest",
    ..Api::EMPTY
};

pub(super) const CONSTANTS: &[(&str, &str)] = &[
    ("border", r#"{"s": "solid", "b": "beveled", "d": "dashed", "i": "inset", "u": "underline"}"#),
    ("cursor", r#"{"visible": 0, "hidden": 1, "delay": 2}"#),
    ("display", r#"{"visible": 0, "hidden": 1, "noPrint": 2, "noView": 3}"#),
    (
        "font",
        r#"{"Times": "Times-Roman", "TimesB": "Times-Bold", "TimesI": "Times-Italic", "TimesBI": "Times-BoldItalic",
        "Helv": "Helvetica", "HelvB": "Helvetica-Bold", "HelvI": "Helvetica-Oblique", "HelvBI": "Helvetica-BoldOblique",
        "Cour": "Courier", "CourB": "Courier-Bold", "CourI": "Courier-Oblique", "CourBI": "Courier-BoldOblique",
        "Symbol": "Symbol", "ZapfD": "ZapfDingbats"}"#,
    ),
    ("highlight", r#"{"n": "none", "i": "invert", "p": "push", "o": "outline"}"#),
    (
        "position",
        r#"{"textOnly": 0, "iconOnly": 1, "iconTextV": 2, "textIconV": 3, "iconTextH": 4,
        "textIconH": 5, "overlay": 6}"#,
    ),
    ("scaleHow", r#"{"proportional": 0, "anamorphic": 1}"#),
    ("scaleWhen", r#"{"always": 0, "never": 1, "tooBig": 2, "tooSmall": 3}"#),
    ("style", r#"{"ch": "check", "cr": "cross", "di": "diamond", "ci": "circle", "st": "star", "sq": "square"}"#),
    (
        "zoomtype",
        r#"{"none": "NoVary", "fitP": "FitPage", "fitW": "FitWidth", "fitH": "FitHeight", "fitV": "FitVisibleWidth",
        "pref": "Preferred", "refW": "ReflowWidth"}"#,
    ),
];

/// An argument such as `["CMYK", 1, 0, 0, 0]`. `None` is transparent.
fn rgb(call: &Call, index: usize) -> Result<Option<[f64; 3]>> {
    let parts: Vec<Value> = call.argument(index).get()?;
    let levels = parts.iter().skip(1).map(|level| call.realm.number(level)).collect::<Result<Vec<_>>>()?;
    Ok(match levels[..] {
        [gray] => Some([gray; 3]),
        [red, green, blue] => Some([red, green, blue]),
        [cyan, magenta, yellow, black] => Some([cyan, magenta, yellow].map(|ink| 1.0 - (ink + black).min(1.0))),
        _ => None,
    })
}

fn convert_color<'js>(call: &Call<'_, 'js>) -> Result<Value<'js>> {
    let space = call.realm.text(&call.argument(1))?;
    let levels = match (rgb(call, 0)?, space.as_str()) {
        (Some([red, green, blue]), "G") => vec![0.3 * red + 0.59 * green + 0.11 * blue],
        (Some(rgb), "RGB") => rgb.to_vec(),
        (Some([red, green, blue]), "CMYK") => {
            let lightest = red.max(green).max(blue);
            vec![lightest - red, lightest - green, lightest - blue, 1.0 - lightest]
        }
        _ => return call.give(vec!["T"]),
    };
    let levels = levels.into_iter().map(|level| call.give(level));
    call.give([call.give(space)].into_iter().chain(levels).collect::<Result<Vec<_>>>()?)
}
