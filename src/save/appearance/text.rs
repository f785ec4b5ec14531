//! Setting text in a widget: on one line, wrapped, or a letter to each comb cell.

use super::canvas::{Area, Canvas};
use super::fonts::Glyph;

/// The part of a line's size that lies below the baseline, as in Acrobat's own appearances.
const DESCENT: f32 = 0.22;
/// How far an accent or a comma below may reach beyond a line's size.
const ACCENT_ROOM: f32 = 0.15;
pub(super) const LINE_SPACING: f32 = 1.15;
const SMALLEST_SIZE: f32 = 4.0;
/// Where an automatic size starts for several lines.
pub(super) const USUAL_SIZE: f32 = 12.0;

/// Where text stands along one axis, which starts at the left or the top.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(in crate::save) enum Align {
    #[default]
    Start,
    Middle,
    End,
}

impl Align {
    fn share(self, slack: f32) -> f32 {
        match self {
            Align::Start => 0.0,
            Align::Middle => slack.max(0.0) / 2.0,
            Align::End => slack.max(0.0),
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Flow {
    OneLine,
    Wrapped,
    Comb(usize),
}

pub(super) struct Setting {
    pub(super) area: Area,
    pub(super) flow: Flow,
    /// In points. Zero asks for the largest that fits.
    pub(super) size: f32,
    /// From baseline to baseline at `size`, in points.
    pub(super) line_height: Option<f32>,
    pub(super) across: Align,
    pub(super) down: Align,
}

impl Setting {
    /// Draws `paragraphs`, smaller than asked if they would be cut off. False if they are even so.
    pub(super) fn draw(&self, canvas: &mut Canvas, paragraphs: &[Vec<Glyph>]) -> bool {
        let mut size = match self.flow {
            _ if self.size > 0.0 => self.size,
            Flow::Wrapped => USUAL_SIZE.min(self.area.height),
            _ => self.area.height / LINE_SPACING,
        }
        .clamp(1.0, 1000.0);
        let mut lines = self.lines(paragraphs, size);
        while size > SMALLEST_SIZE && !self.fits(&lines, size) {
            size = (size * 0.95).max(SMALLEST_SIZE);
            lines = self.lines(paragraphs, size);
        }
        let slack = self.area.height - self.height(lines.len(), size);
        let has_accents = paragraphs.iter().flatten().any(|glyph| !glyph.letter.is_ascii());
        let room = if has_accents { ACCENT_ROOM * size } else { 0.0 };
        let gap = match slack - 2.0 * room {
            spare if spare >= 0.0 => self.down.share(slack).max(room).min(room + spare),
            _ if slack < 0.0 && lines.len() > 1 => 0.0,
            // Centred, so that neither end of the letters is lost.
            _ => slack / 2.0,
        };
        let mut baseline = self.area.top() - gap - size * (1.0 - DESCENT);
        for line in &lines {
            self.draw_line(canvas, line, size, baseline);
            baseline -= self.spacing(size);
        }
        self.fits(&lines, size)
    }

    fn draw_line(&self, canvas: &mut Canvas, line: &[Glyph], size: f32, baseline: f32) {
        let Flow::Comb(cells) = self.flow else {
            let x = self.area.x + self.across.share(self.area.width - width(line) * size);
            return show(canvas, line, size, [x, baseline]);
        };
        let first = self.across.share(cells as f32 - line.len() as f32).floor();
        for (index, glyph) in line.iter().enumerate() {
            let middle = self.area.x + (first + index as f32 + 0.5) * self.area.width / cells as f32;
            show(canvas, &[*glyph], size, [middle - glyph.width * size / 2.0, baseline]);
        }
    }

    fn lines<'a>(&self, paragraphs: &'a [Vec<Glyph>], size: f32) -> Vec<&'a [Glyph]> {
        let room = if self.flow == Flow::Wrapped { self.area.width / size } else { f32::INFINITY };
        paragraphs.iter().flat_map(|paragraph| wrap(paragraph, room)).collect()
    }

    fn fits(&self, lines: &[&[Glyph]], size: f32) -> bool {
        let is_narrow = |line: &&[Glyph]| match self.flow {
            Flow::Comb(cells) => {
                self.size > 0.0 || line.iter().all(|glyph| glyph.width * size * cells as f32 <= self.area.width)
            }
            _ => width(line) * size <= self.area.width + 0.01,
        };
        (lines.len() < 2 || self.height(lines.len(), size) <= self.area.height + 0.5) && lines.iter().all(is_narrow)
    }

    fn height(&self, lines: usize, size: f32) -> f32 {
        size + lines.saturating_sub(1) as f32 * self.spacing(size)
    }

    fn spacing(&self, size: f32) -> f32 {
        size * self.line_height.filter(|_| self.size > 0.0).map_or(LINE_SPACING, |height| height / self.size)
    }
}

fn show(canvas: &mut Canvas, glyphs: &[Glyph], size: f32, start: [f32; 2]) {
    canvas.op(&[], "BT");
    canvas.op(&start, "Td");
    for run in glyphs.chunk_by(|before, glyph| before.font == glyph.font) {
        canvas.font(run[0].font, size);
        canvas.show(run.iter().flat_map(|glyph| glyph.code.bytes()));
    }
    canvas.op(&[], "ET");
}

fn width(glyphs: &[Glyph]) -> f32 {
    glyphs.iter().map(|glyph| glyph.width).sum()
}

/// Cuts a paragraph into lines of at most `room` ems: at a space or after a hyphen, or else inside a word.
fn wrap(mut rest: &[Glyph], room: f32) -> Vec<&[Glyph]> {
    let mut lines = Vec::new();
    loop {
        let mut used = 0.0;
        let overflows = |glyph: &Glyph| {
            used += glyph.width;
            used > room
        };
        let Some(end) = rest.iter().position(overflows).map(|end| end.max(1)).filter(|&end| end < rest.len()) else {
            lines.push(rest);
            return lines;
        };
        let end = (1..=end).rev().find(|&at| rest[at].letter == ' ' || rest[at - 1].letter == '-').unwrap_or(end);
        lines.push(&rest[..end]);
        rest = &rest[end + rest[end..].iter().take_while(|glyph| glyph.letter == ' ').count()..];
        if rest.is_empty() {
            return lines;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::fonts::Code;
    use super::*;

    fn glyphs(text: &str) -> Vec<Glyph> {
        text.chars()
            .map(|letter| Glyph { letter, font: (1, 0), code: Code::Simple(letter as u8), width: 0.5 })
            .collect()
    }

    /// The operands of each `Td`, then of each `Tf`, and whether the text fitted a box of 100 by 20.
    fn set(text: &str, flow: Flow, size: f32, across: Align) -> (String, bool) {
        let area = Area::between([0.0, 0.0, 100.0, 20.0]);
        let mut canvas = Canvas::default();
        let fits = Setting { area, flow, size, line_height: None, across, down: Align::End }
            .draw(&mut canvas, &[glyphs(text)]);
        let content = String::from_utf8(canvas.into_content()).unwrap();
        let operands = content.lines().filter_map(|line| line.strip_suffix(" Td").or(line.strip_suffix(" Tf")));
        (operands.collect::<Vec<_>>().join(", "), fits)
    }

    #[test]
    fn lines_break_at_spaces_and_hyphens_and_else_anywhere() {
        let text = glyphs("one two well-kept abcdefghij");
        let lines: Vec<String> =
            wrap(&text, 3.5).iter().map(|line| line.iter().map(|glyph| glyph.letter).collect()).collect();
        assert_eq!(lines, ["one two", "well-", "kept", "abcdefg", "hij"]);
    }

    #[test]
    fn text_is_aligned_and_combed() {
        assert_eq!(set("abcd", Flow::OneLine, 10.0, Align::End).0, "80 2.2, /F1 10");
        assert_eq!(set("abcd", Flow::OneLine, 10.0, Align::Middle).0, "40 2.2, /F1 10");
        assert_eq!(set("ab", Flow::Comb(4), 10.0, Align::End).0, "60 2.2, /F1 10, 85 2.2, /F1 10");
    }

    #[test]
    fn a_mark_below_a_letter_is_not_cut_off() {
        assert_eq!(set("Ș", Flow::OneLine, 10.0, Align::Start).0, "0 3.7, /F1 10");
    }

    #[test]
    fn text_shrinks_to_fit_but_stays_legible() {
        assert!(set("ab", Flow::OneLine, 0.0, Align::Start).0.ends_with("/F1 17.3913"));
        let (shrunk, fits) = set(&"a".repeat(21), Flow::OneLine, 10.0, Align::Start);
        assert!(fits && shrunk.ends_with("/F1 9.5"));
        assert_eq!(set(&"a".repeat(99), Flow::OneLine, 10.0, Align::Start), ("0 0.88, /F1 4".into(), false));
    }
}
