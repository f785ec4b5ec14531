//! Escaping text for URLs, HTML and XML.

use std::fmt::Write;

use super::Body::Strict;
use super::{Arguments, Builtin, builtin};
use crate::error::ScriptResult;
use crate::value::Value;

pub(super) const FUNCTIONS: &[Builtin] = &[
    builtin("Decode", &["text", "scheme?"], Strict(decode))
        .help("The text with the escapes of `url` (the default), `html` or `xml` undone.")
        .example(r#"Decode("caf&eacute; &#x26; bar", "html")"#, r#""café & bar""#),
    builtin("Encode", &["text", "scheme?"], Strict(encode))
        .help("The text escaped for `url` (the default), `html` or `xml`.")
        .example(r#"Encode("nuts & bolts")"#, r#""nuts%20%26%20bolts""#),
];

const XML_ENTITIES: [(&str, char); 5] = [("amp", '&'), ("lt", '<'), ("gt", '>'), ("quot", '"'), ("apos", '\'')];
const LONGEST_ENTITY: usize = 34;

#[derive(Clone, Copy, PartialEq)]
enum Scheme {
    Url,
    Html,
    Xml,
}

fn scheme(args: &Arguments<'_>) -> Scheme {
    match args.text(1).to_ascii_lowercase().as_str() {
        "html" => Scheme::Html,
        "xml" => Scheme::Xml,
        _ => Scheme::Url,
    }
}

fn encode(args: &Arguments<'_>) -> ScriptResult<Value> {
    let escape = if scheme(args) == Scheme::Url { escape_url } else { escape_markup };
    let mut encoded = String::new();
    for character in args.text(0).chars() {
        escape(character, &mut encoded);
        args.host.check_string(encoded.len())?;
    }
    Ok(encoded.into())
}

fn escape_url(character: char, out: &mut String) {
    if character.is_ascii_alphanumeric() || "$-_.+!*'(),".contains(character) {
        return out.push(character);
    }
    // One byte is one Latin-1 character, as `Decode` reads it. Other characters have only their UTF-8.
    match u8::try_from(character) {
        Ok(byte) => out.push_str(percent_encoding::percent_encode_byte(byte)),
        Err(_) => out.extend(character.encode_utf8(&mut [0; 4]).bytes().map(percent_encoding::percent_encode_byte)),
    }
}

fn escape_markup(character: char, out: &mut String) {
    match XML_ENTITIES.iter().find(|(_, special)| *special == character) {
        Some((name, _)) => out.extend(["&", name, ";"]),
        None if matches!(character, ' '..='~') => out.push(character),
        None => _ = write!(out, "&#x{:x};", u32::from(character)),
    }
}

fn decode(args: &Arguments<'_>) -> ScriptResult<Value> {
    let (text, scheme) = (args.text(0), scheme(args));
    if scheme == Scheme::Url {
        return Ok(percent_encoding::percent_decode_str(&text).map(char::from).collect::<String>().into());
    }
    let mut pieces = text.split('&');
    let mut decoded = String::from(pieces.next().unwrap_or_default());
    for piece in pieces {
        let entity = piece.split_once(';').filter(|(name, _)| name.len() <= LONGEST_ENTITY);
        match entity.and_then(|(name, rest)| Some((character_of(name, scheme)?, rest))) {
            Some((character, rest)) => decoded.extend([&*character.encode_utf8(&mut [0; 4]), rest]),
            None => decoded.extend(["&", piece]),
        }
    }
    Ok(decoded.into())
}

fn character_of(entity: &str, scheme: Scheme) -> Option<char> {
    if let Some(number) = entity.strip_prefix('#') {
        let (digits, radix) = number.strip_prefix(['x', 'X']).map_or((number, 10), |digits| (digits, 16));
        return char::from_u32(u32::from_str_radix(digits, radix).ok()?);
    }
    if scheme == Scheme::Xml {
        return XML_ENTITIES.iter().find(|(name, _)| *name == entity).map(|(_, character)| *character);
    }
    let entities = &html_escape::NAMED_ENTITIES;
    let found = entities.binary_search_by(|(name, _)| (*name).cmp(entity.as_bytes())).ok()?;
    entities[found].1.chars().next()
}
