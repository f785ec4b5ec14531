//! Parses simple expressions: operators, literals and function calls.

use super::lexer::{Keyword, Kind};
use super::parser::Parser;
use super::{Call, Callee, Expr, ExprId, Link, Operator, UnaryOperator};
use crate::error::{Position, ScriptError, ScriptResult};
use crate::formcalc::builtins;
use crate::value::Value;

fn precedence(operator: Operator) -> u8 {
    match operator {
        Operator::Or => 0,
        Operator::And => 1,
        Operator::Equal | Operator::NotEqual => 2,
        Operator::Less | Operator::LessOrEqual | Operator::Greater | Operator::GreaterOrEqual => 3,
        Operator::Add | Operator::Subtract => 4,
        Operator::Multiply | Operator::Divide => 5,
    }
}

impl Parser<'_, '_> {
    pub fn expression(&mut self) -> ScriptResult<ExprId> {
        self.chain(0)
    }

    /// Parses `(expression)`.
    pub fn bracketed(&mut self) -> ScriptResult<ExprId> {
        self.require(&Kind::Open, "`(`")?;
        let inner = self.nested(Parser::expression)?;
        self.require(&Kind::Close, "`)`")?;
        Ok(inner)
    }

    pub fn arguments(&mut self) -> ScriptResult<Box<[ExprId]>> {
        self.nested(|parser| parser.list(Parser::expression))
    }

    /// Parses the operators whose precedence is at least `weakest`.
    fn chain(&mut self, weakest: u8) -> ScriptResult<ExprId> {
        let first = self.unary()?;
        let mut links = Vec::new();
        while let Kind::Operator(operator) = self.token.kind
            && precedence(operator) >= weakest
        {
            let at = self.take()?.at;
            links.push(Link { operator, operand: self.chain(precedence(operator) + 1)?, at });
        }
        Ok(if links.is_empty() { first } else { self.add_operation(Expr::Chain(first, links.into())) })
    }

    fn unary(&mut self) -> ScriptResult<ExprId> {
        let operator = match self.token.kind {
            Kind::Operator(Operator::Subtract) => UnaryOperator::Minus,
            Kind::Operator(Operator::Add) => UnaryOperator::Plus,
            Kind::Keyword(Keyword::Not) => UnaryOperator::Not,
            _ => return self.primary(),
        };
        self.take()?;
        let operand = self.nested(Parser::unary)?;
        Ok(self.add_operation(Expr::Unary(operator, operand)))
    }

    fn primary(&mut self) -> ScriptResult<ExprId> {
        let literal = match &self.token.kind {
            Kind::Number(number) if number.is_finite() => Expr::Literal(Value::Number(*number)),
            Kind::Number(_) => Expr::Failure(ScriptError::runtime("this is not a finite number").at(self.token.at)),
            Kind::Text(text) => Expr::Literal(text.as_str().into()),
            Kind::Keyword(Keyword::Null) => return self.null(),
            Kind::Name(_) | Kind::Keyword(Keyword::This) | Kind::Hash => return self.accessor(),
            Kind::Open => return self.bracketed(),
            _ => return Err(self.expected("a value")),
        };
        self.take()?;
        Ok(self.add(literal))
    }

    /// `null` is a keyword, and also the name of a function.
    fn null(&mut self) -> ScriptResult<ExprId> {
        let word = self.take()?;
        match self.token.kind {
            Kind::Open if self.token.at.line == word.at.line => self.call(word.source, word.at),
            _ => Ok(self.add(Expr::Literal(Value::Null))),
        }
    }

    /// Parses the arguments of the function `name`. The script's own functions hide the built-in ones.
    pub fn call(&mut self, name: &str, at: Position) -> ScriptResult<ExprId> {
        let arguments = self.arguments()?;
        let declared = self.scope.functions.get(name).map(Callee::Declared);
        let callee = declared.or_else(|| builtins::find(name).map(Callee::Builtin)).unwrap_or(Callee::Unknown);
        let call = self.add(Expr::Call(Box::new(Call { name: name.into(), callee, arguments, at })));
        if self.in_function && matches!(callee, Callee::Unknown) {
            self.early_calls.entry(name.into()).or_default().push(call);
        }
        Ok(call)
    }
}
