//! What a built-in is given: its arguments, promoted on demand, and the world in which it runs.

use std::borrow::Cow;
use std::sync::Arc;

use super::Builtin;
use crate::error::ScriptError;
use crate::formcalc::promote;
use crate::host::Host;
use crate::locale::Locale;
use crate::picture;
use crate::value::Value;

pub(crate) struct Arguments<'a> {
    pub builtin: &'a Builtin,
    pub values: &'a [Value],
    pub host: &'a Host,
    /// Finds the locale of the script's container, which few functions need.
    pub prevailing_locale: &'a dyn Fn() -> Arc<Locale>,
}

impl Arguments<'_> {
    /// The argument, unless it is null or left out.
    pub(super) fn given(&self, position: usize) -> Option<&Value> {
        self.values.get(position).filter(|value| !value.is_null())
    }

    pub(super) fn number(&self, position: usize) -> f64 {
        self.given(position).map_or(0.0, promote::number)
    }

    /// The argument without its fraction, and never below zero.
    pub(super) fn count(&self, position: usize) -> usize {
        self.number(position) as usize
    }

    pub(super) fn text(&self, position: usize) -> Cow<'_, str> {
        self.given(position).map_or(Cow::Borrowed(""), promote::text)
    }

    /// An optional argument for which the empty string also means the default.
    pub(super) fn option(&self, position: usize) -> Option<Cow<'_, str>> {
        Some(self.text(position)).filter(|text| !text.is_empty())
    }

    pub(super) fn locale(&self) -> Arc<Locale> {
        (self.prevailing_locale)()
    }

    /// The locale that an optional argument names. `None` if there is no such locale.
    pub(super) fn known_locale(&self, position: usize) -> Option<Arc<Locale>> {
        self.option(position).map_or_else(|| Some(self.locale()), |name| self.host.locale(&name))
    }

    /// The locale that an optional argument names, else the prevailing one.
    pub(super) fn locale_at(&self, position: usize) -> Arc<Locale> {
        self.known_locale(position).unwrap_or_else(|| self.locale())
    }

    pub(super) fn context<'a>(&'a self, locale: &'a Locale) -> picture::Context<'a> {
        picture::Context { host: self.host, locale, category: None }
    }

    /// The error for an argument that is not as `wanted`.
    pub(super) fn refuse(&self, position: usize, wanted: &str) -> ScriptError {
        let name = self.builtin.parameters.get(position).copied().unwrap_or_default();
        self.builtin.failure(&format!("needs `{name}` to be {wanted}, but it is {}", self.number(position)))
    }
}
