//! Criteria such as `">=10"` and `"Ea*"`, and the patterns in them.

use regex::{Regex, RegexBuilder};

use super::book::Settings;
use super::eval::{Evaluator, same_kind};
use super::syntax::Comparison;
use super::text::same_ignoring_case;
use super::value::{Calc, ErrorValue, Scalar};
use std::sync::Arc;

/// Building a regular expression takes about as long as this many steps.
const STEPS_TO_COMPILE: usize = 500;

/// Text to look for.
pub(super) enum Pattern {
    Whole { text: Arc<str>, case_sensitive: bool },
    Expression(Regex),
}

impl Pattern {
    pub fn new(eval: &mut Evaluator, text: &str, settings: &Settings) -> Calc<Pattern> {
        let wild = settings.wildcards && text.contains(['*', '?', '~']);
        if settings.whole_cell && !settings.regular_expressions && !wild {
            return Ok(Pattern::Whole { text: text.into(), case_sensitive: settings.case_sensitive });
        }
        expression(eval, text, settings).map(Pattern::Expression)
    }

    pub fn matches(&self, candidate: &str) -> bool {
        match self {
            Pattern::Whole { text, case_sensitive: true } => **text == *candidate,
            Pattern::Whole { text, .. } => same_ignoring_case(text, candidate),
            Pattern::Expression(expression) => expression.is_match(candidate),
        }
    }
}

/// `text` as a regular expression, read as the settings say.
pub(super) fn expression(eval: &mut Evaluator, text: &str, settings: &Settings) -> Calc<Regex> {
    eval.spend(STEPS_TO_COMPILE + text.len() * 4)?;
    let inner = match settings {
        Settings { regular_expressions: true, .. } => text.into(),
        Settings { wildcards: true, .. } => from_wildcards(text),
        _ => regex::escape(text),
    };
    let source = if settings.whole_cell { format!("^(?:{inner})$") } else { inner };
    let built =
        RegexBuilder::new(&source).case_insensitive(!settings.case_sensitive).dot_matches_new_line(true).build();
    built.map_err(|_| eval.unreadable(text, "a pattern that can be searched for"))
}

fn from_wildcards(text: &str) -> String {
    let mut source = String::new();
    let mut letters = text.chars().peekable();
    while let Some(letter) = letters.next() {
        let plain = match letter {
            '*' | '?' => {
                source.push_str(if letter == '*' { ".*" } else { "." });
                continue;
            }
            '~' => letters.next_if(|next| "*?~".contains(*next)).unwrap_or('~'),
            other => other,
        };
        source.push_str(&regex::escape(plain.encode_utf8(&mut [0; 4])));
    }
    source
}

/// A test of a cell's value.
pub(super) struct Criterion {
    comparison: Comparison,
    /// What to compare with. If it is empty, the test is for an empty cell.
    value: Scalar,
    /// What text must match to be equal. The criterion "7" fits the text "7" as well as the number.
    pattern: Option<Pattern>,
}

impl Criterion {
    pub fn new(eval: &mut Evaluator, criterion: Scalar) -> Calc<Criterion> {
        let text = match criterion.checked()? {
            Scalar::Text(text) => text,
            Scalar::Empty => return Criterion::new(eval, Scalar::Number(0.0)),
            value => return Ok(Criterion { comparison: Comparison::Equal, value, pattern: None }),
        };
        eval.scan(&text)?;
        let stated = Comparison::SPELLINGS.iter().find_map(|(sign, meant)| Some((*meant, text.strip_prefix(sign)?)));
        let (comparison, rest) = stated.unwrap_or((Comparison::Equal, &text));
        let value = match eval.text_as_number(rest) {
            Some(number) => Scalar::Number(number),
            None if rest.is_empty() => Scalar::Empty,
            None if rest.eq_ignore_ascii_case("true") => Scalar::Logical(true),
            None if rest.eq_ignore_ascii_case("false") => Scalar::Logical(false),
            None => ErrorValue::named(rest).map_or_else(|| rest.into(), Scalar::Error),
        };
        let pattern = match (comparison, &value) {
            (Comparison::Equal | Comparison::NotEqual, Scalar::Text(_)) => {
                Some(Pattern::new(eval, rest, &eval.book.settings)?)
            }
            (Comparison::Equal | Comparison::NotEqual, _) => {
                Some(Pattern::Whole { text: rest.into(), case_sensitive: false })
            }
            _ => None,
        };
        Ok(Criterion { comparison, value, pattern })
    }

    /// The test for being `value` itself, as a look-up makes it: text is a pattern, but never a comparison.
    pub fn equal_to(eval: &mut Evaluator, value: Scalar, settings: &Settings) -> Calc<Criterion> {
        let pattern = if let Scalar::Text(text) = &value { Some(Pattern::new(eval, text, settings)?) } else { None };
        Ok(Criterion { comparison: Comparison::Equal, value, pattern })
    }

    /// Whether no wildcard or expression takes part.
    pub fn is_plain(&self) -> bool {
        !matches!(self.pattern, Some(Pattern::Expression(_)))
    }

    pub fn matches(&self, eval: &mut Evaluator, cell: &Scalar) -> bool {
        let wants_equal = self.comparison == Comparison::Equal;
        let is_ordered = !wants_equal && self.comparison != Comparison::NotEqual;
        match (cell, &self.pattern) {
            (Scalar::Text(text), Some(pattern)) => eval.scan(text).is_ok() && pattern.matches(text) == wants_equal,
            _ if !same_kind(cell, &self.value) => self.comparison == Comparison::NotEqual,
            (Scalar::Empty | Scalar::Error(_), _) => !is_ordered && (*cell == self.value) == wants_equal,
            _ => eval.compare(cell, &self.value).is_ok_and(|order| self.comparison.holds(order)),
        }
    }
}
