//! Appearances: the pictures of their values that widgets carry for viewers that know no XFA.

mod barcode;
mod canvas;
mod fonts;
mod frame;
mod simple_font;
mod subset;
mod text;

use icu::normalizer::ComposingNormalizerBorrowed;
use icu::properties::CodePointSetData;
use icu::properties::props::DefaultIgnorableCodePoint;
use lopdf::content::Content;
use lopdf::{Dictionary, Object, Stream};

pub(super) use barcode::Barcode;
pub(super) use canvas::{Area, Canvas, Insets};
pub(super) use text::Align;

use crate::error::Result;
use crate::package::pdf::{Pdf, Update};
use fonts::{Fonts, Glyph};
use frame::Frame;
use text::{Flow, LINE_SPACING, Setting, USUAL_SIZE};

const MULTILINE_FLAG: i64 = 1 << 12;
const COMB_FLAG: i64 = 1 << 24;
const MOST_CELLS: usize = 1000;
/// No widget shows more, however small the text.
const MOST_LETTERS: usize = 100_000;
/// Acrobat's colour for a list's chosen items.
const HIGHLIGHT: [f32; 3] = [0.6, 0.757, 0.855];

/// What the template says about a field's text and the widget does not. Lengths are in points.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Paragraph {
    pub(super) margins: Insets,
    pub(super) down: Align,
    pub(super) line_height: Option<f32>,
}

/// What a widget is to show.
pub(super) enum Picture<'a> {
    Text(&'a str, Paragraph),
    /// Each item's label, and whether it is chosen.
    List(&'a [(&'a str, bool)]),
    Barcode(&'a str, &'a Barcode),
    /// A check box or radio button, on or off.
    Mark(bool),
}

/// Draws the appearances of one update, which share their fonts.
#[derive(Default)]
pub(super) struct Painter {
    fonts: Fonts,
}

impl Painter {
    /// The appearance, or `None` for a widget with no place on the page. Adds to `faults` what it could not show.
    pub(super) fn paint(
        &mut self,
        update: &mut Update,
        widget: &Dictionary,
        picture: &Picture,
        faults: &mut Vec<String>,
    ) -> Option<Stream> {
        let frame = Frame::of(update.pdf().objects(), widget)?;
        let style = Style::of(update.pdf(), widget);
        let mut canvas = frame.canvas(if let Flow::Comb(cells) = style.flow { Some(cells) } else { None });
        let area = frame.inside();
        canvas.op(&[], "/Tx BMC q");
        canvas.rectangle(area, "W n");
        canvas.color(&style.color);
        let mut brush = Brush { fonts: &mut self.fonts, update, canvas, style, faults };
        match *picture {
            Picture::Text("", _) | Picture::Barcode("", _) | Picture::Mark(false) => {}
            Picture::Text(text, paragraph) => brush.text(area, text, paragraph),
            Picture::List(items) => brush.list(area, items),
            Picture::Barcode(value, barcode) => brush.barcode(area, value, barcode),
            Picture::Mark(true) => brush.cross(area),
        }
        brush.canvas.op(&[], "Q EMC");
        Some(frame.finish(brush.canvas))
    }

    /// Embeds the fonts that the appearances came to need.
    pub(super) fn finish(self, update: &mut Update) -> Result<()> {
        self.fonts.embed(update)
    }
}

/// What a widget says about its text.
struct Style {
    font: Vec<u8>,
    size: f32,
    color: Vec<f32>,
    across: Align,
    flow: Flow,
}

impl Style {
    fn of(pdf: &Pdf, widget: &Dictionary) -> Style {
        let objects = pdf.objects();
        let entry = |key: &[u8]| objects.inherited(widget, key).or_else(|| objects.entry(pdf.acro_form()?, key));
        let integer = |key| entry(key).and_then(|number| number.as_i64().ok()).unwrap_or(0);
        let flow = match (integer(b"Ff"), usize::try_from(integer(b"MaxLen"))) {
            (flags, _) if flags & MULTILINE_FLAG != 0 => Flow::Wrapped,
            (flags, Ok(cells @ 1..=MOST_CELLS)) if flags & COMB_FLAG != 0 => Flow::Comb(cells),
            _ => Flow::OneLine,
        };
        let across = match integer(b"Q") {
            1 => Align::Middle,
            2 => Align::End,
            _ => Align::Start,
        };
        let mut style = Style { font: b"Helv".to_vec(), size: 0.0, color: vec![0.0], across, flow };
        let default_appearance = entry(b"DA").and_then(|text| Content::decode(text.as_str().ok()?).ok());
        for step in default_appearance.map(|content| content.operations).unwrap_or_default() {
            match (step.operator.as_str(), &step.operands[..]) {
                ("Tf", [Object::Name(font), size]) => {
                    (style.font, style.size) = (font.clone(), size.as_float().unwrap_or(0.0))
                }
                ("g" | "rg" | "k", components) => style.color = components.iter().flat_map(Object::as_float).collect(),
                _ => {}
            }
        }
        style
    }
}

/// One appearance while it is drawn.
struct Brush<'a, 'p> {
    fonts: &'a mut Fonts,
    update: &'a mut Update<'p>,
    canvas: Canvas,
    style: Style,
    faults: &'a mut Vec<String>,
}

