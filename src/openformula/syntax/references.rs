//! The operands that name something: addresses, names, labels and tables, in each syntax.

use super::address::{self, Address, Style};
use super::cursor::{Cursor, in_name};
use super::{Kind, Name, structured};
use crate::error::ScriptResult;
use crate::openformula::value::ErrorValue;

fn external() -> Kind {
    Kind::Fault(ErrorValue::Ref, "formulas cannot read other files; give the file as a look-up table".into())
}

pub(super) fn identifier<'s>(cursor: &mut Cursor<'s>) -> Option<&'s str> {
    let starts = cursor.peek().is_some_and(|first| first.is_alphabetic() || first == '_');
    starts.then(|| cursor.take_while(in_name))
}

/// `Name`, `$$Name` or `$$'any text'`.
fn simple_name(cursor: &mut Cursor) -> ScriptResult<Name> {
    let quoted = if cursor.eat("$$") { cursor.quoted("'") } else { None };
    let text = quoted.or_else(|| identifier(cursor).map(String::from));
    text.map(Name::new).ok_or_else(|| cursor.expected("a name"))
}

/// What both syntaxes share: a name, a table's part, `TRUE` or `FALSE`.
pub(super) fn name_or_table(cursor: &mut Cursor) -> ScriptResult<Kind> {
    if cursor.peek() == Some('[') {
        return Ok(Kind::Structured(structured::parse(cursor, None)?.into()));
    }
    let marked = cursor.rest().starts_with("$$");
    if !marked && identifier(&mut cursor.clone()).is_none() {
        return Err(cursor.expected("a value"));
    }
    let name = simple_name(cursor)?;
    if cursor.peek() == Some('[') {
        return Ok(Kind::Structured(structured::parse(cursor, Some(name.text))?.into()));
    }
    Ok(match ["FALSE", "TRUE"].iter().position(|word| !marked && name.text.eq_ignore_ascii_case(word)) {
        Some(truth) => Kind::Constant((truth == 1).into()),
        None => Kind::Name(name.into()),
    })
}

pub(super) fn open_formula(cursor: &mut Cursor) -> ScriptResult<Kind> {
    if let Some(kind) = cursor.attempt(bracketed_address) {
        return Ok(kind);
    }
    let inside = cursor.rest().strip_prefix('[').and_then(|rest| rest.split([']', '[', '@']).next());
    if inside.is_some_and(|inside| inside.contains('.')) {
        return Err(cursor.error("expected an address such as `[.A1]`, `[.A1:.B2]` or `[Sheet.A:.B]`"));
    }
    if cursor.rest().starts_with('\'') || cursor.rest().starts_with("$'") {
        return after_quotes(cursor);
    }
    name_or_table(cursor)
}

fn bracketed_address(cursor: &mut Cursor) -> Option<Kind> {
    cursor.take("[")?;
    let source = cursor.attempt(|ahead| ahead.quoted("'").and_then(|_| ahead.take("#")));
    let kind = match cursor.attempt(|ahead| address::dotted(ahead, Style::A1)) {
        Some(_) if source.is_some() => external(),
        Some(address) => Kind::Address(address.into()),
        None => {
            let lost = cursor.take_while(|letter| letter != ']').contains(ErrorValue::Ref.name());
            lost.then(|| Kind::Constant(ErrorValue::Ref.into()))?
        }
    };
    cursor.take("]").map(|()| kind)
}

/// A label, two labels that cross, a sheet's own name, or a name in another file.
fn after_quotes(cursor: &mut Cursor) -> ScriptResult<Kind> {
    let quoted = |cursor: &mut Cursor| {
        cursor.eat("$");
        cursor.quoted("'").ok_or_else(|| cursor.error("expected text between single quotes"))
    };
    let first = quoted(cursor)?;
    cursor.blanks();
    if cursor.eat("!!") {
        cursor.blanks();
        Ok(Kind::Crossing([first, quoted(cursor)?].into()))
    } else if cursor.eat(".") {
        Ok(Kind::Name(Name { sheet: Some(first), ..simple_name(cursor)? }.into()))
    } else if cursor.eat("#") {
        cursor.attempt(|ahead| quoted(ahead).ok().and_then(|_| ahead.take(".")));
        simple_name(cursor).map(|_| external())
    } else {
        Ok(Kind::Label(first))
    }
}

/// An address in Excel's syntax, or whatever follows a sheet's prefix. Else nothing.
pub(super) fn excel_address(cursor: &mut Cursor, style: Style) -> ScriptResult<Option<Kind>> {
    let other_book = cursor.attempt(|ahead| {
        ahead.take("[")?;
        ahead.take_while(|letter| !"[]".contains(letter));
        ahead.take("]")?;
        address::excel_sheets(ahead).or_else(|| ahead.take("!").map(|()| [None, None]))
    });
    let external_book = other_book.is_some();
    let Some(sheets) = other_book.or_else(|| address::excel_sheets(cursor)) else {
        let start = *cursor;
        return Ok(address::excel(cursor, style).map(|address| match cursor.since(start) {
            text if text.chars().all(char::is_alphanumeric) => {
                Kind::Name(Name { cell: Some(address), ..Name::new(text.into()) }.into())
            }
            _ => Kind::Address(address.into()),
        }));
    };
    let external_book = external_book || sheets[0].as_ref().is_some_and(|name| name.contains('['));
    let kind = if cursor.eat(ErrorValue::Ref.name()) {
        Kind::Constant(ErrorValue::Ref.into())
    } else if let Some(address) = address::excel(cursor, style) {
        Kind::Address(Address { sheets, ..address }.into())
    } else {
        let [sheet, _] = sheets;
        match name_or_table(cursor)? {
            Kind::Name(name) => Kind::Name(Name { sheet, ..*name }.into()),
            other => other,
        }
    };
    Ok(Some(if external_book { external() } else { kind }))
}

/// Whether an address that can only be R1C1 starts here. `R2` and `RC2` are also cells in A1 style.
pub(super) fn starts_r1c1(mut cursor: Cursor) -> bool {
    address::excel_sheets(&mut cursor);
    let start = cursor;
    address::excel(&mut start.clone(), Style::A1).is_none()
        && address::excel(&mut cursor, Style::R1C1).is_some()
        && !cursor.since(start).chars().all(char::is_alphabetic)
}
