//! How large an ods file is once its repeated rows and cells are spelt out, as its reader does before we see any.

use crate::error::Result;
use crate::limits::{Limits, exceeded};
use crate::xml::{Scanner, Token, TokenKind};

#[derive(Default)]
struct Extent {
    /// The cells of the sheets that have ended.
    cells: usize,
    bytes: usize,
    rows: usize,
    columns: usize,
    /// How far the values of this sheet reach.
    height: usize,
    width: usize,
    row_repeats: usize,
    /// How many copies there are of the present cell.
    copies: usize,
}

pub(super) fn check(content: &str, limits: &Limits) -> Result<()> {
    let mut extent = Extent::default();
    for token in Scanner::new(content) {
        extent.take_in(&token);
        if extent.area() > limits.xml_nodes {
            return Err(exceeded("xml-nodes", limits.xml_nodes, "the tables have too many cells"));
        } else if extent.bytes > limits.packet_bytes {
            return Err(exceeded("packet-bytes", limits.packet_bytes, "the tables hold too much text"));
        }
    }
    Ok(())
}

fn count(tag: &Token<'_>, attribute: &str) -> usize {
    tag.attributes().find(|(name, _)| *name == attribute).and_then(|(_, count)| count.parse().ok()).unwrap_or(1)
}

impl Extent {
    fn area(&self) -> usize {
        self.cells.saturating_add(self.height.saturating_mul(self.width))
    }

    fn take_in(&mut self, token: &Token<'_>) {
        let mut bytes = token.text.len();
        match (token.kind, token.name()) {
            (TokenKind::Start, "table:table") => {
                *self = Extent { cells: self.area(), bytes: self.bytes, ..Extent::default() };
            }
            (TokenKind::Start | TokenKind::Empty, "table:table-row") => {
                self.row_repeats = count(token, "table:number-rows-repeated").max(1);
                (self.rows, self.columns, self.copies) = (self.rows.saturating_add(self.row_repeats), 0, 0);
            }
            (TokenKind::Start | TokenKind::Empty, "table:table-cell" | "table:covered-table-cell") => {
                let repeats = count(token, "table:number-columns-repeated");
                (self.columns, self.copies) = (self.columns.saturating_add(repeats), 0);
                let values =
                    token.attributes().filter(|(name, _)| name.starts_with("office:") || *name == "table:formula");
                if let Some(length) = values.map(|(_, value)| value.len()).max() {
                    (self.height, self.width) = (self.rows, self.width.max(self.columns));
                    (self.copies, bytes) = (repeats.saturating_mul(self.row_repeats), length);
                }
            }
            (TokenKind::Start | TokenKind::Empty, "text:s") => bytes = count(token, "text:c"),
            (TokenKind::Start | TokenKind::Empty | TokenKind::End, _) => bytes = 0,
            _ => {}
        }
        self.bytes = self.bytes.saturating_add(bytes.saturating_mul(self.copies));
    }
}
