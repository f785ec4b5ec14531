//! Reads the public API from the source, relying on rustfmt's layout: an item starts and ends at the margin.

use std::path::Path;

use crate::layers::{FRONT_ENDS, sources};
use crate::support::project_file;

/// An item at the margin. Each part is on one line, with no comments.
#[derive(Default)]
struct Item {
    attributes: Vec<String>,
    head: String,
    members: Vec<String>,
}

/// The depth and text of each line that is at most one level deep, with wrapped declarations joined up.
fn declarations(source: &str) -> Vec<(usize, String)> {
    let (mut found, mut is_open) = (Vec::<(usize, String)>::new(), false);
    for line in source.lines() {
        let (text, indent) = (line.trim(), line.len() - line.trim_start().len());
        match found.last_mut() {
            _ if text.is_empty() || text.starts_with("//") => continue,
            Some((_, start)) if is_open => *start = format!("{start} {text}").replace("( ", "(").replace(", )", ")"),
            _ if indent <= 4 => found.push((indent / 4, text.to_owned())),
            _ => continue,
        }
        let whole = &found.last().unwrap().1;
        let is_declaration = ["pub fn ", "pub const ", "pub type ", "impl"].iter().any(|it| whole.starts_with(it));
        is_open =
            is_declaration && !whole.ends_with(['{', '}', ';']) || whole.starts_with("#[") && !whole.ends_with(']');
    }
    found
}

fn parse(source: &str) -> Vec<Item> {
    let (mut items, mut attributes) = (Vec::<Item>::new(), Vec::new());
    for (depth, text) in declarations(source) {
        let text = text.trim_end_matches([' ', '{', ',', ';']).to_owned();
        match (depth, items.last_mut()) {
            (1, Some(item)) => item.members.push(text),
            _ if text.starts_with("#[") => attributes.push(text),
            _ => items.push(Item { attributes: std::mem::take(&mut attributes), head: text, ..Item::default() }),
        }
    }
    items
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|word| !word.is_empty())
}

impl Item {
    /// The name of what this declares, such as `Form` for `pub struct Form`.
    fn declared(&self) -> Option<&str> {
        let kinds = ["struct", "enum", "type", "fn", "const", "static", "trait"];
        words(&self.head).skip_while(|word| !kinds.contains(word)).nth(1)
    }

    /// The type for which this is an `impl`.
    fn implemented(&self) -> Option<&str> {
        let head = self.head.strip_prefix("impl")?;
        words(head.rsplit(" for ").next()?).next()
    }

    fn is_public(&self) -> bool {
        self.head.starts_with("pub ")
    }

    fn declaration_lines(&self) -> Vec<String> {
        let is_enum = self.head.starts_with("pub enum");
        let is_struct = self.head.starts_with("pub struct");
        let is_shown = |member: &&String| is_enum || is_struct && member.starts_with("pub ");
        // An attribute such as `#[serde(rename = "type")]` goes with the member below it.
        let members = self.members.split_inclusive(|member| !member.starts_with("#["));
        let mut lines: Vec<_> = members.filter(|it| it.iter().any(|it| is_shown(&it))).map(|it| it.join(" ")).collect();
        let can_grow = self.attributes.iter().any(|it| it == "#[non_exhaustive]");
        assert!(can_grow || lines.is_empty(), "`{}` must be opaque or #[non_exhaustive]", self.head);

        for attribute in &self.attributes {
            match attribute.strip_prefix("#[derive(").and_then(|list| list.strip_suffix(")]")) {
                Some(list) => lines.extend(list.split(", ").map(implementation)),
                None if attribute.starts_with("#[serde") => lines.push(attribute.clone()),
                None => {}
            }
        }
        lines.push(self.head.split('(').next().filter(|_| is_struct).unwrap_or(&self.head).to_owned());
        lines
    }

    fn implementation_lines(&self) -> Vec<String> {
        let members = |start: &'static str| self.members.iter().filter(move |it| it.starts_with(start)).cloned();
        match self.head.rsplit_once(" for ") {
            Some(("impl From<ScriptError>", _)) => Vec::new(), // That type is private.
            Some((name, _)) => members("type ").chain([implementation(name.trim_start_matches("impl "))]).collect(),
            None => members("pub ").collect(),
        }
    }
}

/// One spelling for a trait, whether it is derived or written out.
fn implementation(name: &str) -> String {
    let name = name.rsplit("::").next().unwrap();
    if name.starts_with("impl<") { name.to_owned() } else { format!("impl {name}") }
}

/// A line for each item that src/lib.rs exports, and for each of its members and traits.
pub fn items() -> Vec<String> {
    let root = std::fs::read_to_string(project_file("src/lib.rs")).unwrap();
    assert!(!root.contains("\npub mod "), "the API is flat: export items with `pub use`");
    let exports = root.split("\npub use ").skip(1).map(|rest| rest.split(';').next().unwrap());
    let exported: Vec<_> = exports.flat_map(|path| words(path.rsplit("::").next().unwrap())).collect();

    let modules = Path::new(&project_file("src")).read_dir().unwrap().map(|entry| entry.unwrap().path());
    let library = modules.filter(|path| !FRONT_ENDS.iter().any(|name| path.file_stem().unwrap() == *name));
    let (mut lines, mut undeclared) = (Vec::new(), exported.clone());
    for file in library.flat_map(|module| sources(&module)).filter(|file| file.extension().unwrap() == "rs") {
        let items = parse(&std::fs::read_to_string(file).unwrap());
        let has_private = |name| items.iter().any(|item| item.declared() == Some(name) && !item.is_public());
        for item in &items {
            let (name, found) = match (item.implemented(), item.declared()) {
                (Some(name), _) if exported.contains(&name) && !has_private(name) => {
                    (name, item.implementation_lines())
                }
                (None, Some(name)) if exported.contains(&name) && item.is_public() => {
                    undeclared.retain(|it| *it != name);
                    (name, item.declaration_lines())
                }
                _ => continue,
            };
            lines.extend(found.iter().map(|line| format!("{name}: {line}")));
        }
    }
    assert_eq!(undeclared, [""; 0], "exported, but not found in the source");
    lines
}
