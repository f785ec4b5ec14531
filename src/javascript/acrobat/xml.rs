//! XML outside the form: `XMLData.parse`, and E4X's literals as far as turning them into text.

use rquickjs::{Result, Value};

use super::members::Api;
use crate::error::ScriptError;
use crate::form::{Item, Node};
use crate::javascript::call::{Call, define};
use crate::xml::{self, Scanner, TokenKind};

const MARKUP: &str = "$$markup";

pub(super) const XML_DATA: Api =
    Api { name: "XMLData", methods: &[("parse", parse)], lacking_methods: "applyXPath", ..Api::EMPTY };

const LITERAL: Api = Api {
    name: "XML",
    // Any other name would select children.
    get: |realm, _, name| match name {
        "toXMLString" | "toString" | "valueOf" => Ok(None),
        _ => Err(realm.throw(ScriptError::unsupported(format!("E4X's `.{name}` is not supported")))),
    },
    methods: &[("toXMLString", |call| call.give(markup(call)?)), ("toString", to_string)],
    ..Api::EMPTY
};

/// Gives a data group that stands in no form, with the document's root as its child.
fn parse<'js>(call: &Call<'_, 'js>) -> Result<Value<'js>> {
    let text = call.required_text(0, "param1")?;
    let group = call.realm.model(|model| {
        let datasets = model.member(Node::Xfa, "datasets")?.and_then(|item| item.as_node()).unwrap_or(Node::Xfa);
        let group = model.call(datasets, "createNode", &[Item::of("dataGroup"), Item::of("xfa")])?;
        if let Some(node) = group.as_node() {
            model.call(node, "loadXML", &[Item::of(text), Item::of(false), Item::of(true)])?;
        }
        Ok(group)
    })?;
    call.realm.import(group)
}

/// The arguments are runs of markup and the values between them, in turn.
pub(in crate::javascript) fn xml_literal<'js>(call: &Call<'_, 'js>) -> Result<Value<'js>> {
    let mut joined = String::new();
    for (index, piece) in call.arguments.iter().enumerate() {
        let inner = piece.as_object().map(|object| object.get::<_, Option<String>>(MARKUP)).transpose()?.flatten();
        let is_in_tag = joined.rfind('<') > joined.rfind('>');
        match inner {
            Some(markup) => joined += &markup,
            None if index % 2 == 0 => joined += &call.realm.text(piece)?,
            None if is_in_tag && joined.trim_end().ends_with('=') => {
                let mut escaped = String::new();
                xml::push_attribute(&mut escaped, &call.realm.text(piece)?);
                joined.extend(["\"", &escaped, "\""]);
            }
            None => xml::push_text(&mut joined, &call.realm.text(piece)?),
        }
        call.realm.host().check_string(joined.len()).map_err(|limit| call.realm.throw(limit))?;
    }
    // E4X drops the white space around text.
    let trimmed: String = Scanner::new(&joined).map(|token| token.text.trim()).collect();
    let literal = LITERAL.instance(call.realm, None)?;
    define(&literal, MARKUP, call.give(trimmed)?).map(|()| literal.into_value())
}

fn markup(call: &Call) -> Result<String> {
    call.this.get::<rquickjs::Object>()?.get(MARKUP)
}

/// An element that holds only text gives that text.
fn to_string<'js>(call: &Call<'_, 'js>) -> Result<Value<'js>> {
    let markup = markup(call)?;
    let tags = Scanner::new(&markup).filter(|token| matches!(token.kind, TokenKind::Start | TokenKind::Empty)).count();
    if tags > 1 {
        return call.give(markup);
    }
    let document = xml::parse(&markup, call.realm.limits()).map_err(|error| call.realm.throw(error.into()))?;
    call.give(document.root_element().text().unwrap_or_default())
}
