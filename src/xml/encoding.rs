//! From the bytes of a file to its text.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE};

use crate::error::{Error, Position, Result};

/// The text of an XML file, in whatever encoding it has. Lines keep their numbers.
pub(crate) fn decode(bytes: &[u8]) -> Result<String> {
    let text = match declared_encoding(bytes)? {
        Some(encoding) => decode_as(encoding, bytes)?,
        None => decode_text(bytes)?,
    };
    Ok(declaration_first(text))
}

/// The text of a file that cannot declare its encoding, such as JSON or CSV.
pub(crate) fn decode_text(bytes: &[u8]) -> Result<String> {
    if bytes.starts_with(b"\xFF\xFE\0\0") || bytes.starts_with(b"\0\0\xFE\xFF") {
        return Err(Error::malformed("the text is in UTF-32, which is not supported; save it as UTF-8"));
    }
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or_else(|| (guess(bytes), 0));
    decode_as(encoding, &bytes[mark..])
}

fn guess(bytes: &[u8]) -> &'static Encoding {
    if let Some(encoding) = unmarked_utf16(bytes) {
        return encoding;
    }
    if str::from_utf8(bytes).is_ok() || is_damaged_utf8(bytes) {
        return UTF_8;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    let first_foreign = Encoding::ascii_valid_up_to(bytes).saturating_sub(64);
    let sample = &bytes[first_foreign..bytes.len().min(first_foreign + (1 << 20))];
    detector.feed(sample, first_foreign + sample.len() == bytes.len());
    detector.guess(None, Utf8Detection::Deny)
}

/// Markup and separators are ASCII, so UTF-16 has zeros on one side of its pairs, and other text has none.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let pairs = bytes.as_chunks::<2>().0.iter().take(256);
    let little = pairs.clone().filter(|pair| matches!(pair, [1..=127, 0])).count();
    let big = pairs.clone().filter(|pair| matches!(pair, [0, 1..=127])).count();
    (little.max(big) * 8 > pairs.len()).then_some(if little > big { UTF_16LE } else { UTF_16BE })
}

/// Reading such bytes in a legacy code page would garble every letter that is whole.
fn is_damaged_utf8(bytes: &[u8]) -> bool {
    let (mut whole, mut broken) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        whole += chunk.valid().bytes().filter(|&byte| byte >= 0xC0).count();
        broken += chunk.invalid().len();
    }
    whole > 2 * broken
}

fn decode_as(encoding: &'static Encoding, bytes: &[u8]) -> Result<String> {
    if let Some(text) = encoding.decode_without_bom_handling_and_without_replacement(bytes) {
        return Ok(text.into_owned());
    }
    let mut decoder = encoding.new_decoder_without_bom_handling();
    let mut sound = String::with_capacity(bytes.len().saturating_mul(3).saturating_add(4));
    let (result, _) = decoder.decode_to_string_without_replacement(bytes, &mut sound, false);
    let cause = match result {
        DecoderResult::Malformed(..) => format!("the bytes here are not {} text", encoding.name()),
        _ => format!("the text is cut off in the middle of a {} character", encoding.name()),
    };
    Err(Error::malformed(cause).at(Position::of(&sound, sound.len())))
}

/// The legacy encoding that the XML declaration names. A claim of UTF-8 or UTF-16 is too often false to be of use.
fn declared_encoding(bytes: &[u8]) -> Result<Option<&'static Encoding>> {
    let Some(label) = declared_label(bytes) else { return Ok(None) };
    match Encoding::for_label_no_replacement(label) {
        Some(encoding) => Ok(Some(encoding).filter(|known| ![UTF_8, UTF_16LE, UTF_16BE].contains(known))),
        None if str::from_utf8(bytes).is_ok() => Ok(None),
        None => Err(Error::malformed(format!("the encoding `{}` is not known", label.escape_ascii()))),
    }
}

fn declared_label(bytes: &[u8]) -> Option<&[u8]> {
    let declaration = bytes.trim_ascii_start().strip_prefix(b"<?xml")?.split(|&byte| byte == b'>').next()?;
    let after_name = &declaration[memchr::memmem::find(declaration, b"encoding")?..];
    after_name.split(|byte| b"\"'".contains(byte)).nth(1)
}

/// Moves white space from before the declaration, where XML forbids it, to after it.
fn declaration_first(mut text: String) -> String {
    let body = text.trim_ascii_start();
    let blank = text.len() - body.len();
    if blank > 0
        && body.starts_with("<?xml")
        && let Some(end) = body.find("?>")
    {
        let swapped = format!("{}{}", &body[..end + 2], &text[..blank]);
        text.replace_range(..swapped.len(), &swapped);
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn utf16_is_read_with_or_without_a_mark() {
        let text = "<a>Žluťoučký 表</a>";
        for mark in ["", "\u{FEFF}"] {
            let units = || mark.encode_utf16().chain(text.encode_utf16());
            assert_eq!(decode(&units().flat_map(u16::to_le_bytes).collect::<Vec<_>>()).unwrap(), text);
            assert_eq!(decode(&units().flat_map(u16::to_be_bytes).collect::<Vec<_>>()).unwrap(), text);
        }
    }

    #[test]
    fn the_declared_encoding_is_used_unless_it_is_plainly_false() {
        assert!(decode(b"<?xml version='1.0' encoding='ISO-8859-2'?><a>\xB3</a>").unwrap().ends_with("<a>ł</a>"));
        assert!(decode("<?xml version='1.0' encoding='utf-16'?><a>ł</a>".as_bytes()).unwrap().ends_with("<a>ł</a>"));
        let unknown = decode(b"<?xml version='1.0' encoding='runes'?><a>\xB3</a>").unwrap_err();
        assert_eq!(unknown.message(), "the encoding `runes` is not known");
    }

    #[test]
    fn a_legacy_code_page_is_detected() {
        assert_eq!(decode_text(b"name\nCaf\xE9 M\xFCller\n").unwrap(), "name\nCafé Müller\n");
    }

    #[test]
    fn damaged_utf8_is_refused_at_its_place() {
        let error = decode_text(&["žšč\nř".as_bytes(), b"\xFF."].concat()).unwrap_err();
        assert_eq!(error.to_string(), "line 2, column 2: the bytes here are not UTF-8 text");
    }

    #[test]
    fn blank_lines_before_the_declaration_keep_their_count() {
        assert_eq!(decode(b"\n\n<?xml version='1.0'?><a/>").unwrap(), "<?xml version='1.0'?>\n\n<a/>");
    }
}
