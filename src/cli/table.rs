//! Aligned columns for people.

use clap::builder::styling::Style;
use unicode_width::UnicodeWidthStr;

use super::output::{BOLD, Stream, one_line};

/// A cell wider than this sticks out, so that it does not push every other row's columns away.
const WIDEST_COLUMN: usize = 64;
/// With less room than this, the last column is left for the terminal to break.
const NARROWEST_WRAP: usize = 24;
const GAP: usize = 2;

/// Rows of styled cells. Any text is safe in one.
#[derive(Debug, Default)]
pub(crate) struct Table {
    rows: Vec<Row>,
}

#[derive(Debug)]
struct Row {
    cells: Vec<(Style, String)>,
    is_aligned: bool,
}

impl Table {
    pub(crate) fn with_header(titles: &[&str]) -> Table {
        let mut table = Table::default();
        table.push(titles.iter().map(|title| (BOLD, title)));
        table
    }

    pub(crate) fn push(&mut self, cells: impl IntoIterator<Item = (Style, impl AsRef<str>)>) {
        self.rows.push(Row::new(cells, true));
    }

    /// A line that stands outside the columns, after a blank one.
    pub(crate) fn heading(&mut self, cells: impl IntoIterator<Item = (Style, impl AsRef<str>)>) {
        self.rows.push(Row::new(cells, false));
    }

    /// The lines, each with its line feed. On a terminal the last column wraps.
    pub(crate) fn render(&self, stream: Stream) -> String {
        let aligned = self.rows.iter().filter(|row| row.is_aligned);
        let mut starts = vec![0];
        for column in 0..aligned.clone().map(|row| row.cells.len()).max().unwrap_or(0).saturating_sub(1) {
            let widths = aligned.clone().filter_map(|row| row.cells.get(column)).map(|(_, cell)| cell.width());
            let width = widths.max().filter(|width| *width > 0).map_or(0, |width| width.min(WIDEST_COLUMN) + GAP);
            starts.push(starts[column] + width);
        }
        let mut text = String::new();
        for row in &self.rows {
            if !row.is_aligned && !text.is_empty() {
                text.push('\n');
            }
            row.write(&mut text, if row.is_aligned { &starts } else { &[] }, stream);
        }
        text
    }
}

impl Row {
    fn new(cells: impl IntoIterator<Item = (Style, impl AsRef<str>)>, is_aligned: bool) -> Row {
        let cells = cells.into_iter().map(|(style, text)| (style, one_line(text.as_ref()).into_owned()));
        Row { cells: cells.collect(), is_aligned }
    }

    fn write(&self, text: &mut String, starts: &[usize], stream: Stream) {
        let mut reached = 0;
        for (column, (style, cell)) in self.cells.iter().enumerate().filter(|(_, (_, cell))| !cell.is_empty()) {
            let start = starts.get(column).copied().unwrap_or(0).max(if reached == 0 { 0 } else { reached + GAP });
            let room = stream.width.filter(|_| column + 1 == starts.len()).map(|width| width.saturating_sub(start));
            let lines = wrapped(cell, room.filter(|room| *room >= NARROWEST_WRAP).unwrap_or(usize::MAX));
            let painted: Vec<_> = lines.iter().map(|line| stream.paint(*style, line)).collect();
            *text += &" ".repeat(start - reached);
            *text += &painted.join(&format!("\n{}", " ".repeat(start)));
            reached = start + cell.width();
        }
        text.push('\n');
    }
}

/// Breaks at spaces. A word wider than `room` has a line to itself.
fn wrapped(text: &str, room: usize) -> Vec<&str> {
    let (mut lines, mut start, mut end, mut width) = (Vec::new(), 0, 0, 0);
    for word in text.split_inclusive(' ') {
        if width > 0 && width + word.trim_end().width() > room {
            lines.push(text[start..end].trim_end());
            (start, width) = (end, 0);
        }
        (end, width) = (end + word.len(), width + word.width());
    }
    lines.push(&text[start..]);
    lines
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_wraps_between_words() {
        assert_eq!(wrapped("one two three unbreakable x", 7), ["one two", "three", "unbreakable", "x"]);
    }
}
