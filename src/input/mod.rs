//! Takes in what callers give: data, names of fields, typed values, rules and tables.
//!
//! `shape` and `naming` know, once for each template, which keys and names fit it. `source` reads a file of data, and
//! `laying` puts it over the saved data. After the merge, `filling` brings each value to its field through `reading`,
//! which understands values as people write them, and `typing` does the same with events. `mirror` is the way back,
//! from a form to JSON. `table` reads rows and columns for `sheets` and `records`.

mod filling;
mod json;
mod laying;
mod mirror;
mod naming;
mod reading;
mod records;
mod rules;
mod shape;
mod sheets;
mod source;
mod submitted;
mod table;
mod toml_file;
mod typing;

use std::borrow::Cow;
use std::sync::{Arc, OnceLock};

pub(crate) use filling::{Unfinished, fill_in};
pub(crate) use laying::{Laid, lay};
pub(crate) use mirror::{Mirror, note_what_xml_loses, to_json};
pub(crate) use naming::{Want, find, find_or_add};
pub(crate) use reading::{is_closed_list, may_change, options_of};
pub(crate) use records::{Raw, Stream};
pub(crate) use rules::RuleBook;
pub(crate) use shape::Slot;
pub(crate) use sheets::read_sheets;
pub(crate) use source::Source;
pub(crate) use toml_file::{TomlFile, TomlItem, one_or_many};
pub(crate) use typing::{Keystrokes, type_value};

use crate::form::Blueprint;
use naming::Directory;
use shape::Shape;

/// What is known of a template's names and data. Each part is worked out on first use, and serves every record.
pub(crate) struct Outline {
    blueprint: Arc<Blueprint>,
    shape: OnceLock<Shape>,
    directory: OnceLock<Directory>,
}

impl Outline {
    pub(crate) fn new(blueprint: Arc<Blueprint>) -> Outline {
        Outline { blueprint, shape: OnceLock::new(), directory: OnceLock::new() }
    }

    pub(crate) fn shape(&self) -> &Shape {
        self.shape.get_or_init(|| Shape::of(&self.blueprint))
    }

    fn directory(&self) -> &Directory {
        self.directory.get_or_init(|| Directory::of(self.blueprint.root()))
    }
}

/// A name or a label without its case and its spaces. A space between digits stays, since it tells `1 11` from `11 1`.
fn fold(text: &str) -> String {
    let mut folded = String::with_capacity(text.len());
    for word in text.split(is_blank).filter(|word| !word.is_empty()) {
        if folded.ends_with(|c: char| c.is_ascii_digit()) && word.starts_with(|c: char| c.is_ascii_digit()) {
            folded.push(' ');
        }
        folded.extend(word.chars().map(narrow).flat_map(char::to_lowercase));
    }
    folded
}

/// The ASCII character for a full-width one, which is what East Asian keyboards type.
fn narrow(character: char) -> char {
    match character {
        '！'..='～' => char::from_u32(u32::from(character) - 0xFEE0).unwrap_or(character),
        _ => character,
    }
}

fn narrowed(text: &str) -> Cow<'_, str> {
    if text.is_ascii() { text.into() } else { text.chars().map(narrow).collect() }
}

/// White space, and the invisible marks that come along with pasted text.
fn is_blank(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{feff}')
}

fn trim(text: &str) -> &str {
    text.trim_matches(is_blank)
}

/// The caller's text as a message shows it: in backticks, and cut short if it is long.
fn quoted(text: &str) -> String {
    const MOST: usize = 120;
    match text.char_indices().nth(MOST) {
        Some((end, _)) => format!("`{}…`", &text[..end]),
        None => format!("`{text}`"),
    }
}

/// The first few of some names or values, for a message.
fn listed(items: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    const MOST: usize = 10;
    let mut items = items.into_iter();
    let shown: Vec<_> = items.by_ref().take(MOST).map(|item| quoted(item.as_ref())).collect();
    shown.join(", ") + if items.next().is_some() { " and more" } else { "" }
}
