//! Acrobat's `ReadStream`, and the functions that make and read one.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use encoding_rs::{Encoding, UTF_8, UTF_16BE};
use rquickjs::{Object, Result, Value};

use super::members::Api;
use crate::javascript::call::{Call, define};
use crate::javascript::realm::Realm;

/// The members that hold the bytes, one to a character so that QuickJS counts them, and how many have been read.
const BYTES: &str = "$$bytes";
const READ: &str = "$$read";

const STREAM: Api = Api { name: "ReadStream", methods: &[("read", read)], ..Api::EMPTY };

pub(super) fn new<'js>(realm: &Realm<'js>, bytes: &[u8]) -> Result<Value<'js>> {
    let stream = STREAM.instance(realm, None)?;
    let text: String = bytes.iter().copied().map(char::from).collect();
    define(&stream, BYTES, rquickjs::IntoJs::into_js(text, &realm.ctx)?)?;
    Ok(stream.into_value())
}

/// The bytes that have not been read yet.
pub(super) fn bytes_of<'js>(call: &Call<'_, 'js>, stream: &Value<'js>) -> Result<Vec<u8>> {
    let held = stream.as_object().map(|stream| Ok::<_, rquickjs::Error>((stream.get(BYTES)?, stream.get(READ)?)));
    match held.transpose()?.unwrap_or((None::<String>, None::<usize>)) {
        (Some(text), read) => Ok(text.chars().skip(read.unwrap_or(0)).map(|byte| byte as u8).collect()),
        _ => Err(call.fail("a stream is needed here")),
    }
}

fn hex(bytes: &[u8]) -> String {
    bytes
        .iter()
        .flat_map(|byte| [byte >> 4, byte & 15])
        .filter_map(|digit| char::from_digit(digit.into(), 16))
        .collect()
}

/// Gives the next bytes in hexadecimal.
fn read<'js>(call: &Call<'_, 'js>) -> Result<Value<'js>> {
    let mut bytes = bytes_of(call, &call.this)?;
    bytes.truncate(call.number(0, "nBytes")?.map_or(usize::MAX, |most| most as usize));
    let stream: Object = call.this.get()?;
    stream.set(READ, stream.get::<_, Option<usize>>(READ)?.unwrap_or(0) + bytes.len())?;
    call.give(hex(&bytes))
}

fn charset(call: &Call) -> Result<&'static Encoding> {
    match call.text(1, "cCharSet")? {
        None => Ok(UTF_8),
        Some(name) if name.eq_ignore_ascii_case("utf-16") => Ok(UTF_16BE),
        Some(name) => {
            Encoding::for_label(name.as_bytes()).ok_or_else(|| call.fail(format!("unknown encoding `{name}`")))
        }
    }
}

pub(super) fn from_string<'js>(call: &Call<'_, 'js>) -> Result<Value<'js>> {
    let (text, encoding) = (call.required_text(0, "cString")?, charset(call)?);
    if encoding == UTF_16BE {
        return new(call.realm, &text.encode_utf16().flat_map(u16::to_be_bytes).collect::<Vec<_>>());
    }
    new(call.realm, &encoding.encode(&text).0)
}

fn stream_argument(call: &Call) -> Result<Vec<u8>> {
    bytes_of(call, &call.required(0, "oStream")?)
}

pub(super) fn to_string<'js>(call: &Call<'_, 'js>) -> Result<Value<'js>> {
    call.give(charset(call)?.decode(&stream_argument(call)?).0.as_ref())
}

pub(super) fn encode<'js>(call: &Call<'_, 'js>) -> Result<Value<'js>> {
    let bytes = stream_argument(call)?;
    let text = if is_base64(call)? { STANDARD.encode(bytes) } else { hex(&bytes) };
    new(call.realm, text.as_bytes())
}

pub(super) fn decode<'js>(call: &Call<'_, 'js>) -> Result<Value<'js>> {
    let mut text = stream_argument(call)?;
    text.retain(|byte| !byte.is_ascii_whitespace());
    let from_hex = |pair: &[u8]| u8::from_str_radix(std::str::from_utf8(pair).ok()?, 16).ok();
    let bytes = if is_base64(call)? { STANDARD.decode(text).ok() } else { text.chunks(2).map(from_hex).collect() };
    new(call.realm, &bytes.ok_or_else(|| call.fail("the stream is not in that encoding"))?)
}

fn is_base64(call: &Call) -> Result<bool> {
    match call.required_text(1, "cEncoder")?.as_str() {
        "base64" => Ok(true),
        "hex" => Ok(false),
        other => Err(call.fail(format!("unknown encoder `{other}`"))),
    }
}
