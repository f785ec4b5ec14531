//! Operators, calls and constants.

use super::cursor::Cursor;
use super::{Comparison, Kind, Link, Node, NodeId, Operator, Style, Syntax, Tree, references};
use crate::error::{Position, ScriptError, ScriptResult};
use crate::limits::{Limits, exceeded, with_stack};
use crate::openformula::functions;
use crate::openformula::value::{ErrorValue, Scalar};

/// How tightly an operator binds, the loosest first.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    Any,
    Comparison,
    Join,
    Sum,
    Product,
    Power,
    Sign,
    Union,
    Intersection,
    Range,
}

struct Parser<'s> {
    source: &'s str,
    cursor: Cursor<'s>,
    syntax: Syntax,
    style: Style,
    /// An address was met that can only be R1C1.
    met_r1c1: bool,
    /// Inside Excel's round brackets, where a comma joins ranges.
    comma_joins: bool,
    nodes: Vec<Node>,
    depth: usize,
    deepest: usize,
}

pub(in crate::openformula) fn parse(source: &str, syntax: Syntax, limits: &Limits) -> ScriptResult<Tree> {
    crate::limits::check_script(source, limits)?;
    let start = |style| Parser {
        source,
        cursor: Cursor::new(source),
        syntax,
        style,
        met_r1c1: false,
        comma_joins: false,
        nodes: Vec::new(),
        depth: 0,
        deepest: limits.script_nesting,
    };
    // Excel never mixes the two styles, so one R1C1 address settles how to read the others.
    let mut parser = start(Style::A1);
    let tree = parser.formula();
    if parser.met_r1c1 { start(Style::R1C1).formula() } else { tree }
}

