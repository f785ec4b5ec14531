//! Aligned columns for people.

use clap::builder::styling::Style;
use unicode_width::UnicodeWidthStr;

use super::output::{BOLD, Stream, one_line};

/// A cell wider than this sticks out, so that it does not push every other row's columns away.
const WIDEST_COLUMN: usize = 64;
const GAP: usize = 2;

/// Rows of styled cells. Any text is safe in one.
#[derive(Debug, Default)]
pub(crate) struct Table {
    rows: Vec<Vec<(Style, String)>>,
}

impl Table {
    pub(crate) fn with_header(titles: &[&str]) -> Table {
        let mut table = Table::default();
        table.push(titles.iter().map(|title| (BOLD, title)));
        table
    }

    pub(crate) fn push(&mut self, cells: impl IntoIterator<Item = (Style, impl AsRef<str>)>) {
        self.rows.push(cells.into_iter().map(|(style, text)| (style, one_line(text.as_ref()).into_owned())).collect());
    }

    /// The lines, each with its line feed.
    pub(crate) fn render(&self, stream: Stream) -> String {
        let columns = self.rows.iter().map(Vec::len).max().unwrap_or(0);
        let widths: Vec<usize> = (0..columns).map(|column| self.width_of(column)).collect();
        let mut text = String::new();
        for row in &self.rows {
            let (mut reached, mut start) = (0, 0);
            for ((style, cell), width) in row.iter().zip(&widths) {
                if !cell.is_empty() {
                    let padding = usize::saturating_sub(start, reached).max(if reached == 0 { 0 } else { GAP });
                    text.extend(std::iter::repeat_n(' ', padding));
                    text += &stream.paint(*style, cell);
                    reached += padding + cell.width();
                }
                start += if *width == 0 { 0 } else { width + GAP };
            }
            text.push('\n');
        }
        text
    }

    fn width_of(&self, column: usize) -> usize {
        let widths = self.rows.iter().filter_map(|row| row.get(column)).map(|(_, cell)| cell.width());
        widths.max().unwrap_or(0).min(WIDEST_COLUMN)
    }
}
