//! Reads a SOM expression into steps.

use std::borrow::Cow;

use super::{Axis, Index, Step};
use crate::error::{ScriptError, ScriptResult};
use crate::options::Language;

/// The steps of a path. An empty path has none.
pub(crate) fn parse(path: &str) -> ScriptResult<Vec<Step<'_>>> {
    let path = path.trim();
    let mut reader = Reader { path, rest: path };
    let mut steps = Vec::new();
    if path.starts_with("..") {
        steps.push(Step::new(Axis::Child, "$", Index::Inferred));
    }
    while !reader.rest.is_empty() {
        let is_first = steps.is_empty();
        let axis = if reader.eat("..") {
            Axis::Descendant
        } else if reader.eat(".") || is_first {
            Axis::Child
        } else {
            return Err(reader.expected("`.`"));
        };
        // Forms build paths from pieces, and Acrobat puts up with a dot at the end.
        if reader.rest.is_empty() && !is_first {
            break;
        }
        steps.push(reader.step(axis)?);
    }
    Ok(steps)
}

struct Reader<'a> {
    path: &'a str,
    rest: &'a str,
}

impl<'a> Reader<'a> {
    fn eat(&mut self, text: &str) -> bool {
        self.rest.strip_prefix(text).map(|rest| self.rest = rest).is_some()
    }

    fn expected(&self, what: &str) -> ScriptError {
        let at = self.path[..self.path.len() - self.rest.len()].chars().count() + 1;
        ScriptError::runtime(format!("`{}` is not a SOM expression: expected {what} at character {at}", self.path))
    }

    fn step(&mut self, axis: Axis) -> ScriptResult<Step<'a>> {
        if self.eat("*") {
            return Ok(Step { axis: Axis::AllChildren, name: "".into(), index: self.index()? });
        }
        let axis = if axis == Axis::Child && self.eat("#") { Axis::Class } else { axis };
        Ok(Step { axis, name: self.name()?, index: self.index()? })
    }

    fn name(&mut self) -> ScriptResult<Cow<'a, str>> {
        let bytes = self.rest.as_bytes();
        let ends = |at: usize| bytes[at] == b'[' || bytes[at] == b'.' && (at == 0 || bytes[at - 1] != b'\\');
        let (name, rest) = self.rest.split_at((0..bytes.len()).find(|&at| ends(at)).unwrap_or(bytes.len()));
        let name = name.trim();
        if name.is_empty() {
            return Err(self.expected("a name"));
        }
        self.rest = rest;
        Ok(if name.contains('\\') { name.replace("\\.", ".").into() } else { name.into() })
    }

    fn index(&mut self) -> ScriptResult<Index<'a>> {
        if self.eat(".[") {
            return Ok(Index::Where(Language::FormCalc, self.enclosed('[', ']')?));
        }
        if self.eat(".(") {
            return Ok(Index::Where(Language::JavaScript, self.enclosed('(', ')')?));
        }
        if !self.eat("[") {
            return Ok(Index::Inferred);
        }
        let not_an_index = self.expected("a number or `*`");
        let inside = self.enclosed('[', ']')?.trim();
        let index = match inside.as_bytes() {
            b"*" => Some(Index::All),
            [b'+' | b'-', ..] => inside.replace(' ', "").parse().ok().map(Index::Relative),
            _ => inside.parse().ok().map(Index::At),
        };
        index.ok_or(not_an_index)
    }

    /// The text up to the bracket that closes the one just read, passing over strings.
    fn enclosed(&mut self, open: char, close: char) -> ScriptResult<&'a str> {
        let is_javascript = open == '(';
        let (mut depth, mut quote, mut escaped) = (1_usize, None, false);
        for (at, character) in self.rest.char_indices() {
            match (quote, character) {
                _ if std::mem::take(&mut escaped) => {}
                (Some(_), '\\') => escaped = is_javascript,
                (Some(opened), _) => quote = quote.filter(|_| character != opened),
                (None, '"') => quote = Some(character),
                (None, '\'') if is_javascript => quote = Some(character),
                (None, _) if character == open => depth += 1,
                (None, _) if character == close => depth -= 1,
                (None, _) => {}
            }
            if depth == 0 {
                let inside = &self.rest[..at];
                self.rest = &self.rest[at + 1..];
                return Ok(inside);
            }
        }
        self.rest = "";
        Err(self.expected(&format!("`{close}`")))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_every_kind_of_step() {
        let steps = parse(r#"$.a\.b[2]..c[-1].#field[*].d.[x[0] == "]"].*"#).unwrap();
        let expected = [
            Step::new(Axis::Child, "$", Index::Inferred),
            Step::new(Axis::Child, "a.b", Index::At(2)),
            Step::new(Axis::Descendant, "c", Index::Relative(-1)),
            Step::new(Axis::Class, "field", Index::All),
            Step::new(Axis::Child, "d", Index::Where(Language::FormCalc, r#"x[0] == "]""#)),
            Step::new(Axis::AllChildren, "", Index::Inferred),
        ];
        assert_eq!(steps, expected);
    }

    #[test]
    fn says_where_a_path_goes_wrong() {
        assert!(parse("Row[x].Qty").unwrap_err().message().ends_with("expected a number or `*` at character 5"));
        assert!(parse("Row.(qty > 1").unwrap_err().message().ends_with("expected `)` at character 13"));
    }
}
