//! The fonts that a form names for its fields, and PDF's standard ones.

use lopdf::{Dictionary, Object, ObjectId};

use crate::package::pdf::{self, Objects, Update};

const FIRST_CODE: usize = 32;
const CODES: usize = 256 - FIRST_CODE;
const LETTERS: std::ops::RangeInclusive<usize> = b'a' as usize - FIRST_CODE..=b'z' as usize - FIRST_CODE;
const COURIER_WIDTH: f32 = 600.0;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Family {
    Sans,
    Serif,
    Mono,
}

/// What a font looks like, as far as its name tells. A stand-in is chosen by it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Look {
    pub(super) family: Family,
    pub(super) is_bold: bool,
    pub(super) is_italic: bool,
}

impl Look {
    pub(super) fn of(name: &str) -> Look {
        let name = name.to_ascii_lowercase();
        let has = |words: &[&str]| words.iter().any(|word| name.contains(word));
        let family = match () {
            () if has(&["cour", "mono", "consol"]) => Family::Mono,
            () if has(&["times", "tiro", "minion", "georgia", "garamond", "serif"]) && !has(&["sans"]) => Family::Serif,
            () => Family::Sans,
        };
        Look { family, is_bold: has(&["bold", "hebo"]), is_italic: has(&["italic", "oblique"]) || name.ends_with("it") }
    }

    fn standard_name(self) -> &'static str {
        let names = match self.family {
            Family::Sans => ["Helvetica", "Helvetica-Bold", "Helvetica-Oblique", "Helvetica-BoldOblique"],
            Family::Serif => ["Times-Roman", "Times-Bold", "Times-Italic", "Times-BoldItalic"],
            Family::Mono => ["Courier", "Courier-Bold", "Courier-Oblique", "Courier-BoldOblique"],
        };
        names[usize::from(self.is_bold) + 2 * usize::from(self.is_italic)]
    }

    fn standard_widths(self) -> Vec<f32> {
        // A slanted Helvetica is as wide as the upright one.
        let name = Look { is_italic: self.is_italic && self.family == Family::Serif, ..self }.standard_name();
        let lines = include_str!("widths.txt").lines().skip_while(|line| *line != name).skip(1);
        let listed = lines.flat_map(str::split_ascii_whitespace).map_while(|width| width.parse().ok());
        listed.chain(std::iter::repeat(COURIER_WIDTH)).take(CODES).collect()
    }
}

/// A font with one byte for each letter, in the WinAnsi encoding.
pub(super) struct SimpleFont {
    pub(super) id: ObjectId,
    widths: Vec<f32>,
}

impl SimpleFont {
    /// The form's own font, if any text can be written in it: a subset or another encoding will not do.
    pub(super) fn own(objects: &Objects, font: &Object, look: Look) -> Option<SimpleFont> {
        let id = font.as_reference().ok()?;
        let font = objects.dictionary_at(id)?;
        let name = objects.name(font, b"BaseFont")?;
        if objects.name(font, b"Encoding") != Some(b"WinAnsiEncoding") || name.get(6) == Some(&b'+') {
            return None;
        }
        let is_standard = name == look.standard_name().as_bytes();
        let widths = listed_widths(objects, font).or_else(|| is_standard.then(|| look.standard_widths()))?;
        // A viewer stands in badly for a font that is not embedded, and well for its standard twin.
        let is_embedded = objects
            .dictionary(font, b"FontDescriptor")
            .is_some_and(|descriptor| descriptor.iter().any(|(key, _)| key.starts_with(b"FontFile")));
        let has_twin = || widths.get(LETTERS) == look.standard_widths().get(LETTERS);
        (is_standard || is_embedded || !has_twin()).then_some(SimpleFont { id, widths })
    }

    pub(super) fn standard(update: &mut Update, look: Look) -> SimpleFont {
        SimpleFont { id: update.add(pdf::standard_font(look.standard_name())), widths: look.standard_widths() }
    }

    /// The letter's code, and its width in ems.
    pub(super) fn code(&self, letter: char) -> Option<(u8, f32)> {
        let code = match u8::try_from(letter) {
            Ok(code) => code,
            Err(_) => match *encoding_rs::WINDOWS_1252.encode(letter.encode_utf8(&mut [0; 4])).0 {
                [code] => code,
                _ => return None,
            },
        };
        let width = *self.widths.get(usize::from(code).checked_sub(FIRST_CODE)?)?;
        (width > 0.0).then_some((code, width / 1000.0))
    }
}

fn listed_widths(objects: &Objects, font: &Dictionary) -> Option<Vec<f32>> {
    let (first, widths) =
        (usize::try_from(objects.integer(font, b"FirstChar")?).ok()?, objects.numbers(font, b"Widths"));
    let width = |code: usize| code.checked_sub(first).and_then(|index| widths.get(index)).copied().unwrap_or(0.0);
    (!widths.is_empty()).then(|| (FIRST_CODE..FIRST_CODE + CODES).map(width).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_stand_in_is_chosen_by_the_name() {
        for (name, stand_in, width_of_m) in [
            ("ArialMT", "Helvetica", 0.833),
            ("MyriadPro-BoldIt", "Helvetica-BoldOblique", 0.889),
            ("TimesNewRomanPS-ItalicMT", "Times-Italic", 0.722),
            ("CourierNewPS-BoldMT", "Courier-Bold", 0.6),
        ] {
            let look = Look::of(name);
            let font = SimpleFont { id: (1, 0), widths: look.standard_widths() };
            assert_eq!((look.standard_name(), font.code('m')), (stand_in, Some((b'm', width_of_m))));
            assert_eq!(font.code('€').map(|(code, _)| code), Some(0x80));
            assert_eq!(font.code('ł'), None);
        }
    }
}
