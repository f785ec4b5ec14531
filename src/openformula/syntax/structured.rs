//! Structured references: `Row[Amount]`, `[@Price]`, `Row[[#Headers],[Item]:[Price]]`.

use super::cursor::Cursor;
use crate::error::ScriptResult;

#[derive(Debug, PartialEq)]
pub(in crate::openformula) struct Structured {
    /// With none, the table that holds the formula.
    pub table: Option<String>,
    pub rows: Rows,
    /// The first column and the last. With none, all of them.
    pub columns: Option<[String; 2]>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(in crate::openformula) enum Rows {
    All,
    Data,
    Headers,
    Totals,
    HeadersAndData,
    DataAndTotals,
    This,
}

const KEYWORDS: [(&str, Rows); 6] = [
    ("[#All]", Rows::All),
    ("[#Data]", Rows::Data),
    ("[#Headers]", Rows::Headers),
    ("[#Totals]", Rows::Totals),
    ("[#Total Row]", Rows::Totals),
    ("[#This Row]", Rows::This),
];

/// Reads from the opening bracket to its partner.
pub(super) fn parse(cursor: &mut Cursor, table: Option<String>) -> ScriptResult<Structured> {
    if let Some(rows) = keyword(cursor) {
        return Ok(Structured { table, rows, columns: None });
    }
    cursor.expect("[")?;
    cursor.blanks();
    let rows = if cursor.eat("@") { Rows::This } else { keywords(cursor)? };
    let columns = match cursor.peek() {
        Some(']') => None,
        Some('[') => {
            let first = bracketed(cursor)?;
            let last = if cursor.eat(":") { bracketed(cursor)? } else { first.clone() };
            Some([first, last])
        }
        _ => {
            let first = column(cursor, true)?;
            let last = if cursor.eat(":") { bracketed(cursor)? } else { first.clone() };
            Some([first, last])
        }
    };
    cursor.blanks();
    cursor.expect("]")?;
    Ok(Structured { table, rows, columns })
}

fn keyword(cursor: &mut Cursor) -> Option<Rows> {
    KEYWORDS.into_iter().find(|(word, _)| cursor.eat(word)).map(|(_, rows)| rows)
}

/// Any keywords before the columns, with the separator after each.
fn keywords(cursor: &mut Cursor) -> ScriptResult<Rows> {
    let start = *cursor;
    let mut chosen = None;
    while let Some(next) = keyword(cursor) {
        chosen = Some(match (chosen, next) {
            (None, only) => only,
            (Some(Rows::Headers), Rows::Data) => Rows::HeadersAndData,
            (Some(Rows::Data), Rows::Totals) => Rows::DataAndTotals,
            _ => return Err(start.error("only `#Headers` with `#Data`, or `#Data` with `#Totals`, go together")),
        });
        cursor.blanks();
        if !cursor.eat(",") && !cursor.eat(";") && cursor.peek() != Some(']') {
            return Err(cursor.expected("`,` or `]`"));
        }
        cursor.blanks();
    }
    Ok(chosen.unwrap_or(Rows::Data))
}

/// A column's name, in brackets or not.
fn bracketed(cursor: &mut Cursor) -> ScriptResult<String> {
    if !cursor.eat("[") {
        return column(cursor, false);
    }
    let name = column(cursor, false)?;
    cursor.expect("]").map(|()| name)
}

/// A column's name, in which an apostrophe escapes the next character.
fn column(cursor: &mut Cursor, stop_at_colon: bool) -> ScriptResult<String> {
    let mut name = String::new();
    loop {
        name.push_str(cursor.take_while(|letter| !"[]#'".contains(letter) && (letter != ':' || !stop_at_colon)));
        if cursor.peek() == Some('#') {
            return Err(cursor.error(
                "expected `#All`, `#Data`, `#Headers`, `#Totals` or `#This Row`; in a column's name, write `'#`",
            ));
        }
        if !cursor.eat("'") {
            break;
        }
        name.extend(cursor.advance());
    }
    match name.trim() {
        "" => Err(cursor.expected("a column's name")),
        name => Ok(name.into()),
    }
}