impl Brush<'_, '_> {
    fn text(&mut self, area: Area, text: &str, paragraph: Paragraph) {
        let Paragraph { mut margins, down, line_height } = paragraph;
        let paragraphs = self.glyphs(text);
        let flow = match self.style.flow {
            Flow::Comb(cells) if paragraphs.iter().any(|line| line.len() > cells) => Flow::OneLine,
            flow => flow,
        };
        // Comb cells are printed on the page, and span the whole widget. Other text keeps clear of a border.
        let clearance = if area.x > 0.0 { 1.0 } else { 0.0 };
        (margins.left, margins.right) = match flow {
            Flow::Comb(_) => (-area.x, -area.x),
            _ => (margins.left.max(clearance), margins.right.max(clearance)),
        };
        let setting = Setting {
            area: area.inset(margins),
            flow,
            size: self.style.size,
            line_height,
            across: self.style.across,
            down,
        };
        if !setting.draw(&mut self.canvas, &paragraphs) {
            self.faults.push("the value is too long for its box, so the page shows only part of it".into());
        }
    }

    /// Scrolls so that the first chosen item shows.
    fn list(&mut self, area: Area, items: &[(&str, bool)]) {
        let size = if self.style.size > 0.0 { self.style.size } else { USUAL_SIZE };
        let height = size * LINE_SPACING;
        let shown = ((area.height / height) as usize).max(1);
        let first = items.iter().position(|(_, is_chosen)| *is_chosen).unwrap_or(0).saturating_sub(shown - 1);
        for (index, &(label, is_chosen)) in items.iter().skip(first).take(shown.saturating_add(1)).enumerate() {
            let row = Area { y: area.top() - (index + 1) as f32 * height, height, ..area };
            if is_chosen {
                self.canvas.color(&HIGHLIGHT);
                self.canvas.rectangle(row, "f");
                self.canvas.color(&self.style.color);
            }
            self.line(row.inset(Insets { left: 2.0, ..Insets::default() }), label, size, self.style.across);
        }
    }

    fn barcode(&mut self, area: Area, value: &str, barcode: &Barcode) {
        let size = if self.style.size > 0.0 { self.style.size } else { USUAL_SIZE }.min(area.height / 3.0);
        let strip = Area { height: size * LINE_SPACING, ..area };
        let (insets, caption) = match barcode.text_location.as_str() {
            location if location == "none" || !barcode.is_linear() => (Insets::default(), None),
            "above" | "aboveEmbedded" => (
                Insets { top: strip.height, ..Insets::default() },
                Some(Area { y: area.top() - strip.height, ..strip }),
            ),
            _ => (Insets { bottom: strip.height, ..Insets::default() }, Some(strip)),
        };
        match (barcode.draw(&mut self.canvas, area.inset(insets), value), caption) {
            (Err(cause), _) => self.faults.push(format!("the barcode is left blank on the page: {cause}")),
            (Ok(()), Some(caption)) => self.line(caption, value, size, Align::Middle),
            (Ok(()), None) => {}
        }
    }

    fn cross(&mut self, area: Area) {
        let mark = area.inset(Insets::all(area.width.min(area.height) / 5.0));
        self.canvas.path(&[[mark.x, mark.y], [mark.right(), mark.top()]], "S");
        self.canvas.path(&[[mark.x, mark.top()], [mark.right(), mark.y]], "S");
    }

    fn line(&mut self, area: Area, text: &str, size: f32, across: Align) {
        let glyphs = self.glyphs(text);
        Setting { area, flow: Flow::OneLine, size, line_height: None, across, down: Align::Middle }
            .draw(&mut self.canvas, &glyphs);
    }

    /// The glyphs of each paragraph. A widget of one line has one.
    fn glyphs(&mut self, text: &str) -> Vec<Vec<Glyph>> {
        let is_ignorable =
            |letter: char| !letter.is_ascii() && CodePointSetData::new::<DefaultIgnorableCodePoint>().contains(letter);
        let text = ComposingNormalizerBorrowed::new_nfc().normalize(text).replace("\r\n", "\n");
        let plain = |letter| match letter {
            '\n' | '\r' | '\u{2028}' | '\u{2029}' if self.style.flow == Flow::Wrapped => '\n',
            '\u{2028}' | '\u{2029}' => ' ',
            _ if letter.is_control() => ' ',
            _ => letter,
        };
        let text: String = text.chars().take(MOST_LETTERS).filter(|&letter| !is_ignorable(letter)).map(plain).collect();
        let (typeface, mut missing) = (self.fonts.named(self.update, &self.style.font), Vec::new());
        let glyphs = text.lines().map(|line| typeface.glyphs(self.update, line, &mut missing)).collect();
        if !missing.is_empty() {
            let letters: String = missing.iter().take(12).collect();
            self.faults
                .push(format!("no installed font has `{letters}`, so the page shows `?` there; the value is kept"));
        } else if text.chars().any(needs_shaping) {
            self.faults.push(
                "the page shows this script letter by letter from the left, not as it is written; the value is kept"
                    .into(),
            );
        }
        glyphs
    }
}

/// Hebrew, Arabic and the scripts of India run from the right, or join and reorder their letters.
fn needs_shaping(letter: char) -> bool {
    matches!(letter, '\u{590}'..='\u{DFF}' | '\u{F00}'..='\u{109F}' | '\u{1780}'..='\u{18AF}' | '\u{FB1D}'..='\u{FDFF}' | '\u{FE70}'..='\u{FEFC}')
}
