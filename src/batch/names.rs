//! File names made from a record's values.

use icu::casemap::CaseMapper;
use icu::normalizer::DecomposingNormalizer;
use icu::properties::CodePointSetData;
use icu::properties::props::DefaultIgnorableCodePoint;
use serde::{Deserialize, Serialize};
use xfacalc::{Format, Value};

/// File systems allow 255 bytes, and a number and an extension may follow.
const MOST_BYTES: usize = 200;
/// Joins a name that is taken to the record's number. No pattern or value can hold it, so the result is free.
const TIE_BREAK: char = '~';

/// Such as `{Customer}-{record}.pdf`.
#[derive(Debug, Clone, Default)]
pub(crate) struct Pattern {
    pieces: Vec<Piece>,
    format: Option<Format>,
}

#[derive(Debug, Clone)]
enum Piece {
    Text(String),
    Field(String),
    Record,
}

/// A pattern with its values, which lacks only the record's number.
#[derive(Serialize, Deserialize)]
pub(super) struct Name {
    /// The texts between which the number goes.
    around_number: Vec<String>,
    extension: String,
}

impl Pattern {
    pub(crate) fn parse(text: &str) -> Result<Pattern, String> {
        let format = Format::from_extension(text).ok();
        let mut rest = text.rsplit_once('.').filter(|_| format.is_some()).map_or(text, |(stem, _)| stem);
        let mut pieces = Vec::new();
        loop {
            let (literal, after) = rest.split_once('{').map_or((rest, None), |(text, after)| (text, Some(after)));
            if let Some(character) = literal.chars().find(|&it| is_unsafe(it) || it == '}') {
                return Err(format!("a file name cannot hold {character:?}"));
            }
            pieces.push(Piece::Text(literal.to_owned()));
            let Some(after) = after else { return Ok(Pattern { pieces, format }) };
            let closed = after.split_once('}').filter(|(field, _)| !field.trim().is_empty());
            let (field, after) = closed.ok_or("write a field in braces, as in `order-{OrderNumber}`")?;
            pieces.push(if field.trim() == "record" { Piece::Record } else { Piece::Field(field.trim().to_owned()) });
            rest = after;
        }
    }

    /// The format that its extension names, if it has one.
    pub(crate) fn format(&self) -> Option<Format> {
        self.format
    }

    pub(super) fn fields(&self) -> impl Iterator<Item = &str> {
        self.pieces.iter().filter_map(|piece| if let Piece::Field(field) = piece { Some(&**field) } else { None })
    }

    pub(super) fn name(&self, format: Format, value: impl Fn(&str) -> xfacalc::Result<Value>) -> xfacalc::Result<Name> {
        let (mut around_number, mut text) = (Vec::new(), String::new());
        for piece in &self.pieces {
            match piece {
                Piece::Text(literal) => text += literal,
                Piece::Field(field) => text += &value(field)?.to_string().trim().replace(is_unsafe, "_"),
                Piece::Record => around_number.push(std::mem::take(&mut text)),
            }
        }
        around_number.push(text);
        let extension = match format {
            Format::Xdp => "xdp",
            Format::Xml => "xml",
            Format::Json => "json",
            _ => "pdf",
        };
        Ok(Name { around_number, extension: extension.to_owned() })
    }
}

impl Name {
    /// One plain name, which any system can hold, and which is neither hidden nor read as a flag.
    pub(super) fn wanted(&self, record: u64) -> String {
        format!("{}.{}", self.stem(record), self.extension)
    }

    /// The name for when an earlier record has the wanted one.
    pub(super) fn second_choice(&self, record: u64) -> String {
        format!("{}{TIE_BREAK}{record}.{}", self.stem(record), self.extension)
    }

    fn stem(&self, record: u64) -> String {
        let number = format!("{record:06}");
        let whole = self.around_number.join(&number);
        let stem = whole[..whole.floor_char_boundary(MOST_BYTES)].trim();
        if stem.is_empty() {
            number
        } else if stem.starts_with(['.', '-']) || is_device(stem) {
            format!("_{stem}")
        } else {
            stem.to_owned()
        }
    }
}

/// What two names share if any file system takes them for the same.
pub(super) fn folded(name: &str) -> String {
    if name.is_ascii() {
        return name.to_ascii_lowercase();
    }
    let decomposed = |text: &str| DecomposingNormalizer::new_nfd().normalize(text).into_owned();
    // Windows compares upper case, and macOS folds.
    decomposed(&CaseMapper::new().fold_string(&decomposed(name).to_uppercase()))
}

fn is_unsafe(character: char) -> bool {
    character.is_control()
        || matches!(
            character,
            '/' | '\\' | ':' | '*' | '?' | '"' | '<' | '>' | '|' | '\u{2028}' | '\u{2029}' | TIE_BREAK
        )
        || CodePointSetData::new::<DefaultIgnorableCodePoint>().contains(character)
}

/// On Windows these are devices, whatever extension follows.
fn is_device(stem: &str) -> bool {
    let first = stem.split('.').next().unwrap_or(stem).trim_end().to_ascii_uppercase();
    let port = first.strip_prefix("COM").or_else(|| first.strip_prefix("LPT"));
    matches!(&*first, "CON" | "PRN" | "AUX" | "NUL" | "CONIN$" | "CONOUT$")
        || port.is_some_and(|digit| digit.chars().count() == 1 && digit.starts_with(char::is_numeric))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn name(pattern: &str, value: &str) -> String {
        Pattern::parse(pattern).unwrap().name(Format::Pdf, |_| Ok(value.into())).unwrap().wanted(7)
    }

    #[test]
    fn any_value_makes_one_plain_name() {
        for (value, wanted) in [
            ("Žofie Nováková", "Žofie Nováková.pdf"),
            ("../../etc/x", "_.._.._etc_x.pdf"),
            ("C:\\x\0\n\u{202E}y", "C__x___y.pdf"),
            ("-rf", "_-rf.pdf"),
            ("nul.txt", "_nul.txt.pdf"),
            ("com1", "_com1.pdf"),
            ("a~3", "a_3.pdf"),
            (" ", "000007.pdf"),
        ] {
            assert_eq!(name("{A}", value), wanted);
        }
        assert_eq!(name("{A}", &"€".repeat(500)).len(), 198 + 4);
        assert_eq!(name("x-{ record }-{Row[0].A}.PDF", "v"), "x-000007-v.pdf");
    }

    #[test]
    fn a_pattern_names_no_folder() {
        for wrong in ["../{A}", "a/b", "{A", "A}", "{}", "{A}~2"] {
            assert!(Pattern::parse(wrong).is_err(), "{wrong}");
        }
    }

    #[test]
    fn case_and_composition_make_no_other_name() {
        for (one, other) in [("Ab", "aB"), ("É", "e\u{301}"), ("Straße", "STRASSE"), ("\u{212A}", "k"), ("ı", "I")] {
            assert_eq!(folded(one), folded(other));
        }
        assert_ne!(folded("é"), folded("e"));
    }
}
