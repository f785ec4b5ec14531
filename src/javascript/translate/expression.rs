//! Expressions: operands with operators between them.

use super::edits::Edit;
use super::lexer::{Kind, Token, regex_length};
use super::names::{Role, Use};
use super::parser::{Parsed, Parser};
use crate::error::ScriptError;

impl<'a> Parser<'a> {
    /// `allow_in` is false in the head of a `for`, where `in` is no operator.
    pub(super) fn expression(&mut self, allow_in: bool) -> Parsed {
        self.assignment(allow_in)?;
        while self.eat(",") {
            self.assignment(allow_in)?;
        }
        Ok(())
    }

    pub(super) fn assignment(&mut self, allow_in: bool) -> Parsed {
        loop {
            let first_use = self.names.uses.len();
            self.operand()?;
            if self.is("=>") {
                return self.arrow_function(first_use, allow_in);
            }
            if self.eat("?") {
                self.nested(|parser| parser.assignment(true))?;
                self.expect(":")?;
            } else if is_binary_operator(self.token.text) || (allow_in && self.is("in")) {
                self.advance();
            } else {
                return Ok(());
            }
        }
    }

    fn operand(&mut self) -> Parsed {
        self.check_size()?;
        let mut prefix = "";
        while matches!(self.token.text, "!" | "~" | "+" | "-" | "++" | "--" | "typeof" | "void" | "delete" | "new") {
            prefix = self.advance().text;
        }
        if self.is_name() || self.is("this") {
            self.path(prefix)?;
        } else {
            self.literal()?;
        }
        self.suffixes()
    }

    /// A name and the members that follow it.
    fn path(&mut self, prefix: &str) -> Parsed {
        let name = self.advance();
        self.members();
        let role = match self.token.text {
            _ if self.previous_end != name.end() => Role::Plain,
            "(" => Role::Callee,
            "[" | "?." => Role::Plain,
            _ if prefix == "new" => Role::Callee,
            _ if prefix == "typeof" => Role::Probed,
            _ => Role::Plain,
        };
        match name.text {
            // Left as it is, for QuickJS to refuse.
            "this" if self.previous_end == name.end() && (is_step(prefix) || self.is_assigning()) => {}
            // QuickJS knows the place of a variable in an error, but not that of `this`.
            "this" => {
                self.uses_this = true;
                self.replace(name, "$$t");
                if !self.within.function {
                    self.note_use(name, role);
                }
            }
            "eval" if role == Role::Callee && self.is("(") => {
                self.uses_this = true;
                self.names.evals.push((self.names.current(), self.token.start));
                self.list(")")?;
                self.insert(self.previous_end, ")");
            }
            _ => {
                self.habits.last_match |= name.text == "RegExp" && role != Role::Callee;
                self.note_use(name, role);
            }
        }
        Ok(())
    }

    fn is_assigning(&self) -> bool {
        let is_comparison = matches!(self.token.text, "==" | "===" | "!=" | "!==" | "<=" | ">=");
        (self.token.text.ends_with('=') && !is_comparison) || (is_step(self.token.text) && !self.token.starts_line)
    }

    fn note_use(&mut self, name: Token<'a>, role: Role) {
        let (path_end, in_try, block) = (self.previous_end, self.within.attempt, self.names.current());
        self.names.uses.push(Use { name: name.text, start: name.start, path_end, role, in_try, block });
    }

    fn members(&mut self) {
        while self.is(".") {
            let member = self.peek();
            if member.kind != Kind::Word {
                return;
            }
            self.habits.old_methods |= matches!(member.text, "toSource" | "toLocaleString" | "quote" | "watch");
            self.resume_at(member.end());
        }
    }

    fn suffixes(&mut self) -> Parsed {
        loop {
            self.members();
            match self.token.text {
                "(" => self.list(")")?,
                "[" => self.list("]")?,
                "?." => {
                    self.advance();
                    if self.token.kind == Kind::Word {
                        self.advance();
                    }
                }
                "." | ".." => self.xml_operator()?,
                "++" | "--" if !self.token.starts_line => {
                    self.advance();
                    return Ok(());
                }
                _ => return Ok(()),
            }
        }
    }

