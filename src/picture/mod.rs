//! Picture clauses: patterns such as `date{D MMMM YYYY}` that turn values into text, and text into values.
//!
//! `syntax` compiles a clause into alternatives made of parts, and `symbol` a part into tokens. `matcher` reads text
//! against tokens of any category. `number`, `date`, `time` and `text` say what their own symbols write and read.

pub(crate) mod canonical;
mod date;
mod decimal;
mod digits;
mod era;
mod layout;
mod matcher;
mod number;
mod symbol;
mod syntax;
#[cfg(test)]
mod tests;
mod text;
mod time;

use chrono::{NaiveDate, NaiveTime};

use crate::host::Host;
use crate::locale::{Locale, Style};
use crate::value::Value;
use layout::Layout;
use number::Fit;
use syntax::{Alternative, Kind, Part};

/// The type of value that a picture is for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Category {
    Number,
    Text,
    Date,
    Time,
    DateTime,
}

/// Where a picture is used.
#[derive(Clone, Copy)]
pub(crate) struct Context<'a> {
    pub(crate) host: &'a Host,
    /// Serves the parts that name no locale of their own.
    pub(crate) locale: &'a Locale,
    /// The field's type, which decides what bare symbols such as `999` or `MM` mean.
    pub(crate) category: Option<Category>,
}

/// A compiled picture clause.
#[derive(Debug, Clone)]
pub(crate) struct Picture {
    alternatives: Vec<Alternative>,
}

/// Why a picture clause does not compile.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{message}, at character {position} of the picture")]
pub(crate) struct PictureError {
    pub(crate) message: String,
    /// In characters, from 1.
    pub(crate) position: usize,
}

impl Picture {
    pub(crate) fn compile(clause: &str) -> Result<Picture, PictureError> {
        const MOST_CHARACTERS: usize = 1 << 16;
        if clause.len() > MOST_CHARACTERS && clause.chars().nth(MOST_CHARACTERS).is_some() {
            return Err(PictureError { message: "the picture is too long".into(), position: MOST_CHARACTERS + 1 });
        }
        Ok(Picture { alternatives: syntax::alternatives(clause)? })
    }

    /// The text for a canonical value, or None when no alternative fits it.
    pub(crate) fn format(&self, value: &Value, context: &Context) -> Option<String> {
        self.format_all(std::slice::from_ref(value), context)
    }

    /// Like [`Picture::format`], with a value for each part of a compound picture.
    pub(crate) fn format_all(&self, values: &[Value], context: &Context) -> Option<String> {
        self.write(values, context, Fit::Exact).or_else(|| self.write(values, context, Fit::AnySign))
    }

    /// What a field shows: a number too wide for the picture widens it, and any other misfit keeps its own text.
    pub(crate) fn show(&self, value: &Value, context: &Context) -> String {
        self.format(value, context)
            .or_else(|| self.write(std::slice::from_ref(value), context, Fit::AnyWidth))
            .unwrap_or_else(|| value.to_text().into_owned())
    }

    /// The canonical value of a text, or None when no alternative fits it.
    pub(crate) fn parse(&self, text: &str, context: &Context) -> Option<Value> {
        self.first(context, |layout| layout.read(text, context))
    }

    fn write(&self, values: &[Value], context: &Context, fit: Fit) -> Option<String> {
        self.first(context, |layout| layout.write(values, context, fit))
    }

    fn first<T>(&self, context: &Context, mut attempt: impl FnMut(&Layout) -> Option<T>) -> Option<T> {
        let mut readings = self.alternatives.iter().flat_map(|alternative| alternative.readings(context.category));
        readings.find_map(|parts| Layout::first(parts, context, &mut attempt))
    }
}

/// What a field with no display picture shows.
pub(crate) fn display(value: &Value, context: &Context) -> String {
    without_picture(value, context, Style::Medium)
}

/// What a field with no edit picture shows while it is being edited.
pub(crate) fn edit(value: &Value, context: &Context) -> String {
    without_picture(value, context, Style::Short)
}

fn without_picture(value: &Value, context: &Context, style: Style) -> String {
    let text = match context.category {
        None | Some(Category::Text) => None,
        Some(Category::Number) => number::plain(value, context.locale),
        Some(category) => {
            let parts = Part::predefined(category, style);
            Layout::first(&parts, context, |layout| layout.write(std::slice::from_ref(value), context, Fit::Exact))
        }
    };
    text.unwrap_or_else(|| value.to_text().into_owned())
}

/// Writes a date by a pattern such as `D MMMM YYYY`.
pub(crate) fn format_date(pattern: &str, day: NaiveDate, context: &Context) -> Option<String> {
    with_pattern(pattern, Category::Date, context, |layout| {
        layout.write_each(Kind::Date, |tokens, locale, out| date::write(tokens, day, locale, out))
    })
}

/// Reads a date by a pattern that fixes its year, month and day.
pub(crate) fn parse_date(pattern: &str, text: &str, context: &Context) -> Option<NaiveDate> {
    with_pattern(pattern, Category::Date, context, |layout| layout.read_whole_date(text))
}

/// Writes a clock time as it stands. `offset`, in seconds east of Greenwich, only names the zone.
pub(crate) fn format_time(pattern: &str, clock: NaiveTime, offset: i32, context: &Context) -> Option<String> {
    with_pattern(pattern, Category::Time, context, |layout| {
        layout
            .write_each(Kind::Time, |tokens, locale, out| time::write(tokens, clock, offset, context.host, locale, out))
    })
}

/// Reads a time, leaving it in the zone in which it was written.
pub(crate) fn parse_time(pattern: &str, text: &str, context: &Context) -> Option<canonical::Time> {
    with_pattern(pattern, Category::Time, context, |layout| layout.read_time(text))
}

fn with_pattern<T>(
    pattern: &str,
    category: Category,
    context: &Context,
    attempt: impl FnMut(&Layout) -> Option<T>,
) -> Option<T> {
    Picture::compile(pattern).ok()?.first(&Context { category: Some(category), ..*context }, attempt)
}
