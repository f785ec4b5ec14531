//! Parses lists of expressions: declarations, assignments, conditions and loops.

use std::mem;

use super::lexer::{Keyword, Kind, Token};
use super::parser::Parser;
use super::{Block, BlockId, Callee, Count, Expr, ExprId, Function, FunctionId, Start, Statement};
use crate::error::{ScriptError, ScriptResult};
use crate::value::Value;

const EXPRESSIONS_IN_A_STEP: usize = 64;

impl Parser<'_, '_> {
    /// Parses up to a keyword that ends a block, or to the end of the script.
    pub fn statements(&mut self) -> ScriptResult<BlockId> {
        use Keyword::{Else, ElseIf, End, EndFor, EndFunc, EndIf, EndWhile};
        let first_expr = ExprId(self.tree.exprs.len());
        let mut statements = Vec::new();
        loop {
            match self.token.kind {
                Kind::End | Kind::Keyword(Else | ElseIf | End | EndFor | EndFunc | EndIf | EndWhile) => break,
                Kind::Keyword(Keyword::Func) => self.function(first_expr)?,
                _ => statements.push(self.statement()?),
            }
        }
        let cost = 1 + (self.tree.exprs.len() - first_expr.0) / EXPRESSIONS_IN_A_STEP;
        self.tree.blocks.push(Block { statements: statements.into(), cost });
        Ok(BlockId(self.tree.blocks.len() - 1))
    }

    fn block(&mut self) -> ScriptResult<BlockId> {
        self.nested(|parser| parser.scoped(Parser::statements))
    }

    fn statement(&mut self) -> ScriptResult<Statement> {
        let parse = match self.token.kind {
            Kind::Keyword(Keyword::Var) => Parser::declaration,
            Kind::Keyword(Keyword::If) => Parser::condition,
            Kind::Keyword(Keyword::While) => Parser::while_loop,
            Kind::Keyword(Keyword::For) => Parser::for_loop,
            Kind::Keyword(Keyword::ForEach) => Parser::foreach_loop,
            Kind::Keyword(Keyword::Do) => Parser::do_block,
            Kind::Keyword(Keyword::Break | Keyword::Continue) => Parser::jump,
            Kind::Keyword(Keyword::Reserved) => Parser::reserved,
            _ => return self.assignment_or_simple(),
        };
        let opener = self.take()?;
        parse(self, &opener)
    }

    fn assignment_or_simple(&mut self) -> ScriptResult<Statement> {
        let at = self.token.at;
        let left = self.expression()?;
        if self.token.kind != Kind::Assign {
            return Ok(Statement::Simple(left));
        }
        let misplaced = self.error("only a variable or an accessor can be assigned to; to compare, write `==`");
        // The left side was the last expression added, and now becomes a target instead.
        let target = self.tree.exprs.pop();
        self.take()?;
        match target {
            Some(Expr::Variable(slot, _)) => Ok(Statement::AssignVariable(slot, self.expression()?, at)),
            Some(Expr::Accessor(accessor)) => Ok(Statement::Assign(accessor, self.expression()?)),
            _ => Err(misplaced),
        }
    }

    fn declaration(&mut self, _: &Token<'_>) -> ScriptResult<Statement> {
        let name = self.name()?;
        let (slot, empty) = (self.declare(&name), self.add(Expr::Literal(Value::from(""))));
        if !self.accept(&Kind::Assign)? {
            return Ok(Statement::Declare(slot, empty));
        }
        let value = self.expression()?;
        // The variable exists, and holds the empty string, before its first value is worked out.
        for expr in &mut self.tree.exprs[empty.0..] {
            match expr {
                Expr::Variable(used, _) if *used == slot => *expr = Expr::Literal(Value::from("")),
                Expr::Accessor(accessor) if accessor.start == Start::Variable(slot) => accessor.start = Start::Form,
                _ => {}
            }
        }
        Ok(Statement::Declare(slot, value))
    }

    fn condition(&mut self, opener: &Token<'_>) -> ScriptResult<Statement> {
        let mut branches = Vec::new();
        while branches.is_empty() || self.accept_keyword(Keyword::ElseIf)? {
            let test = self.bracketed()?;
            self.require_keyword(Keyword::Then)?;
            branches.push((test, self.block()?));
        }
        let otherwise = if self.accept_keyword(Keyword::Else)? { Some(self.block()?) } else { None };
        self.close(Keyword::EndIf, opener)?;
        Ok(Statement::If { branches: branches.into(), otherwise })
    }

    fn do_block(&mut self, opener: &Token<'_>) -> ScriptResult<Statement> {
        let body = self.block()?;
        self.close(Keyword::End, opener)?;
        Ok(Statement::Do(body))
    }

