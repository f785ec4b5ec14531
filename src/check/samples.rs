//! Values that fit a field, to type into it.

use crate::form::{FormId, Model};
use crate::template::{Class, ValueType};
use crate::value::Value;

/// Values for a field that takes typing, the likeliest to be accepted first.
pub(super) fn fitting(model: &Model, id: FormId) -> Vec<Value> {
    let today = || model.host().local_now().format("%Y-%m-%d").to_string();
    let made_up = match model.value_type(id) {
        // No two neighbours get the same, so that a difference of two is not a zero to divide by.
        ValueType::Integer | ValueType::Float | ValueType::Decimal(_) => vec![(2 + id.index() % 7).into(), 1.into()],
        ValueType::Boolean => vec![true.into()],
        ValueType::Date => vec![today().into()],
        ValueType::Time => vec!["09:30:00".into()],
        ValueType::DateTime => vec![format!("{}T09:30:00", today()).into()],
        ValueType::Image => Vec::new(),
        ValueType::Text | ValueType::RichText => {
            let clauses = [Class::Validate, Class::Ui, Class::Format].map(|holder| model.clause(id, holder));
            let by_picture = clauses.into_iter().flatten().map(text_for).filter(|text| !text.is_empty());
            let texts = by_picture.chain(["123", "Abc"].map(str::to_owned));
            texts.map(|text| text.chars().take(model.most_characters(id)).collect::<String>().into()).collect()
        }
    };
    // What the field holds is the best guess at what its scripts expect.
    Some(model.value(id).clone()).filter(|held| !held.is_null()).into_iter().chain(made_up).collect()
}

/// A character for each symbol of a text picture.
fn text_for(clause: &str) -> String {
    let symbols = clause.split_once("text{").map_or(clause, |(_, rest)| rest);
    let unquoted = symbols.split('\'').step_by(2).flat_map(str::chars).take_while(|&symbol| !"}|".contains(symbol));
    let character = |symbol| match symbol {
        'A' => Some('A'),
        '9' | '0' | 'O' | 'X' => Some('2'),
        _ => None,
    };
    unquoted.filter_map(character).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn spells_out_a_text_picture() {
        assert_eq!(text_for("null{}|text{'A-'A9A 9X}|text{99}"), "A2A22");
    }
}
