//! The functions. Dispatch, spelling hints and the reference page all come from their declarations.

/// Declares a family: for each function its help, signature, other names in Excel, body, example and result.
///
/// In a signature, `name?` may be left out and `name...` repeats. `name[]` takes a range or a list whole, and `name{}`
/// does so in array mode. Any other parameter is one value, for which an array makes the function run once for each.
/// An example is the arguments, or a whole formula if it starts with `=`.
macro_rules! functions {
    ($($(#[doc = $help:literal])+ $signature:literal $(or $alias:literal)* = $body:expr, $example:literal => $result:literal;)+) => {
        pub(super) const FUNCTIONS: &[super::Function] = &[$(super::Function {
            signature: $signature,
            aliases: &[$($alias),*],
            body: $body,
            #[cfg(test)]
            manual: super::manual::Text { help: concat!($($help),+), example: $example, result: $result },
        }),+];
    };
}

mod annuities;
mod bonds;
mod complex;
mod conditional;
mod coupons;
mod database;
mod dates;
mod depreciation;
mod distributions;
mod information;
mod integers;
mod logical;
mod lookup;
#[cfg(test)]
mod manual;
mod mathematics;
mod matrix;
mod numerals;
mod probability;
mod ranks;
mod references;
mod regression;
mod rounding;
mod securities;
mod significance;
mod special;
mod strings;
mod summaries;
mod units;
mod widths;

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use super::eval::{Branches, Call};
use super::syntax::{Kind, NodeId, Syntax};
use super::value::{Calc, ErrorValue, Operand};
use crate::suggest::did_you_mean;

const FAMILIES: &[(&str, &[Function])] = &[
    ("Logic", logical::FUNCTIONS),
    ("Sums and summaries", summaries::FUNCTIONS),
    ("Sums and counts with criteria", conditional::FUNCTIONS),
    ("Databases", database::FUNCTIONS),
    ("Look-ups", lookup::FUNCTIONS),
    ("References", references::FUNCTIONS),
    ("Information", information::FUNCTIONS),
    ("Rounding", rounding::FUNCTIONS),
    ("Text", strings::FUNCTIONS),
    ("Japanese widths", widths::FUNCTIONS),
    ("Dates and times", dates::FUNCTIONS),
    ("Loans and cash flows", annuities::FUNCTIONS),
    ("Depreciation", depreciation::FUNCTIONS),
    ("Coupon dates", coupons::FUNCTIONS),
    ("Bonds", bonds::FUNCTIONS),
    ("Bills and discounted securities", securities::FUNCTIONS),
    ("Mathematics", mathematics::FUNCTIONS),
    ("Whole numbers and bits", integers::FUNCTIONS),
    ("Special functions", special::FUNCTIONS),
    ("Complex numbers", complex::FUNCTIONS),
    ("Matrices", matrix::FUNCTIONS),
    ("Numerals", numerals::FUNCTIONS),
    ("Units and currencies", units::FUNCTIONS),
    ("Ranks", ranks::FUNCTIONS),
    ("Correlation and regression", regression::FUNCTIONS),
    ("Continuous distributions", distributions::FUNCTIONS),
    ("Discrete distributions", probability::FUNCTIONS),
    ("Tests of significance", significance::FUNCTIONS),
];

/// Starts the name of Excel's function where the standard's of the same name differs.
const EXCEL_PREFIX: &str = "COM.MICROSOFT.";

pub(super) type Choice = fn(&mut Branches) -> Calc<Operand>;
type Summary = fn(&[f64]) -> Calc<f64>;

/// What a function does. A number that is not finite becomes `#NUM!`.
#[derive(Debug, Clone, Copy)]
pub(super) enum Body {
    Unary(fn(f64) -> f64),
    /// Works on the numbers among all its arguments.
    Summary(Summary),
    Number(fn(&mut Call) -> Calc<f64>),
    Logical(fn(&mut Call) -> Calc<bool>),
    Text(fn(&mut Call) -> Calc<String>),
    Any(fn(&mut Call) -> Calc<Operand>),
    /// Works out only the arguments that it needs.
    Choice(Choice),
}

#[derive(Debug)]
pub(super) struct Function {
    signature: &'static str,
    aliases: &'static [&'static str],
    pub body: Body,
    #[cfg(test)]
    manual: manual::Text,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Parameter {
    Scalar,
    List,
    Array,
    /// A list, in which a table's name includes its header row.
    Database,
    /// A reference that is not read, and so needs no sheet: `ROW(1:9)` counts from 1 to 9 in any form.
    Place,
}

/// A function with its signature taken apart.
#[derive(Debug)]
pub(super) struct Entry {
    pub function: &'static Function,
    pub name: &'static str,
    parameters: Vec<Parameter>,
    mandatory: usize,
    /// How many of the last parameters repeat, together.
    repeating: usize,
}

impl Entry {
    fn new(function: &'static Function) -> Entry {
        let (name, list) = function.signature.trim_end_matches(')').split_once('(').unwrap_or_default();
        let words: Vec<&str> = list.split_terminator("; ").collect();
        let kind = |word: &&str| match word.trim_end_matches(['?', '.']) {
            "database[]" => Parameter::Database,
            "cells[]" => Parameter::Place,
            word if word.ends_with("[]") => Parameter::List,
            word if word.ends_with("{}") => Parameter::Array,
            _ => Parameter::Scalar,
        };
        Entry {
            function,
            name,
            parameters: words.iter().map(kind).collect(),
            mandatory: words.iter().rposition(|word| !word.contains('?')).map_or(0, |last| last + 1),
            repeating: words.iter().filter(|word| word.ends_with("...")).count(),
        }
    }

    pub fn parameter(&self, index: usize) -> Parameter {
        let single = self.parameters.len() - self.repeating;
        let index = if index < single { index } else { single + (index - single) % self.repeating.max(1) };
        self.parameters.get(index).copied().unwrap_or(Parameter::Scalar)
    }

    fn takes(&self, count: usize) -> bool {
        count >= self.mandatory && count.saturating_sub(self.parameters.len()).is_multiple_of(self.repeating)
    }

    /// The signature as users see it, with optional parameters in square brackets.
    fn usage(&self, name: &str, separator: &str) -> String {
        let list = self.function.signature[self.name.len()..].trim_matches(['(', ')']);
        let plain = |word: &str| match word.replace(['[', ']', '{', '}', '?'], "") {
            bare if word.contains('?') => format!("[{bare}]"),
            bare => bare,
        };
        format!("{name}({})", list.split_terminator("; ").map(plain).collect::<Vec<_>>().join(separator))
    }
}

static ENTRIES: LazyLock<Vec<Entry>> =
    LazyLock::new(|| FAMILIES.iter().flat_map(|(_, family)| family.iter().map(Entry::new)).collect());

/// What each name means in the standard and in Excel.
static NAMES: LazyLock<FxHashMap<&str, [Option<&Entry>; 2]>> = LazyLock::new(|| {
    let mut names = FxHashMap::<_, [_; 2]>::default();
    for entry in ENTRIES.iter() {
        names.entry(entry.name).or_default()[0] = Some(entry);
        for name in entry.function.aliases.iter().copied().chain(entry.name.strip_prefix(EXCEL_PREFIX)) {
            names.entry(name).or_default()[1] = Some(entry);
        }
    }
    names
});

/// Every name works in both syntaxes. The syntax decides only where a name has two meanings.
fn find(name: &str, syntax: Syntax) -> Option<&'static Entry> {
    let name = name.to_ascii_uppercase();
    let marked = name.strip_prefix(EXCEL_PREFIX).or_else(|| name.strip_prefix("_XLFN."));
    let [standard, excel] = *NAMES.get(marked.unwrap_or(&name))?;
    if marked.is_some() || syntax == Syntax::Excel { excel.or(standard) } else { standard.or(excel) }
}

/// A call, or the fault in it.
pub(super) fn call(name: &str, syntax: Syntax, arguments: Vec<NodeId>) -> Kind {
    match find(name, syntax) {
        Some(entry) if entry.takes(arguments.len()) => Kind::Call(entry, arguments.into()),
        Some(entry) => {
            let usage = entry.usage(&name.to_uppercase(), if syntax == Syntax::Excel { ", " } else { "; " });
            let given =
                if arguments.len() == 1 { "1 argument".into() } else { format!("{} arguments", arguments.len()) };
            Kind::Fault(ErrorValue::Value, format!("`{usage}` cannot take {given}"))
        }
        None => {
            let hint = did_you_mean(name, NAMES.keys().copied());
            Kind::Fault(ErrorValue::Name, format!("no function is named `{name}`{hint}"))
        }
    }
}

/// Each function's name, and how many arguments it can take without repeating any.
#[cfg(test)]
pub(super) fn arities() -> impl Iterator<Item = (&'static str, std::ops::RangeInclusive<usize>)> {
    ENTRIES.iter().map(|entry| (entry.name, entry.mandatory..=entry.parameters.len()))
}
