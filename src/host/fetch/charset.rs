//! The encodings of what is sent and received.

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE};

use crate::xml;

/// The default is UTF-8. A character that the encoding lacks is an error, never a question mark.
pub(super) fn encode(text: &str, charset: Option<&str>) -> Result<Vec<u8>, String> {
    let Some(name) = charset.map(str::trim).filter(|name| !name.is_empty()) else { return Ok(text.into()) };
    let encoding = named(name).ok_or_else(|| format!("the encoding `{name}` is not known"))?;
    if encoding == UTF_16LE && name.to_ascii_uppercase().ends_with("LE") {
        return Ok(text.encode_utf16().flat_map(u16::to_le_bytes).collect());
    }
    if encoding == UTF_16LE || encoding == UTF_16BE {
        // A name that gives no byte order calls for a mark.
        let mark = (encoding == UTF_16LE).then_some(0xFEFF);
        return Ok(mark.into_iter().chain(text.encode_utf16()).flat_map(u16::to_be_bytes).collect());
    }
    let (bytes, _, false) = encoding.encode(text) else {
        let lacking = text.matches(|_| true).find(|character| encoding.encode(character).2);
        return Err(format!("the encoding `{name}` has no `{}`", lacking.unwrap_or_default()));
    };
    Ok(bytes.into_owned())
}

/// A byte-order mark decides, then the server, then an XML declaration, and then the bytes themselves.
pub(super) fn decode(bytes: &[u8], charset: Option<&str>) -> String {
    if let Some(encoding) = charset.and_then(named) {
        return encoding.decode(bytes).0.into_owned();
    }
    let text = if bytes.starts_with(b"<?xml") { xml::decode(bytes) } else { xml::decode_text(bytes) };
    text.unwrap_or_else(|_| String::from_utf8_lossy(bytes).into_owned())
}

fn named(name: &str) -> Option<&'static Encoding> {
    Encoding::for_label_no_replacement(name.as_bytes())
}
