//! The choices that the standard leaves to the host.

use chrono::NaiveDate;
use serde::{Deserialize, Deserializer};

#[derive(Debug, Clone, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Settings {
    pub case_sensitive: bool,
    /// In criteria and searches, `*` and `?` match any text and any character.
    pub wildcards: bool,
    /// Criteria and searches are regular expressions. This wins over wildcards.
    pub regular_expressions: bool,
    /// A criterion must match all of a cell's text.
    pub whole_cell: bool,
    /// A label that no label range holds is looked for on the formula's sheet.
    pub find_labels: bool,
    /// The date whose serial number is 0.
    #[serde(deserialize_with = "iso_date")]
    pub null_date: NaiveDate,
    /// The first of the hundred years that two digits can mean.
    pub null_year: u16,
}

impl Default for Settings {
    fn default() -> Self {
        Settings {
            case_sensitive: false,
            wildcards: true,
            regular_expressions: false,
            whole_cell: true,
            find_labels: true,
            null_date: const { NaiveDate::from_ymd_opt(1899, 12, 30) }.unwrap_or_default(),
            null_year: 1930,
        }
    }
}

fn iso_date<'de, D: Deserializer<'de>>(input: D) -> Result<NaiveDate, D::Error> {
    let text = String::deserialize(input)?;
    text.parse().map_err(|_| serde::de::Error::custom(format!("`{text}` is not a date such as 1899-12-30")))
}
