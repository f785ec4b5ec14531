//! Finding a font for each letter: the field's own where it will do, else an installed one.

use std::sync::LazyLock;

use fontdb::{Database, FaceInfo};
use lopdf::ObjectId;
use rustc_hash::{FxHashMap, FxHashSet};
use ttf_parser::Face;

use super::simple_font::{Family, Look, SimpleFont};
use super::subset::{Subset, glyph_of};
use crate::error::Result;
use crate::package::pdf::Update;

/// Read only once some text needs it.
static INSTALLED: LazyLock<Database> = LazyLock::new(|| {
    let mut fonts = Database::new();
    fonts.load_system_fonts();
    fonts
});

/// Families that are common and cover much, the best match for forms first.
const PREFERRED: [&str; 7] = ["Liberation", "Arial", "Times New Roman", "Courier New", "DejaVu S", "Noto S", "Free"];
/// Each search for a letter that no font has reads every font, so only so many are made.
const MOST_FAILED_SEARCHES: usize = 32;

#[derive(Debug, Clone, Copy)]
pub(super) struct Glyph {
    pub(super) letter: char,
    pub(super) font: ObjectId,
    pub(super) code: Code,
    /// In ems.
    pub(super) width: f32,
}

#[derive(Debug, Clone, Copy)]
pub(super) enum Code {
    Simple(u8),
    Subset(u16),
}

impl Code {
    pub(super) fn bytes(self) -> impl Iterator<Item = u8> {
        let (bytes, length) = match self {
            Code::Simple(code) => ([code, 0], 1),
            Code::Subset(code) => (code.to_be_bytes(), 2),
        };
        bytes.into_iter().take(length)
    }
}

/// The fonts of one update, by the name that fields ask for.
#[derive(Default)]
pub(super) struct Fonts(FxHashMap<Vec<u8>, Typeface>);

impl Fonts {
    pub(super) fn named(&mut self, update: &mut Update, name: &[u8]) -> &mut Typeface {
        self.0.entry(name.to_vec()).or_insert_with(|| Typeface::new(update, name))
    }

    pub(super) fn embed(self, update: &mut Update) -> Result<()> {
        let mut subsets: Vec<Subset> = self.0.into_values().flat_map(|typeface| typeface.subsets).collect();
        subsets.sort_by_key(|subset| subset.id);
        subsets.into_iter().try_for_each(|subset| subset.embed(update))
    }
}

/// A font of the form, with those that stand in for it.
pub(super) struct Typeface {
    look: Look,
    simple: SimpleFont,
    /// The font's file in the PDF, which may have letters that its encoding cannot reach.
    own_file: Option<ObjectId>,
    subsets: Vec<Subset>,
    absent: FxHashSet<char>,
}

impl Typeface {
    fn new(update: &mut Update, name: &[u8]) -> Typeface {
        let objects = update.pdf().objects();
        let resources = update.pdf().acro_form().and_then(|form| objects.dictionary(form, b"DR"));
        let entry = resources.and_then(|resources| objects.dictionary(resources, b"Font")?.get(name).ok());
        let font = entry.and_then(|font| objects.resolve(font)?.as_dict().ok());
        let look =
            Look::of(&String::from_utf8_lossy(font.and_then(|font| objects.name(font, b"BaseFont")).unwrap_or(name)));
        let own = entry.and_then(|font| SimpleFont::own(objects, font, look));
        let descriptor = font.and_then(|font| objects.dictionary(font, b"FontDescriptor"));
        Typeface {
            look,
            simple: own.unwrap_or_else(|| SimpleFont::standard(update, look)),
            own_file: descriptor.and_then(|descriptor| descriptor.get(b"FontFile2").ok()?.as_reference().ok()),
            subsets: Vec::new(),
            absent: FxHashSet::default(),
        }
    }

    /// The glyphs of one line. A letter that no font has is added to `missing` and drawn as a question mark.
    pub(super) fn glyphs(&mut self, update: &mut Update, line: &str, missing: &mut Vec<char>) -> Vec<Glyph> {
        let foreign: Vec<char> = line.chars().filter(|&letter| self.simple.code(letter).is_none()).collect();
        for &letter in &foreign {
            if self.subset_glyph(letter).is_none() && !self.find_font(update, letter) && !missing.contains(&letter) {
                missing.push(letter);
            }
        }
        // A word in two fonts looks broken, so a stand-in draws all that it can.
        let glyph = |letter| {
            let stand_in = if foreign.is_empty() { None } else { self.subset_glyph(letter) };
            stand_in.or_else(|| self.simple_glyph(letter)).or_else(|| self.simple_glyph('?'))
        };
        line.chars().filter_map(glyph).collect()
    }

    fn simple_glyph(&self, letter: char) -> Option<Glyph> {
        let (code, width) = self.simple.code(letter)?;
        Some(Glyph { letter, font: self.simple.id, code: Code::Simple(code), width })
    }

    fn subset_glyph(&mut self, letter: char) -> Option<Glyph> {
        self.subsets.iter_mut().find_map(|subset| {
            let (code, width) = subset.code(letter)?;
            Some(Glyph { letter, font: subset.id, code: Code::Subset(code), width })
        })
    }

    /// Adds a stand-in that has `letter`, if there is one.
    fn find_font(&mut self, update: &mut Update, letter: char) -> bool {
        if self.absent.contains(&letter) || self.absent.len() >= MOST_FAILED_SEARCHES {
            return false;
        }
        let has_letter =
            |file: &[u8], index| Face::parse(file, index).is_ok_and(|face| glyph_of(&face, letter).is_some());
        let objects = update.pdf().objects();
        let own = self.own_file.and_then(|id| objects.inflate(objects.get(id)?.as_stream().ok()?).ok());
        let own = own.filter(|file| has_letter(file, 0)).and_then(|file| Subset::new(update, file, 0));
        let found = own.or_else(|| {
            let mut faces: Vec<&FaceInfo> = INSTALLED.faces().collect();
            faces.sort_by_cached_key(|face| (distance(self.look, face), face.post_script_name.as_str()));
            let mut take =
                |file: &[u8], index| has_letter(file, index).then(|| Subset::new(update, file.to_vec(), index))?;
            faces.into_iter().find_map(|face| INSTALLED.with_face_data(face.id, &mut take)?)
        });
        let is_found = found.is_some();
        self.subsets.extend(found);
        if !is_found {
            self.absent.insert(letter);
        }
        is_found
    }
}

/// Orders installed fonts, the closest to `look` first.
fn distance(look: Look, face: &FaceInfo) -> impl Ord + use<> {
    let name = face.families.first().map_or("", |(name, _)| name);
    let rank = PREFERRED.iter().position(|family| name.starts_with(family));
    let family = if face.monospaced { Family::Mono } else { Look::of(name).family };
    (
        rank.is_none(),
        family != look.family,
        (face.style != fontdb::Style::Normal) != look.is_italic,
        face.weight.0.abs_diff(if look.is_bold { 700 } else { 400 }),
        face.stretch != fontdb::Stretch::Normal,
        rank,
    )
}
