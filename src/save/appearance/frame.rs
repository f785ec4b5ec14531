//! A widget's box: its size, background and border.

use lopdf::{Dictionary, Stream};

use super::canvas::{Area, Canvas, Insets};
use crate::package::pdf::Objects;

pub(super) struct Frame {
    /// The whole widget, upright, with its corner at the origin.
    bounds: Area,
    quarter_turns: i64,
    background: Vec<f32>,
    border_color: Vec<f32>,
    border_width: f32,
    /// The first letter of solid, dashed, bevelled, inset or underline.
    border_style: u8,
}

impl Frame {
    pub(super) fn of(objects: &Objects, widget: &Dictionary) -> Option<Frame> {
        let (look, border) = (objects.dictionary(widget, b"MK"), objects.dictionary(widget, b"BS"));
        let color = |key| look.map(|look| objects.numbers(look, key)).unwrap_or_default();
        let quarter_turns = (look.and_then(|look| objects.integer(look, b"R")).unwrap_or(0) / 90).rem_euclid(4);
        let Area { width, height, .. } = Area::between(objects.numbers(widget, b"Rect").try_into().ok()?);
        let (width, height) = if quarter_turns % 2 == 1 { (height, width) } else { (width, height) };
        let (border_color, width_given) =
            (color(b"BC"), border.and_then(|border| objects.entry(border, b"W")?.as_float().ok()));
        Some(Frame {
            bounds: Area { x: 0.0, y: 0.0, width, height },
            quarter_turns,
            background: color(b"BG"),
            border_width: if border_color.is_empty() { 0.0 } else { width_given.unwrap_or(1.0) },
            border_color,
            border_style: border.and_then(|border| objects.name(border, b"S")?.first().copied()).unwrap_or(b'S'),
        })
    }

    /// What the border leaves for the value.
    pub(super) fn inside(&self) -> Area {
        self.bounds.inset(match self.border_style {
            b'U' => Insets { bottom: self.border_width, ..Insets::default() },
            b'B' | b'I' => Insets::all(2.0 * self.border_width),
            _ => Insets::all(self.border_width),
        })
    }

    /// A canvas with the background, the border and the walls between comb `cells` drawn on it.
    pub(super) fn canvas(&self, cells: Option<usize>) -> Canvas {
        let mut canvas = Canvas::default();
        canvas.op(&[], "q");
        if canvas.color(&self.background) {
            canvas.rectangle(self.bounds, "f");
        }
        if self.border_width > 0.0 && canvas.color(&self.border_color) {
            self.draw_border(&mut canvas, cells.unwrap_or(1));
        }
        canvas.op(&[], "Q");
        canvas
    }

    pub(super) fn finish(&self, canvas: Canvas) -> Stream {
        canvas.into_form(self.bounds, self.quarter_turns)
    }

    fn draw_border(&self, canvas: &mut Canvas, cells: usize) {
        let line = self.bounds.inset(Insets::all(self.border_width / 2.0));
        canvas.op(&[self.border_width], "w");
        match self.border_style {
            b'U' => return canvas.path(&[[0.0, line.y], [self.bounds.width, line.y]], "S"),
            b'D' => canvas.op(&[], "[3] 0 d"),
            _ => {}
        }
        canvas.rectangle(line, "S");
        for wall in 1..cells {
            let x = self.bounds.width * wall as f32 / cells as f32;
            canvas.path(&[[x, line.y], [x, line.top()]], "S");
        }
        let (upper_left, lower_right) = match self.border_style {
            b'B' => (1.0, 0.5),
            b'I' => (0.5, 0.75),
            _ => return,
        };
        let bevel = self.bounds.inset(Insets::all(1.5 * self.border_width));
        for (gray, corner) in [(upper_left, [bevel.x, bevel.top()]), (lower_right, [bevel.right(), bevel.y])] {
            canvas.color(&[gray]);
            canvas.path(&[[bevel.x, bevel.y], corner, [bevel.right(), bevel.top()]], "S");
        }
    }
}
