//! A workbook written as JSON.

use std::collections::BTreeMap;
use std::sync::Arc;

use serde::Deserialize;
use serde_json::{Map, Value as Json};

use super::{LabelRange, Settings, Sheet, Workbook, compile, define};
use crate::error::{Error, Position, Result};
use crate::limits::Limits;
use crate::openformula::cells::{Cell, Table};
use crate::openformula::value::Scalar;

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct File {
    sheets: Map<String, Json>,
    names: BTreeMap<String, String>,
    sheet_names: BTreeMap<String, BTreeMap<String, String>>,
    tables: BTreeMap<String, TableEntry>,
    column_labels: Vec<LabelEntry>,
    row_labels: Vec<LabelEntry>,
    settings: Settings,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct TableEntry {
    range: String,
    #[serde(default)]
    totals: bool,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct LabelEntry {
    labels: String,
    data: String,
}

impl Workbook {
    /// Reads `{"sheets": {"Rates": {"A1": 2, "B1": {"formula": "=[.A1]*2"}}}, "names": {...}}`.
    pub(crate) fn from_json(text: &str, limits: &Limits) -> Result<Workbook> {
        let file: File = serde_json::from_str(text).map_err(|error| {
            let message = error.to_string();
            let cause = message.rsplit_once(" at line ").map_or(&*message, |(cause, _)| cause);
            Error::malformed(cause).at(Position::new(error.line() as u32, error.column() as u32))
        })?;
        let mut book = Workbook { settings: file.settings, ..Workbook::default() };
        for (name, cells) in &file.sheets {
            book.push(book.read_sheet(name, cells, limits)?)?;
        }
        for (name, source) in &file.names {
            book.define(name, compile(source, &format!("`{name}`"), limits)?);
        }
        for (sheet, names) in &file.sheet_names {
            let index = book.known_sheet(sheet)? as usize;
            for (name, source) in names {
                define(&mut book.sheets[index].names, name, compile(source, &format!("`{name}`"), limits)?);
            }
        }
        for (name, TableEntry { range, totals }) in file.tables {
            book.tables.push((name, Table { area: book.block(&range)?, totals }));
        }
        for (entries, of_columns) in [(file.column_labels, true), (file.row_labels, false)] {
            for LabelEntry { labels, data } in entries {
                book.labels.push(LabelRange { labels: book.block(&labels)?, data: book.block(&data)?, of_columns });
            }
        }
        Ok(book)
    }

    fn read_sheet(&self, name: &str, cells: &Json, limits: &Limits) -> Result<Sheet> {
        let mut sheet = Sheet { name: name.into(), ..Sheet::default() };
        let Json::Object(cells) = cells else {
            return Err(Error::malformed(format!("sheet `{name}` must be an object such as {{\"A1\": 2}}")));
        };
        for (address, content) in cells {
            let at = self.locate(address).map_err(|error| Error::malformed(format!("in sheet `{name}`, {error}")))?;
            let cell = match (content, content.get("formula")) {
                (Json::Null, _) => continue,
                (Json::Bool(flag), _) => Cell::Value((*flag).into()),
                (Json::Number(number), _) => Cell::Value(Scalar::from(number.as_f64().unwrap_or(f64::NAN))),
                (Json::String(text), _) => Cell::Value(text.as_str().into()),
                (_, Some(Json::String(source))) => {
                    Cell::Formula(Arc::new(compile(source, &format!("{name}.{address}"), limits)?))
                }
                _ => {
                    let kinds = "a number, text, true, false or {\"formula\": \"=...\"}";
                    return Err(Error::malformed(format!("{name}.{address} must be {kinds}")));
                }
            };
            sheet.put(at.row as usize, at.column as usize, cell)?;
        }
        Ok(sheet)
    }
}