    /// E4X's `.@name`, `..name`, `.*` and `.(test)` fail when they run, and leave the rest of the script usable.
    fn xml_operator(&mut self) -> Parsed {
        let dot = self.advance();
        let is_attribute = self.eat("@");
        let names_something = self.is("*") || (self.token.kind == Kind::Word && (is_attribute || dot.text == ".."));
        if names_something {
            self.advance();
        } else if !(self.is("(") || (is_attribute && self.is("["))) {
            return Err(self.expected("a name"));
        }
        let lines = "\n".repeat(self.source[dot.start..self.previous_end].matches('\n').count());
        self.edits.push(Edit::new(dot.start..self.previous_end, format!("[$$h.e4x(){lines}]")));
        Ok(())
    }

    /// What stands between the current bracket and `close`.
    fn list(&mut self, close: &str) -> Parsed {
        self.advance();
        self.nested(|parser| {
            while !parser.eat(close) {
                if parser.eat(",") {
                    continue;
                }
                parser.eat("...");
                parser.assignment(true)?;
                if !parser.is(",") && !parser.is(close) {
                    return Err(parser.expected(&format!("`{close}`")));
                }
            }
            Ok(())
        })
    }

    fn literal(&mut self) -> Parsed {
        match self.token.text {
            "(" => self.list(")"),
            "[" => self.list("]"),
            "{" => self.nested(Self::object),
            "function" => self.function(false),
            "/" | "/=" => self.regex(),
            "`" => self.nested(Self::template),
            "<" => self.nested(Self::xml_literal),
            "@" => {
                let at = self.advance();
                self.replace(at, "$$h.e4x().");
                self.advance();
                Ok(())
            }
            text if matches!(text, "null" | "true" | "false")
                || matches!(self.token.kind, Kind::Number | Kind::Text) =>
            {
                self.advance();
                Ok(())
            }
            _ => Err(self.expected("a value")),
        }
    }

    fn regex(&mut self) -> Parsed {
        let length = regex_length(&self.source[self.token.start..])
            .ok_or_else(|| self.place(ScriptError::syntax("this regular expression is never closed")))?;
        self.regexes.push(self.token.start..self.token.start + length);
        self.resume_at(self.token.start + length);
        Ok(())
    }

    fn template(&mut self) -> Parsed {
        let mut at = self.token.end();
        loop {
            match self.source.as_bytes().get(at..).unwrap_or_default() {
                [] => return Err(self.place(ScriptError::syntax("this string is never closed"))),
                [b'`', ..] => break,
                [b'\\', ..] => at += 2,
                [b'$', b'{', ..] => at = self.embedded_expression(at + 2)?,
                _ => at += 1,
            }
        }
        self.resume_at(at + 1);
        Ok(())
    }

    /// Reads an expression inside a literal, and gives the offset after its closing brace.
    pub(super) fn embedded_expression(&mut self, start: usize) -> Parsed<usize> {
        self.resume_at(start);
        self.expression(true)?;
        if self.is("}") { Ok(self.token.end()) } else { Err(self.expected("`}`")) }
    }

    fn object(&mut self) -> Parsed {
        self.advance();
        while !self.eat("}") {
            self.property()?;
            if !self.is("}") && !self.eat(",") {
                return Err(self.expected("`,` or `}`"));
            }
        }
        Ok(())
    }

    fn property(&mut self) -> Parsed {
        if self.eat("...") {
            return self.assignment(true);
        }
        if matches!(self.token.text, "get" | "set") && self.peek().kind != Kind::Punctuator {
            self.advance();
        }
        let key = self.token;
        match key.kind {
            Kind::Word | Kind::Text | Kind::Number => self.resume_at(key.end()),
            _ if self.is("[") => self.list("]")?,
            _ => return Err(self.expected("a property's name")),
        }
        if self.is("(") {
            self.parameters_and_body()
        } else if key.kind == Kind::Word && (self.is(",") || self.is("}")) {
            self.note_use(key, Role::Shorthand);
            Ok(())
        } else {
            self.expect(":")?;
            self.assignment(true)
        }
    }
}

fn is_step(text: &str) -> bool {
    matches!(text, "++" | "--")
}

fn is_binary_operator(text: &str) -> bool {
    #[rustfmt::skip]
    return matches!(
        text.strip_suffix('=').unwrap_or(text),
        "+" | "-" | "*" | "/" | "%" | "**" | "<" | ">" | "<<" | ">>" | ">>>" | "&" | "|" | "^" | "&&" | "||" | "??"
            | "=" | "==" | "instanceof"
    ) || matches!(text, "=" | "!=" | "!==");
}