impl Parser<'_> {
    fn formula(&mut self) -> ScriptResult<Tree> {
        self.cursor.blanks();
        let array_mode = self.cursor.eat("{=");
        let _ = self.cursor.eat("of:") || self.cursor.eat("formula:");
        // A second sign asks for recalculation whenever an input changes, which is what happens anyway.
        let _ = self.cursor.eat("==") || self.cursor.eat("=");
        let root = self.expression(Level::Any)?;
        self.cursor.blanks();
        if array_mode {
            self.cursor.expect("}")?;
            self.cursor.blanks();
        }
        if self.cursor.peek().is_some() {
            return Err(self.cursor.expected("an operator"));
        }
        Ok(Tree { nodes: std::mem::take(&mut self.nodes), root, array_mode })
    }

    fn add(&mut self, kind: Kind, offset: usize) -> NodeId {
        self.nodes.push(Node { kind, offset });
        self.nodes.len() - 1
    }

    /// An expression whose operators all bind more tightly than `floor`.
    fn expression(&mut self, floor: Level) -> ScriptResult<NodeId> {
        self.cursor.blanks();
        let start = self.cursor.offset();
        let mut first = if floor < Level::Sign { self.signed()? } else { self.operand()? };
        let mut links = Vec::new();
        while let Some((level, operator, offset)) = self.operator(|level| level > floor) {
            let operand = self.expression(level)?;
            if let Some(operator) = operator {
                links.push(Link { operator, offset, operand });
                continue;
            }
            let mut pieces = vec![self.chain(first, std::mem::take(&mut links), start), operand];
            while self.operator(|level| level == Level::Join).is_some() {
                pieces.push(self.expression(Level::Join)?);
            }
            first = self.add(functions::call("CONCATENATE", self.syntax, pieces), offset);
        }
        Ok(self.chain(first, links, start))
    }

    fn chain(&mut self, first: NodeId, links: Vec<Link>, offset: usize) -> NodeId {
        if links.is_empty() { first } else { self.add(Kind::Chain(first, links.into()), offset) }
    }

    /// Takes the next infix operator if its level is `wanted`. `&` has no [`Operator`]: it becomes one call.
    fn operator(&mut self, wanted: impl Fn(Level) -> bool) -> Option<(Level, Option<Operator>, usize)> {
        let (excel, comma_joins) = (self.syntax == Syntax::Excel, self.comma_joins);
        self.cursor.attempt(|ahead| {
            let spaced = ahead.blanks();
            let offset = ahead.offset();
            let lenient = [("==", Comparison::Equal), ("!=", Comparison::NotEqual)];
            let comparison = lenient.iter().chain(&Comparison::SPELLINGS).find(|(word, _)| ahead.eat(word));
            let starts_reference = ahead.peek().is_some_and(|next| next.is_alphanumeric() || "_$'([".contains(next));
            let (level, operator) = if let Some(&(_, comparison)) = comparison {
                (Level::Comparison, Some(Operator::Compare(comparison)))
            } else if excel && spaced && starts_reference {
                (Level::Intersection, Some(Operator::Intersect))
            } else {
                match ahead.advance()? {
                    '&' => (Level::Join, None),
                    '+' => (Level::Sum, Some(Operator::Add)),
                    '-' => (Level::Sum, Some(Operator::Subtract)),
                    '*' if ahead.eat("*") => (Level::Power, Some(Operator::Power)),
                    '*' => (Level::Product, Some(Operator::Multiply)),
                    '/' => (Level::Product, Some(Operator::Divide)),
                    '^' => (Level::Power, Some(Operator::Power)),
                    '~' if !excel => (Level::Union, Some(Operator::Union)),
                    ',' if excel && comma_joins => (Level::Union, Some(Operator::Union)),
                    '!' if !excel => (Level::Intersection, Some(Operator::Intersect)),
                    ':' => (Level::Range, Some(Operator::Range)),
                    _ => return None,
                }
            };
            wanted(level).then_some((level, operator, offset))
        })
    }

    fn signed(&mut self) -> ScriptResult<NodeId> {
        let offset = self.cursor.offset();
        let signs = self.cursor.take_while(|letter| matches!(letter, '+' | '-') || letter.is_whitespace());
        let intersected = self.syntax == Syntax::Excel && self.cursor.eat("@");
        let mut operand = self.expression(Level::Sign)?;
        if intersected {
            operand = self.add(Kind::Intersected(operand), offset);
        }
        let minuses = signs.matches('-').count();
        let percents = self.cursor.take_while(|letter| letter == '%' || letter.is_whitespace()).matches('%').count();
        Ok(if minuses + percents == 0 {
            operand
        } else {
            self.add(Kind::Signed { operand, minuses, percents }, offset)
        })
    }

    fn operand(&mut self) -> ScriptResult<NodeId> {
        let offset = self.cursor.offset();
        let kind = match self.cursor.peek() {
            Some('(') => return self.nested(true, Self::group),
            Some('{') => self.nested(false, Self::array)?,
            Some('"') => match self.cursor.quoted("\"") {
                Some(text) => Kind::Constant(text.as_str().into()),
                None => return Err(self.cursor.error("this text has no closing quote")),
            },
            Some('#') => self.error_value()?,
            _ => self.word()?,
        };
        Ok(self.add(kind, offset))
    }

    fn word(&mut self) -> ScriptResult<Kind> {
        if self.syntax == Syntax::Excel {
            self.met_r1c1 |= references::starts_r1c1(self.cursor);
            if let Some(kind) = references::excel_address(&mut self.cursor, self.style)? {
                return Ok(kind);
            }
        }
        if let Some(number) = self.cursor.attempt(number) {
            return Ok(Kind::Constant(number.into()));
        }
        let called = self.cursor.attempt(|ahead| references::identifier(ahead).filter(|_| ahead.peek() == Some('(')));
        match (called, self.syntax) {
            (Some(name), syntax) => Ok(functions::call(name, syntax, self.nested(false, Self::arguments)?)),
            (None, Syntax::OpenFormula) => references::open_formula(&mut self.cursor),
            (None, Syntax::Excel) => references::name_or_table(&mut self.cursor),
        }
    }

    /// Steps over an opening bracket and reads what it holds.
    fn nested<T>(&mut self, comma_joins: bool, read: fn(&mut Self) -> ScriptResult<T>) -> ScriptResult<T> {
        if self.depth >= self.deepest {
            let refusal = exceeded("script-nesting", self.deepest, "the formula's brackets nest too deeply");
            return Err(ScriptError::from(refusal).at(Position::of(self.source, self.cursor.offset())));
        }
        self.cursor.advance();
        self.depth += 1;
        let outer = std::mem::replace(&mut self.comma_joins, comma_joins);
        let inner = with_stack(|| read(self));
        self.comma_joins = outer;
        self.depth -= 1;
        inner
    }

    fn group(&mut self) -> ScriptResult<NodeId> {
        let inner = self.expression(Level::Any)?;
        self.cursor.expect(")").map(|()| inner)
    }

    /// The separators of arguments and of an array's rows.
    fn separators(&self) -> (&'static str, &'static str) {
        match self.syntax {
            Syntax::OpenFormula => (";", "|"),
            Syntax::Excel => (",", ";"),
        }
    }

    fn arguments(&mut self) -> ScriptResult<Vec<NodeId>> {
        let (separator, _) = self.separators();
        let mut arguments = Vec::new();
        self.cursor.blanks();
        if self.cursor.eat(")") {
            return Ok(arguments);
        }
        loop {
            self.cursor.blanks();
            let omitted = self.cursor.rest().starts_with(separator) || self.cursor.peek() == Some(')');
            arguments.push(if omitted {
                self.add(Kind::Omitted, self.cursor.offset())
            } else {
                self.expression(Level::Any)?
            });
            if self.cursor.eat(")") {
                return Ok(arguments);
            }
            if !self.cursor.eat(separator) {
                return Err(self.cursor.expected(&format!("`{separator}` or `)`")));
            }
        }
    }

    fn array(&mut self) -> ScriptResult<Kind> {
        let (separator, row_separator) = self.separators();
        let mut items = Vec::new();
        let mut width = None;
        loop {
            let (row_start, before) = (self.cursor, items.len());
            items.push(self.expression(Level::Any)?);
            while self.cursor.eat(separator) {
                items.push(self.expression(Level::Any)?);
            }
            let columns = *width.get_or_insert(items.len());
            if items.len() - before != columns {
                return Err(row_start.error(format!("each row of this array needs {columns} values, as the first has")));
            }
            if self.cursor.eat("}") {
                return Ok(Kind::Array { columns, items: items.into() });
            }
            if !self.cursor.eat(row_separator) {
                return Err(self.cursor.expected(&format!("`{separator}`, `{row_separator}` or `}}`")));
            }
        }
    }

    /// An error constant. One that we do not know is `#NAME?`.
    fn error_value(&mut self) -> ScriptResult<Kind> {
        let start = self.cursor;
        self.cursor.advance();
        self.cursor.take_while(|letter| letter.is_ascii_alphanumeric());
        let ends_in_letter = self.cursor.eat("/") && self.cursor.advance().is_some_and(char::is_alphabetic);
        if !ends_in_letter && !self.cursor.eat("!") && !self.cursor.eat("?") {
            return Err(start.error("expected an error value such as `#N/A` or `#VALUE!`"));
        }
        Ok(Kind::Constant(Scalar::Error(ErrorValue::named(self.cursor.since(start)).unwrap_or(ErrorValue::Name))))
    }
}

fn number(cursor: &mut Cursor) -> Option<f64> {
    let start = *cursor;
    cursor.digits();
    if cursor.eat(".") {
        cursor.digits();
    }
    cursor.attempt(|ahead| {
        ahead.take("e")?;
        let _ = ahead.eat("+") || ahead.eat("-");
        (!ahead.digits().is_empty()).then_some(())
    });
    cursor.since(start).parse().ok()
}
