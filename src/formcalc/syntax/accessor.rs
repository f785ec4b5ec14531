//! Parses what starts with a name: a variable, a function call or an accessor.

use std::mem;

use super::lexer::{Keyword, Kind};
use super::parser::Parser;
use super::{Accessor, Axis, Expr, ExprId, Operator, Pick, Start, Step};
use crate::error::ScriptResult;

impl Parser<'_, '_> {
    pub fn accessor(&mut self) -> ScriptResult<ExprId> {
        let at = self.token.at;
        let mut first = self.first_step()?;
        let mut steps = Vec::new();
        let start = if self.token.kind == Kind::Open && first.axis == Axis::Child && &*first.name != "$" {
            Start::Result(self.call(&first.name, at)?)
        } else {
            first.pick = self.index()?;
            let is_bare = matches!((first.axis, &first.pick), (Axis::Child, Pick::Inferred));
            let variable = self.scope.variables.get(&first.name).filter(|_| is_bare);
            steps.push(first);
            variable.map_or(Start::Form, Start::Variable)
        };
        while self.step(&mut steps)? {}
        Ok(match (start, steps.as_slice()) {
            (Start::Result(call), []) => call,
            (Start::Variable(slot), [Step { pick: Pick::Inferred, .. }]) => self.add(Expr::Variable(slot, at)),
            _ => {
                let accessor = Accessor { start, steps: steps.into(), in_predicate: self.in_predicate, at };
                self.add(Expr::Accessor(Box::new(accessor)))
            }
        })
    }

    fn first_step(&mut self) -> ScriptResult<Step> {
        let at = self.token.at;
        let (axis, name) = if self.accept_keyword(Keyword::This)? {
            (Axis::Child, "$".into())
        } else if self.accept(&Kind::Hash)? {
            (Axis::Class, self.member_name()?)
        } else {
            (Axis::Child, self.name()?.into())
        };
        Ok(Step { axis, name, pick: Pick::Inferred, at })
    }

    /// Parses one more step or predicate, if there is one.
    fn step(&mut self, steps: &mut Vec<Step>) -> ScriptResult<bool> {
        if !matches!(self.token.kind, Kind::Dot | Kind::DotDot | Kind::DotStar | Kind::JavaScript(_)) {
            return Ok(false);
        }
        let separator = self.take()?;
        let axis = match separator.kind {
            Kind::JavaScript(source) => return self.filter(steps, Pick::WhereJavaScript(source.into())),
            Kind::Dot if self.accept(&Kind::OpenSquare)? => {
                let outer = mem::replace(&mut self.in_predicate, true);
                let condition = self.nested(Parser::expression)?;
                self.in_predicate = outer;
                self.require(&Kind::CloseSquare, "`]`")?;
                return self.filter(steps, Pick::Where(condition));
            }
            Kind::DotStar => {
                steps.push(Step { axis: Axis::AllChildren, name: "".into(), pick: Pick::Inferred, at: separator.at });
                return Ok(true);
            }
            Kind::DotDot => Axis::Descendant,
            _ if self.accept(&Kind::Hash)? => Axis::Class,
            _ => Axis::Child,
        };
        let at = self.token.at;
        let name = self.member_name()?;
        let pick = if self.token.kind == Kind::Open { Pick::Method(self.arguments()?) } else { self.index()? };
        steps.push(Step { axis, name, pick, at });
        Ok(true)
    }

    fn filter(&self, steps: &mut [Step], predicate: Pick) -> ScriptResult<bool> {
        match steps.last_mut() {
            Some(Step { pick: pick @ (Pick::Inferred | Pick::All), .. }) => *pick = predicate,
            _ => return Err(self.error("a predicate must follow a name")),
        }
        Ok(true)
    }

    /// After a separator a keyword can only be a name, as in `Period.end`.
    fn member_name(&mut self) -> ScriptResult<Box<str>> {
        match self.token.kind {
            Kind::Name(_) => Ok(self.name()?.into()),
            _ if self.token.source.starts_with(char::is_alphabetic) => Ok(self.take()?.source.into()),
            _ => Err(self.expected("a name")),
        }
    }

    fn index(&mut self) -> ScriptResult<Pick> {
        if !self.accept(&Kind::OpenSquare)? {
            return Ok(Pick::Inferred);
        }
        let pick = match self.token.kind {
            Kind::Operator(Operator::Multiply) => self.take().map(|_| Pick::All)?,
            Kind::Operator(Operator::Add | Operator::Subtract) => Pick::Relative(self.nested(Parser::expression)?),
            _ => Pick::At(self.nested(Parser::expression)?),
        };
        self.require(&Kind::CloseSquare, "`]`")?;
        Ok(pick)
    }
}
