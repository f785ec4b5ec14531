//! PDF text strings.

use lopdf::{Object, StringFormat};

pub(crate) fn decode_string(bytes: &[u8]) -> String {
    if let Some((encoding, mark)) = encoding_rs::Encoding::for_bom(bytes) {
        return encoding.decode_without_bom_handling(&bytes[mark..]).0.into_owned();
    }
    // lopdf's table drops line breaks, so it is asked only about what is not ASCII.
    let foreign = |byte| lopdf::decode_text_string(&Object::string_literal([byte])).ok()?.chars().next();
    bytes.iter().map(|&byte| if byte.is_ascii() { None } else { foreign(byte) }.unwrap_or(char::from(byte))).collect()
}

pub(crate) fn encode_string(text: &str) -> Object {
    if text.bytes().all(|byte| matches!(byte, b' '..=b'~' | b'\t' | b'\r' | b'\n')) {
        return Object::string_literal(text);
    }
    let units = std::iter::once(0xFEFF).chain(text.encode_utf16());
    Object::String(units.flat_map(u16::to_be_bytes).collect(), StringFormat::Hexadecimal)
}
