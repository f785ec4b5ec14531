//! A form's fields as the tree that the page draws. `api.js` declares the same types.

use std::collections::{HashMap, HashSet};

use serde::Serialize;
use xfacalc::{Choice, Field, FieldKind, FieldValue, RowBounds, Section};

#[derive(Serialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
pub(super) enum Part {
    Field(Control),
    Section { path: String, label: String, children: Vec<Part> },
    Rows { path: String, label: String, children: Vec<Part>, add: bool, remove: bool },
}

#[derive(Serialize)]
pub(super) struct Control {
    path: String,
    label: String,
    hint: Option<String>,
    control: &'static str,
    value: String,
    display: String,
    choices: Vec<Choice>,
    multiple: bool,
    required: bool,
    locked: bool,
}

/// A field among its sections, or with none the place of a table that has no rows.
struct Entry<'a> {
    sections: Vec<Section>,
    field: Option<(&'a Field, &'a FieldValue)>,
}

/// `blank` is the template's list of fields, and `live` and `values` are the form's.
pub(super) fn arrange(blank: &[Field], live: &[Field], values: &[FieldValue]) -> Vec<Part> {
    let mut entries: Vec<_> =
        live.iter().zip(values).map(|pair| Entry { sections: pair.0.sections.clone(), field: Some(pair) }).collect();
    for (at, sections) in empty_tables(blank, live).into_iter().rev() {
        entries.insert(at, Entry { sections, field: None });
    }
    entries.retain(|entry| entry.field.is_none_or(|(field, _)| !field.hidden && control_of(field).is_some()));
    parts(&entries, 0)
}

/// The parts for entries that share their first `depth` sections.
fn parts(entries: &[Entry<'_>], depth: usize) -> Vec<Part> {
    let owner = |entry: &Entry<'_>| {
        let section = entry.sections.get(depth)?;
        Some(table_of(section).map_or(&*section.path, |_| without_index(&section.path)).to_owned())
    };
    let mut found = Vec::new();
    for run in entries.chunk_by(|one, next| owner(one) == owner(next)) {
        let Some(section) = run[0].sections.get(depth) else {
            found.extend(run.iter().filter_map(|entry| entry.field).filter_map(control).map(Part::Field));
            continue;
        };
        found.extend(match table_of(section) {
            Some(bounds) => vec![table(run, depth, bounds)],
            None => grouped(section, parts(run, depth + 1)),
        });
    }
    found
}

/// A subform that only lays out others, or has no name, gets no heading.
fn grouped(section: &Section, mut children: Vec<Part>) -> Vec<Part> {
    let label = section.title.clone().unwrap_or_else(|| words(&section.name));
    match &mut children[..] {
        [Part::Rows { label: of_rows, .. }] if !section.name.is_empty() => *of_rows = words(&section.name),
        all if label.is_empty() || all.iter().all(|part| !matches!(part, Part::Field(_))) => {}
        _ => return vec![Part::Section { path: section.path.clone(), label, children }],
    }
    children
}

