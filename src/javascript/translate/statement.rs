//! Statements and functions.

use super::lexer::Kind;
use super::names::BlockKind;
use super::parser::{Parsed, Parser, Within};
use crate::error::ScriptError;

/// QuickJS looks at the clock after 10,000 steps, however slow each is. Loops look sooner.
const LOOK_AT_CLOCK: &str = "++$$n&63||$$h.tick(),";

impl Parser<'_> {
    pub(super) fn script(&mut self) -> Parsed {
        while self.token.kind != Kind::End {
            self.statement()?;
        }
        Ok(())
    }

    fn statement(&mut self) -> Parsed {
        self.check_size()?;
        match self.token.text {
            "{" => self.block(),
            ";" => self.end_statement(),
            "function" => self.function(true),
            "if" => self.conditional(),
            "for" => self.for_loop(),
            "while" => self.loop_condition().and_then(|()| self.body()),
            "do" => self.do_loop(),
            "switch" => self.switch(),
            "try" => self.attempt(),
            "with" => self.with(),
            "return" | "throw" | "break" | "continue" | "debugger" => self.jump(),
            _ if self.starts_declaration() => self.declaration(true).and_then(|()| self.end_statement()),
            _ if self.is_name() && self.peek().text == ":" => {
                self.resume_at(self.peek().end());
                self.body()
            }
            _ => self.expression_statement(),
        }
    }

    /// The statement that another one governs.
    fn body(&mut self) -> Parsed {
        if self.is("{") { self.block() } else { self.nested(Self::statement) }
    }

    fn block(&mut self) -> Parsed {
        self.names.open(BlockKind::Plain);
        self.braces()?;
        self.names.close();
        Ok(())
    }

    fn braces(&mut self) -> Parsed {
        self.expect("{")?;
        self.nested(|parser| {
            while !parser.is("}") && parser.token.kind != Kind::End {
                parser.statement()?;
            }
            parser.expect("}").map(drop)
        })
    }

    fn at_statement_end(&self) -> bool {
        self.token.starts_line || self.token.kind == Kind::End || self.is(";") || self.is("}")
    }

    fn end_statement(&mut self) -> Parsed {
        if !self.at_statement_end() {
            return Err(self.expected("`;`"));
        }
        if !self.eat(";") {
            // The next line may be rewritten into something that would continue this one.
            self.insert(self.previous_end, ";");
        }
        Ok(())
    }

    /// As in ES5, the result is the last expression statement that ran, even past an `if` that was not taken.
    fn expression_statement(&mut self) -> Parsed {
        if self.within.result {
            self.insert(self.token.start, "$$r=($$u=false,");
        }
        self.expression(true)?;
        if self.within.result {
            self.insert(self.previous_end, ")");
        }
        self.end_statement()
    }

    fn starts_declaration(&self) -> bool {
        match self.token.text {
            "var" | "const" => true,
            "let" => {
                let next = self.peek();
                matches!(next.text, "[" | "{") || (next.kind == Kind::Word && !matches!(next.text, "in" | "instanceof"))
            }
            _ => false,
        }
    }

    fn declaration(&mut self, allow_in: bool) -> Parsed {
        let hoisted = self.advance().text == "var";
        loop {
            self.binding(hoisted)?;
            if self.eat("=") {
                self.assignment(allow_in)?;
            }
            if !self.eat(",") {
                return Ok(());
            }
        }
    }

    /// A name being declared, or a pattern of them.
    fn binding(&mut self, hoisted: bool) -> Parsed {
        let close = match self.token.text {
            "[" => "]",
            "{" => "}",
            _ if self.is_name() => {
                let name = self.advance().text;
                self.names.declare(name, hoisted);
                return Ok(());
            }
            _ => return Err(self.expected("a name")),
        };
        self.advance();
        self.nested(|parser| parser.bindings(close, hoisted))
    }

    fn bindings(&mut self, close: &str, hoisted: bool) -> Parsed {
        while !self.eat(close) {
            if self.eat(",") {
                continue;
            }
            self.eat("...");
            if close == "}" && self.peek().text == ":" {
                self.resume_at(self.peek().end());
            }
            self.binding(hoisted)?;
            if self.eat("=") {
                self.assignment(true)?;
            }
        }
        Ok(())
    }

    fn condition(&mut self) -> Parsed {
        self.expect("(")?;
        self.expression(true)?;
        self.expect(")").map(drop)
    }

    /// Notes that, unless a statement of a branch runs, the result is left over from before the choice.
    fn choice(&mut self) -> Parsed {
        if self.within.result {
            self.insert(self.token.end(), "$$u=true,");
        }
        self.condition()
    }

    /// A chain of `else if` is not nesting, however long.
    fn conditional(&mut self) -> Parsed {
        while self.eat("if") {
            self.choice()?;
            self.body()?;
            if !self.eat("else") {
                return Ok(());
            }
        }
        self.body()
    }

    fn loop_condition(&mut self) -> Parsed {
        self.expect("while")?;
        self.insert(self.token.end(), LOOK_AT_CLOCK);
        self.condition()
    }

    fn do_loop(&mut self) -> Parsed {
        self.advance();
        self.body()?;
        self.loop_condition()?;
        self.eat(";");
        Ok(())
    }

    fn for_loop(&mut self) -> Parsed {
        self.advance();
        let each = self.is("each");
        if each {
            let word = self.advance();
            self.replace(word, "");
        }
        self.expect("(")?;
        self.names.open(BlockKind::Plain);
        if self.starts_declaration() {
            self.declaration(false)?;
        } else if !self.is(";") {
            self.expression(false)?;
        }
        if each {
            let word = self.expect("in")?;
            self.replace(word, "of $$h.values(");
            self.expression(true)?;
            self.insert(self.previous_end, ")");
        } else if self.eat("in") || self.eat("of") {
            self.expression(true)?;
        } else {
            self.test_and_step()?;
        }
        self.expect(")")?;
        self.body()?;
        self.names.close();
        Ok(())
    }

    fn test_and_step(&mut self) -> Parsed {
        self.expect(";")?;
        self.insert(self.token.start, LOOK_AT_CLOCK);
        if self.is(";") {
            self.insert(self.token.start, "true");
        } else {
            self.expression(true)?;
        }
        self.expect(";")?;
        if self.is(")") { Ok(()) } else { self.expression(true) }
    }

    fn switch(&mut self) -> Parsed {
        self.advance();
        self.choice()?;
        self.expect("{")?;
        self.names.open(BlockKind::Plain);
        while !self.eat("}") {
            if self.eat("case") {
                self.expression(true)?;
                self.expect(":")?;
            } else if self.eat("default") {
                self.expect(":")?;
            } else {
                self.body()?;
            }
        }
        self.names.close();
        Ok(())
    }

    /// Whatever is thrown passes `$$h.caught`, which lets no limit be swallowed.
    fn attempt(&mut self) -> Parsed {
        self.advance();
        self.inside(Within { attempt: true, ..self.within }, Self::block)?;
        if self.eat("catch") {
            self.handler()?;
        } else if self.is("finally") {
            self.insert(self.token.start, "catch($$e){$$h.caught($$e);throw $$e}");
        } else {
            return Err(self.expected("`catch` or `finally`"));
        }
        if self.eat("finally") {
            self.inside(Within { result: false, ..self.within }, Self::block)?;
        }
        Ok(())
    }

    fn handler(&mut self) -> Parsed {
        self.names.open(BlockKind::Plain);
        let mut thrown = "$$e";
        if self.eat("(") {
            thrown = if self.is_name() { self.token.text } else { "" };
            self.binding(false)?;
            if self.is("if") {
                return Err(self.place(ScriptError::unsupported("`catch` with a condition is not supported")));
            }
            self.expect(")")?;
        } else {
            self.insert(self.token.start, "($$e)");
        }
        self.insert(self.token.end(), format!("$$h.caught({thrown});"));
        self.braces()?;
        self.names.close();
        Ok(())
    }

    fn with(&mut self) -> Parsed {
        let start = self.advance().start;
        self.condition()?;
        self.names.open(BlockKind::With(start));
        self.body()?;
        self.names.close();
        Ok(())
    }

    fn jump(&mut self) -> Parsed {
        let word = self.advance();
        if !self.at_statement_end() {
            if word.text == "throw" {
                // A thrown string does not know where it came from.
                self.insert(word.end(), " $$h.throwing(),");
            }
            if matches!(word.text, "return" | "throw") {
                self.expression(true)?;
            } else {
                self.advance();
            }
        }
        self.end_statement()
    }

    pub(super) fn function(&mut self, is_statement: bool) -> Parsed {
        self.advance();
        self.names.open(BlockKind::Plain);
        if is_statement || !self.is("(") {
            self.binding(is_statement)?;
        }
        self.parameters_and_body()?;
        self.names.close();
        Ok(())
    }

    /// A function called by its bare name gets the script's `this`, not the global object.
    pub(super) fn parameters_and_body(&mut self) -> Parsed {
        self.names.open(BlockKind::Function);
        self.expect("(")?;
        self.nested(|parser| parser.bindings(")", true))?;
        let body_start = self.token;
        let outer_uses_this = std::mem::take(&mut self.uses_this);
        self.inside(Within { result: false, function: true, attempt: false }, Self::braces)?;
        if std::mem::replace(&mut self.uses_this, outer_uses_this) {
            self.replace(body_start, "{var $$t=this===$$h.global||this===$$s?$$top:this;");
        }
        self.names.close();
        Ok(())
    }

    /// The parameters were read as an expression, whose names are the uses from `first_use` on.
    pub(super) fn arrow_function(&mut self, first_use: usize, allow_in: bool) -> Parsed {
        self.advance();
        self.names.open(BlockKind::Function);
        for parameter in self.names.uses.split_off(first_use) {
            self.names.declare(parameter.name, true);
        }
        self.inside(Within { result: false, ..self.within }, |parser| {
            if parser.is("{") { parser.braces() } else { parser.nested(|parser| parser.assignment(allow_in)) }
        })?;
        self.names.close();
        Ok(())
    }
}
