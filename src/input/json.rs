//! JSON as it was written: with every key, even a repeated one, and with each number's own digits.

use std::cell::Cell;
use std::fmt;
use std::sync::Arc;

use serde::de::{self, DeserializeSeed, MapAccess, SeqAccess, Visitor};

use crate::error::{Error, Position, Result};
use crate::limits::{Limits, exceeded};

#[derive(Debug, Clone, Hash)]
pub(crate) enum Json {
    /// A string, a number, `true` or `false`, as text. Null is empty.
    Scalar(Arc<str>),
    Array(Vec<Json>),
    Object(Vec<(String, Json)>),
}

impl Json {
    pub(super) fn parse(text: &str, limits: &Limits) -> Result<Json> {
        let text = text.trim_start_matches('\u{feff}');
        let reader = Reader { unscanned: Cell::new(text), room: Cell::new(limits.xml_nodes) };
        let mut input = serde_json::Deserializer::from_str(text);
        let parsed = reader.deserialize(&mut input).and_then(|json| input.end().map(|()| json));
        parsed.map_err(|error| match reader.room.get() {
            0 => exceeded("xml-nodes", limits.xml_nodes, "the JSON has too many values"),
            _ => explain(&error),
        })
    }

    pub(super) fn as_text(&self) -> Option<&Arc<str>> {
        match self {
            Json::Scalar(text) => Some(text),
            _ => None,
        }
    }

    pub(super) fn is_null(&self) -> bool {
        self.as_text().is_some_and(|text| text.is_empty())
    }

    /// The items of an array, or else this value alone.
    pub(super) fn items(&self) -> &[Json] {
        match self {
            Json::Array(items) => items,
            other => std::slice::from_ref(other),
        }
    }
}

fn explain(error: &serde_json::Error) -> Error {
    let message = error.to_string();
    let cause = match message.rsplit_once(" at line ").map_or(&*message, |(cause, _)| cause) {
        _ if error.is_eof() => "the JSON is cut off: it ends before its brackets are closed".to_owned(),
        "recursion limit exceeded" => "the JSON nests more than 127 levels deep".to_owned(),
        "trailing characters" => "broken JSON: more text follows the end of the first value".to_owned(),
        cause => format!("broken JSON: {cause}"),
    };
    Error::malformed(cause).at(Position::new(error.line().max(1) as u32, error.column().max(1) as u32))
}

struct Reader<'a> {
    /// The text after the last number that was read.
    unscanned: Cell<&'a str>,
    room: Cell<usize>,
}

impl Reader<'_> {
    /// The number that the parser has just read. As a float, a long account number would lose digits.
    fn number(&self) -> Json {
        let text = self.unscanned.get();
        let (mut in_string, mut is_escaped) = (false, false);
        let start = text.bytes().position(|byte| {
            let was_escaped = std::mem::replace(&mut is_escaped, false);
            is_escaped = in_string && byte == b'\\' && !was_escaped;
            in_string ^= byte == b'"' && !was_escaped;
            !in_string && (byte == b'-' || byte.is_ascii_digit())
        });
        let number = &text[start.unwrap_or(text.len())..];
        let rest = number.trim_start_matches(|c: char| c.is_ascii_digit() || matches!(c, '-' | '+' | '.' | 'e' | 'E'));
        self.unscanned.set(rest);
        Json::Scalar(number[..number.len() - rest.len()].into())
    }
}

impl<'de> DeserializeSeed<'de> for &Reader<'_> {
    type Value = Json;

    fn deserialize<D: de::Deserializer<'de>>(self, input: D) -> Result<Json, D::Error> {
        self.room.set(self.room.get().checked_sub(1).ok_or_else(|| de::Error::custom("too many values"))?);
        input.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for &Reader<'_> {
    type Value = Json;

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("a JSON value")
    }

    fn visit_unit<E>(self) -> Result<Json, E> {
        Ok(Json::Scalar(Arc::default()))
    }

    fn visit_bool<E>(self, flag: bool) -> Result<Json, E> {
        Ok(Json::Scalar(if flag { "true" } else { "false" }.into()))
    }

    fn visit_i64<E>(self, _: i64) -> Result<Json, E> {
        Ok(self.number())
    }

    fn visit_u64<E>(self, _: u64) -> Result<Json, E> {
        Ok(self.number())
    }

    fn visit_f64<E>(self, _: f64) -> Result<Json, E> {
        Ok(self.number())
    }

    fn visit_str<E>(self, text: &str) -> Result<Json, E> {
        Ok(Json::Scalar(text.into()))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut input: A) -> Result<Json, A::Error> {
        let mut items = Vec::new();
        while let Some(item) = input.next_element_seed(self)? {
            items.push(item);
        }
        Ok(Json::Array(items))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut input: A) -> Result<Json, A::Error> {
        let mut members = Vec::new();
        while let Some(key) = input.next_key()? {
            members.push((key, input.next_value_seed(self)?));
        }
        Ok(Json::Object(members))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_keep_their_digits_whatever_the_strings_around_them_hold() {
        let text = r#"["1 \" 2", 123456789012345678901234, "\\", -1.50, true, 1e3]"#;
        let json = Json::parse(text, &Limits::default()).unwrap();
        let texts: Vec<&str> = json.items().iter().map(|item| &**item.as_text().unwrap()).collect();
        assert_eq!(texts, ["1 \" 2", "123456789012345678901234", "\\", "-1.50", "true", "1e3"]);
    }
}
