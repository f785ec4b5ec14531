//! A content stream in the making.

use std::fmt::Write;

use lopdf::{Dictionary, ObjectId, Stream, dictionary};

use crate::package::pdf;

/// A rectangle in points, from its lower left corner.
#[derive(Debug, Clone, Copy)]
pub(in crate::save) struct Area {
    pub(in crate::save) x: f32,
    pub(in crate::save) y: f32,
    pub(in crate::save) width: f32,
    pub(in crate::save) height: f32,
}

/// Distances from the sides of an [`Area`].
#[derive(Debug, Clone, Copy, Default)]
pub(in crate::save) struct Insets {
    pub(in crate::save) left: f32,
    pub(in crate::save) right: f32,
    pub(in crate::save) top: f32,
    pub(in crate::save) bottom: f32,
}

impl Insets {
    pub(super) fn all(inset: f32) -> Self {
        Insets { left: inset, right: inset, top: inset, bottom: inset }
    }
}

impl Area {
    /// The area between two opposite corners, as PDF writes a rectangle.
    pub(in crate::save) fn between([x1, y1, x2, y2]: [f32; 4]) -> Self {
        Area { x: x1.min(x2), y: y1.min(y2), width: (x2 - x1).abs(), height: (y2 - y1).abs() }
    }

    pub(super) fn inset(self, by: Insets) -> Self {
        let (width, height) = (self.width - by.left - by.right, self.height - by.top - by.bottom);
        Area { x: self.x + by.left, y: self.y + by.bottom, width: width.max(0.0), height: height.max(0.0) }
    }

    pub(super) fn top(self) -> f32 {
        self.y + self.height
    }

    pub(super) fn right(self) -> f32 {
        self.x + self.width
    }
}

#[derive(Default)]
pub(in crate::save) struct Canvas {
    content: String,
    fonts: Dictionary,
}

impl Canvas {
    /// Writes one operator after its operands.
    pub(in crate::save) fn op(&mut self, operands: &[f32], operator: &str) {
        for operand in operands {
            // PDF has no way to write what is not finite.
            let rounded = (f64::from(*operand) * 1e4).round() / 1e4;
            let _ = write!(self.content, "{} ", if rounded.abs() < 1e9 { rounded + 0.0 } else { 0.0 });
        }
        self.content.extend([operator, "\n"]);
    }

    pub(super) fn rectangle(&mut self, area: Area, paint: &str) {
        self.op(&[area.x, area.y, area.width, area.height], "re");
        self.op(&[], paint);
    }

    pub(super) fn path(&mut self, points: &[[f32; 2]], paint: &str) {
        for (index, point) in points.iter().enumerate() {
            self.op(point, if index == 0 { "m" } else { "l" });
        }
        self.op(&[], paint);
    }

    /// Sets the colour for fills and lines. False if `components` is no gray, RGB or CMYK colour.
    pub(super) fn color(&mut self, components: &[f32]) -> bool {
        let (fill, stroke) = match components.len() {
            1 => ("g", "G"),
            3 => ("rg", "RG"),
            4 => ("k", "K"),
            _ => return false,
        };
        self.op(components, fill);
        self.op(components, stroke);
        true
    }

    pub(super) fn font(&mut self, font: ObjectId, size: f32) {
        let name = format!("F{}", font.0);
        self.content.extend(["/", &name, " "]);
        self.op(&[size], "Tf");
        self.fonts.set(name, font);
    }

    /// Shows a string of character codes.
    pub(super) fn show(&mut self, codes: impl Iterator<Item = u8>) {
        self.content.push('(');
        for code in codes {
            match code {
                b'(' | b')' | b'\\' => self.content.extend(['\\', code.into()]),
                b' '..=b'~' => self.content.push(code.into()),
                _ => drop(write!(self.content, "\\{code:03o}")),
            }
        }
        self.content.push_str(") Tj\n");
    }

    pub(in crate::save) fn into_content(self) -> Vec<u8> {
        self.content.into_bytes()
    }

    /// A form XObject of this size, turned left by `quarter_turns`.
    pub(super) fn into_form(self, size: Area, quarter_turns: i64) -> Stream {
        let mut header = dictionary! {
            "Type" => "XObject", "Subtype" => "Form",
            "BBox" => [0.0, 0.0, size.width, size.height].map(Into::into).to_vec(),
            "Resources" => dictionary! { "Font" => self.fonts },
        };
        if let Some([cos, sin]) = [[0, 1], [-1, 0], [0, -1]].get((quarter_turns as usize).wrapping_sub(1)) {
            header.set("Matrix", [*cos, *sin, -sin, *cos, 0, 0].map(Into::into).to_vec());
        }
        pdf::stream(header, self.content.into_bytes())
    }
}
