//! An OpenType font of which the letters that were used are embedded.

use std::collections::BTreeMap;
use std::fmt::Write;

use lopdf::{Dictionary, Object, ObjectId, dictionary};
use sha1::{Digest, Sha1};
use subsetter::GlyphRemapper;
use ttf_parser::{Face, GlyphId, Permissions};

use crate::error::{Error, Result};
use crate::package::pdf::{self, Update, encode_string};

/// The flag of a font descriptor for a font with letters beyond the standard Latin ones.
const SYMBOLIC: i64 = 4;

pub(super) struct Subset {
    pub(super) id: ObjectId,
    file: Vec<u8>,
    index: u32,
    remapper: GlyphRemapper,
    /// Each letter's code, and its width in ems.
    used: BTreeMap<char, (u16, f32)>,
}

/// The glyph for `letter`, if the font has one and its licence lets it be embedded.
pub(super) fn glyph_of(face: &Face, letter: char) -> Option<GlyphId> {
    let tables = face.tables();
    let is_restricted =
        tables.os2.is_some() && (face.permissions() == Some(Permissions::Restricted) || !face.is_subsetting_allowed());
    let glyph =
        face.glyph_index(letter).filter(|_| !is_restricted && (tables.glyf.is_some() || tables.cff.is_some()))?;
    (letter.is_whitespace() || face.glyph_bounding_box(glyph).is_some()).then_some(glyph)
}

impl Subset {
    /// `None` for a file that cannot be cut down. `index` picks a face of a collection.
    pub(super) fn new(update: &mut Update, file: Vec<u8>, index: u32) -> Option<Subset> {
        let remapper = GlyphRemapper::new();
        subsetter::subset(&file, index, &remapper).ok()?;
        Some(Subset { id: update.add(Object::Null), file, index, remapper, used: BTreeMap::new() })
    }

    /// The letter's code, and its width in ems.
    pub(super) fn code(&mut self, letter: char) -> Option<(u16, f32)> {
        if let Some(&known) = self.used.get(&letter) {
            return Some(known);
        }
        let face = Face::parse(&self.file, self.index).ok()?;
        let glyph = glyph_of(&face, letter)?;
        let width = f32::from(face.glyph_hor_advance(glyph)?) / f32::from(face.units_per_em());
        Some(*self.used.entry(letter).or_insert((self.remapper.remap(glyph.0), width)))
    }

    pub(super) fn embed(self, update: &mut Update) -> Result<()> {
        let failed = |cause: String| Error::malformed(format!("a font cannot be embedded: {cause}"));
        let face = Face::parse(&self.file, self.index).map_err(|cause| failed(cause.to_string()))?;
        let program =
            subsetter::subset(&self.file, self.index, &self.remapper).map_err(|cause| failed(cause.to_string()))?;
        let name = subset_name(&face, &program);
        let (kind, key, header) = match face.tables().glyf {
            Some(_) => ("CIDFontType2", "FontFile2", dictionary! { "Length1" => program.len() as i64 }),
            None => ("CIDFontType0", "FontFile3", dictionary! { "Subtype" => "OpenType" }),
        };
        let mut descriptor = descriptor(&face, &name);
        descriptor.set(key, update.add(pdf::stream(header, program)));
        let widths = self.used.values().flat_map(|&(code, width)| [code.into(), vec![(width * 1000.0).into()].into()]);
        let system = dictionary! { "Registry" => encode_string("Adobe"), "Ordering" => encode_string("Identity"), "Supplement" => 0 };
        let mut glyphs = dictionary! {
            "Type" => "Font", "Subtype" => kind, "BaseFont" => name.as_str(), "CIDSystemInfo" => system,
            "FontDescriptor" => update.add(descriptor), "W" => widths.collect::<Vec<Object>>(),
        };
        if face.tables().glyf.is_some() {
            glyphs.set("CIDToGIDMap", "Identity");
        }
        let font = dictionary! {
            "Type" => "Font", "Subtype" => "Type0", "BaseFont" => name, "Encoding" => "Identity-H",
            "DescendantFonts" => vec![update.add(glyphs).into()],
            "ToUnicode" => update.add(pdf::stream(Dictionary::new(), self.unicode_map().into_bytes())),
        };
        update.replace(self.id, font);
        Ok(())
    }

    /// Lets a viewer copy and search the text.
    fn unicode_map(&self) -> String {
        let mut map = String::from(
            "/CIDInit /ProcSet findresource begin 12 dict begin begincmap\n\
             /CIDSystemInfo << /Registry (Adobe) /Ordering (UCS) /Supplement 0 >> def\n\
             /CMapName /Adobe-Identity-UCS def /CMapType 2 def\n\
             1 begincodespacerange <0000> <FFFF> endcodespacerange\n",
        );
        for (letter, (code, _)) in &self.used {
            let units: String = letter.encode_utf16(&mut [0; 2]).iter().map(|unit| format!("{unit:04X}")).collect();
            let _ = writeln!(map, "1 beginbfchar <{code:04X}> <{units}> endbfchar");
        }
        map + "endcmap CMapName currentdict /CMap defineresource pop end end\n"
    }
}

/// Six capitals tell one subset of a font from another.
fn subset_name(face: &Face, program: &[u8]) -> String {
    let tag: String = Sha1::digest(program).iter().take(6).map(|byte| char::from(b'A' + byte % 26)).collect();
    let names = face.names().into_iter().filter(|name| name.name_id == ttf_parser::name_id::POST_SCRIPT_NAME);
    format!("{tag}+{}", names.filter_map(|name| name.to_string()).next().as_deref().unwrap_or("Font"))
}

fn descriptor(face: &Face, name: &str) -> Dictionary {
    let scaled = |units: i16| Object::from(i64::from(units) * 1000 / i64::from(face.units_per_em()));
    let bounds = face.global_bounding_box();
    dictionary! {
        "Type" => "FontDescriptor", "FontName" => name, "Flags" => SYMBOLIC, "ItalicAngle" => face.italic_angle(),
        "FontBBox" => [bounds.x_min, bounds.y_min, bounds.x_max, bounds.y_max].map(scaled).to_vec(),
        "Ascent" => scaled(face.ascender()), "Descent" => scaled(face.descender()),
        "CapHeight" => scaled(face.capital_height().unwrap_or(face.ascender())), "StemV" => 80,
    }
}
