//! A TOML file that a person wrote, whose every error names its line and column.

use std::collections::BTreeMap;
use std::ops::Range;
use std::path::Path;

use serde::de::DeserializeOwned;
use toml::Spanned;
use toml::de::{DeString, DeTable, DeValue, ValueDeserializer};

use super::{fold, listed, quoted};
use crate::error::{Error, ErrorKind, Position, Result};
use crate::limits::Limits;
use crate::suggest::did_you_mean;
use crate::{package, xml};

pub(crate) struct TomlFile {
    pub(super) name: String,
    pub(super) text: String,
}

pub(crate) type TomlItem<'t> = Spanned<DeValue<'t>>;

impl TomlFile {
    pub(crate) fn open(path: &Path, limits: &Limits) -> Result<TomlFile> {
        let text = xml::decode_text(&package::read_whole(path, limits)?);
        Ok(TomlFile::of_text(path, &text.map_err(|error| error.in_file(path.display()))?))
    }

    pub(crate) fn of_text(path: &Path, text: &str) -> TomlFile {
        // TOML knows no line that ends in a bare carriage return.
        TomlFile { name: path.display().to_string(), text: text.replace("\r\n", "\n").replace('\r', "\n") }
    }

    pub(crate) fn parse(&self) -> Result<DeTable<'_>> {
        DeTable::parse(&self.text).map(Spanned::into_inner).map_err(|error| {
            self.malformed(error.span().unwrap_or_default(), &format!("broken TOML: {}", error.message()))
        })
    }

    pub(crate) fn error(&self, kind: ErrorKind, span: Range<usize>, message: &str) -> Error {
        Error::new(kind, message).at(Position::of(&self.text, span.start)).in_file(&self.name)
    }

    pub(crate) fn malformed(&self, span: Range<usize>, message: &str) -> Error {
        self.error(ErrorKind::Malformed, span, message)
    }

    /// A table's items by their known keys, which may be written in any case.
    pub(crate) fn keys<'a, 't>(
        &self,
        table: &'a DeTable<'t>,
        known: &[&'static str],
    ) -> Result<BTreeMap<&'static str, &'a TomlItem<'t>>> {
        let mut items = BTreeMap::new();
        for (key, item) in table {
            let (key, span): (&DeString<'_>, _) = (key.get_ref(), key.span());
            let Some(name) = known.iter().find(|name| **name == fold(key)) else {
                let hint = Some(did_you_mean(key, known.iter().copied())).filter(|hint| !hint.is_empty());
                let hint = hint.unwrap_or_else(|| format!("; the keys here are {}", listed(known)));
                return Err(self.malformed(span, &format!("the key {} is not known{hint}", quoted(key))));
            };
            if items.insert(*name, item).is_some() {
                return Err(self.malformed(span, &format!("the key `{name}` is given twice")));
            }
        }
        Ok(items)
    }

    pub(crate) fn table<'a, 't>(&self, item: &'a TomlItem<'t>) -> Result<&'a DeTable<'t>> {
        item.get_ref().as_table().ok_or_else(|| self.malformed(item.span(), "expected a table of keys here"))
    }

    pub(crate) fn typed<T: DeserializeOwned>(&self, item: &TomlItem<'_>) -> Result<T> {
        T::deserialize(ValueDeserializer::from(item.clone()))
            .map_err(|error| self.malformed(error.span().unwrap_or(item.span()), error.message()))
    }

    /// One of a few words, in any case.
    pub(crate) fn word<T: DeserializeOwned>(&self, item: &TomlItem<'_>) -> Result<T> {
        self.typed(&Spanned::new(item.span(), DeValue::String(fold(&self.typed::<String>(item)?).into())))
    }
}

/// The items of a list, or else the item itself.
pub(crate) fn one_or_many<'a, 't>(item: &'a TomlItem<'t>) -> &'a [TomlItem<'t>] {
    item.get_ref().as_array().map_or(std::slice::from_ref(item), |items| items)
}