    fn while_loop(&mut self, opener: &Token<'_>) -> ScriptResult<Statement> {
        let head = self.tree.exprs.len();
        let condition = self.bracketed()?;
        Ok(Statement::While { condition, body: self.loop_body(head, Keyword::EndWhile, opener)?, at: opener.at })
    }

    fn for_loop(&mut self, opener: &Token<'_>) -> ScriptResult<Statement> {
        let declares = self.accept_keyword(Keyword::Var)?;
        let name = self.name()?;
        self.require(&Kind::Assign, "`=`")?;
        let from = self.expression()?;
        let downward = self.accept_keyword(Keyword::DownTo)?;
        if !downward {
            self.require(&Kind::Keyword(Keyword::UpTo), "`upto` or `downto`")?;
        }
        self.scoped(|parser| {
            let existing = parser.scope.variables.get(&name).filter(|_| !declares);
            let variable = existing.unwrap_or_else(|| parser.declare(&name));
            let head = parser.tree.exprs.len();
            let to = parser.expression()?;
            let step = if parser.accept_keyword(Keyword::Step)? { Some(parser.expression()?) } else { None };
            let body = parser.loop_body(head, Keyword::EndFor, opener)?;
            Ok(Statement::For(Box::new(Count { variable, from, to, step, downward, body, at: opener.at })))
        })
    }

    fn foreach_loop(&mut self, opener: &Token<'_>) -> ScriptResult<Statement> {
        let name = self.name()?;
        self.require_keyword(Keyword::In)?;
        let values = self.arguments()?;
        if values.is_empty() {
            return Err(ScriptError::syntax("`foreach` needs at least one value").at(opener.at));
        }
        self.scoped(|parser| {
            let variable = parser.declare(&name);
            let body = parser.loop_body(parser.tree.exprs.len(), Keyword::EndFor, opener)?;
            Ok(Statement::ForEach { variable, values, body, at: opener.at })
        })
    }

    /// The expressions from `head` on are evaluated for each pass too.
    fn loop_body(&mut self, head: usize, end: Keyword, opener: &Token<'_>) -> ScriptResult<BlockId> {
        let cost_of_head = (self.tree.exprs.len() - head) / EXPRESSIONS_IN_A_STEP;
        self.require_keyword(Keyword::Do)?;
        let outer = mem::replace(&mut self.in_loop, true);
        let body = self.block()?;
        self.tree.blocks[body.0].cost += cost_of_head;
        self.in_loop = outer;
        self.close(end, opener)?;
        Ok(body)
    }

    fn jump(&mut self, word: &Token<'_>) -> ScriptResult<Statement> {
        if !self.in_loop {
            return Err(ScriptError::syntax(format!("`{}` is outside any loop", word.source)).at(word.at));
        }
        Ok(if word.kind == Kind::Keyword(Keyword::Break) { Statement::Break } else { Statement::Continue })
    }

    /// What Acrobat does with these words is unknown, so the script runs as long as it does not reach one.
    fn reserved(&mut self, word: &Token<'_>) -> ScriptResult<Statement> {
        let message = format!("`{}` is a reserved word with no documented meaning", word.source);
        Ok(Statement::Simple(self.add(Expr::Failure(ScriptError::unsupported(message).at(word.at)))))
    }

    /// Declares a function in the block whose expressions start at `first_expr`.
    fn function(&mut self, first_expr: ExprId) -> ScriptResult<()> {
        let opener = self.take()?;
        let name = self.name()?;
        let id = FunctionId(self.tree.functions.len());
        self.tree.functions.push(Function::default());
        self.scope.functions.declare(&name, id);
        self.resolve_early_calls(&name, id, first_expr);

        let outer = (mem::replace(&mut self.in_loop, false), mem::replace(&mut self.in_function, true));
        let first_slot = self.tree.slots;
        let (parameters, body) = self.scoped(|parser| {
            let parameters = parser.list(|parser| parser.name().map(|name| parser.declare(&name)))?;
            parser.require_keyword(Keyword::Do)?;
            Ok((parameters.len(), parser.block()?))
        })?;
        (self.in_loop, self.in_function) = outer;
        self.tree.functions[id.0] =
            Function { name: name.into(), parameters, slots: first_slot..self.tree.slots, body };
        self.close(Keyword::EndFunc, &opener)
    }

    /// Lets the earlier functions of a block call this one, as two that call each other must.
    fn resolve_early_calls(&mut self, name: &str, id: FunctionId, first_expr: ExprId) {
        let Some(calls) = self.early_calls.get_mut(name) else { return };
        for early in calls.drain(calls.partition_point(|call| *call < first_expr)..) {
            if let Some(Expr::Call(call)) = self.tree.exprs.get_mut(early.0) {
                call.callee = Callee::Declared(id);
            }
        }
    }
}