fn table(entries: &[Entry<'_>], depth: usize, bounds: RowBounds) -> Part {
    let first = &entries[0].sections[depth];
    let name = Some(words(&first.name)).filter(|name| !name.is_empty()).unwrap_or_else(|| "Row".to_owned());
    let rows = entries.chunk_by(|one, next| one.sections[depth].path == next.sections[depth].path);
    let rows = rows.filter(|row| row[0].field.is_some() || row[0].sections.len() > depth + 1);
    let row = |(number, row): (usize, &[Entry<'_>])| Part::Section {
        path: row[0].sections[depth].path.clone(),
        label: format!("{name} {number}"),
        children: parts(row, depth + 1),
    };
    let children: Vec<_> = (1..).zip(rows).map(row).collect();
    Part::Rows {
        path: first.path.clone(),
        label: first.title.clone().unwrap_or(name),
        add: bounds.max.is_none_or(|most| children.len() < most),
        remove: children.len() > fewest(first, bounds),
        children,
    }
}

/// The tables that have no rows now: before which live field each stands, in order, and its sections.
fn empty_tables(blank: &[Field], live: &[Field]) -> Vec<(usize, Vec<Section>)> {
    // The live fields in each section, and at each path.
    let mut spans: HashMap<&str, (usize, usize)> = HashMap::new();
    for (at, field) in live.iter().enumerate() {
        for path in field.sections.iter().map(|section| &section.path).chain([&field.path]) {
            spans.entry(path).or_insert((at, at)).1 = at + 1;
        }
    }
    let is_hidden = |path: &str| spans.get(path).is_some_and(|&(from, to)| live[from..to].iter().all(|it| it.hidden));
    let (mut found, mut seen) = (Vec::new(), HashSet::new());
    for (index, field) in blank.iter().enumerate().filter(|(_, field)| !field.hidden) {
        for (depth, table) in field.sections.iter().enumerate() {
            if table_of(table).is_none_or(|bounds| fewest(table, bounds) > 0) || !seen.insert(&table.path) {
                continue;
            }
            for (first, row) in rows_around(&field.sections[..depth], live) {
                let moved = |path: &str| Some(format!("{row}{}", path.strip_prefix(first)?));
                let mut sections = field.sections[..=depth].to_vec();
                if let Some(&(from, _)) = spans.get(row) {
                    let shared = live[from].sections.iter().take_while(|section| row.starts_with(&section.path));
                    sections.iter_mut().for_each(|it| it.path = moved(&it.path).unwrap_or_default());
                    sections.iter_mut().zip(shared).for_each(|(section, live)| section.clone_from(live));
                }
                if spans.contains_key(&*sections[depth].path) || sections.iter().any(|it| is_hidden(&it.path)) {
                    continue;
                }
                let next = blank[index..].iter().find_map(|later| Some(spans.get(&*moved(&later.path)?)?.0));
                found.push((next.or(spans.get(row).map(|&(_, end)| end)).unwrap_or(live.len()), sections));
            }
        }
    }
    found.sort_by_key(|(at, _)| *at);
    found
}

/// The paths of the first and of each live instance of the innermost section that may be absent or repeat.
/// With no such section there is one pair, of empty paths.
fn rows_around<'a>(sections: &'a [Section], live: &'a [Field]) -> Vec<(&'a str, &'a str)> {
    let Some(depth) = sections.iter().rposition(|section| section.rows.is_some()) else { return vec![("", "")] };
    let is_alike = |(one, other): (&Section, &Section)| one.name == other.name && one.rows == other.rows;
    let inside = live.iter().filter(|field| field.sections.len() > depth);
    let alike = inside.filter(|field| sections[..=depth].iter().zip(&field.sections).all(is_alike));
    let mut pairs: Vec<_> = alike.map(|field| (&*sections[depth].path, &*field.sections[depth].path)).collect();
    pairs.dedup();
    pairs
}

/// A subform that can only be there or not is for the form's scripts to add.
fn table_of(section: &Section) -> Option<RowBounds> {
    section.rows.filter(|rows| rows.max.is_none_or(|most| most > 1))
}

/// With no row left, a table can be found again only by its name.
fn fewest(section: &Section, bounds: RowBounds) -> usize {
    bounds.min.max(usize::from(section.name.is_empty()))
}

fn control((field, value): (&Field, &FieldValue)) -> Option<Control> {
    let name = || words(without_index(&field.path).rsplit('.').next().unwrap_or_default());
    Some(Control {
        path: field.path.clone(),
        label: field.caption.clone().unwrap_or_else(name),
        hint: field.tool_tip.clone(),
        control: control_of(field)?,
        value: value.value.to_string(),
        display: value.display.clone(),
        choices: field.choices.clone(),
        multiple: field.multiple,
        required: field.required,
        locked: field.read_only,
    })
}

fn control_of(field: &Field) -> Option<&'static str> {
    Some(match field.kind {
        FieldKind::RadioButton | FieldKind::Image | FieldKind::Signature | FieldKind::Barcode => return None,
        FieldKind::Number | FieldKind::Integer => "number",
        FieldKind::Date => "date",
        FieldKind::Password => "password",
        FieldKind::CheckBox => "check",
        FieldKind::RadioGroup => "radio",
        FieldKind::Choice if field.editable && !field.multiple => "suggest",
        FieldKind::Choice => "choice",
        FieldKind::Button => "button",
        _ if field.multi_line => "lines",
        _ => "text",
    })
}

fn without_index(path: &str) -> &str {
    path.rsplit_once('[').map_or(path, |(stem, _)| stem)
}

/// `ShipTo_address` as `Ship To address`.
fn words(name: &str) -> String {
    let mut text = String::new();
    for character in name.chars() {
        if character.is_uppercase() && text.ends_with(char::is_lowercase) {
            text.push(' ');
        }
        text.push(if character == '_' { ' ' } else { character });
    }
    text
}
