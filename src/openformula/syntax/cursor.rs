//! A place in a formula's text, and the small pieces that start there.

use crate::error::{Position, ScriptError, ScriptResult};

#[derive(Clone, Copy)]
pub(super) struct Cursor<'s> {
    source: &'s str,
    rest: &'s str,
}

/// Whether `letter` can stand inside a name. Marks that combine with a letter are neither blank nor ASCII.
pub(super) fn in_name(letter: char) -> bool {
    letter.is_alphanumeric() || matches!(letter, '_' | '.') || !(letter.is_ascii() || letter.is_whitespace())
}

impl<'s> Cursor<'s> {
    pub fn new(source: &'s str) -> Self {
        Cursor { source, rest: source }
    }

    pub fn offset(&self) -> usize {
        self.source.len() - self.rest.len()
    }

    pub fn rest(&self) -> &'s str {
        self.rest
    }

    /// The text from `start` to here.
    pub fn since(&self, start: Cursor<'s>) -> &'s str {
        self.source.get(start.offset()..self.offset()).unwrap_or_default()
    }

    pub fn peek(&self) -> Option<char> {
        self.rest.chars().next()
    }

    pub fn advance(&mut self) -> Option<char> {
        let mut letters = self.rest.chars();
        let letter = letters.next();
        self.rest = letters.as_str();
        letter
    }

    /// Steps over `word`, in either case, if it is next.
    pub fn eat(&mut self, word: &str) -> bool {
        match self.rest.split_at_checked(word.len()) {
            Some((head, tail)) if head.eq_ignore_ascii_case(word) => {
                self.rest = tail;
                true
            }
            _ => false,
        }
    }

    /// As [`eat`](Self::eat), for use with `?`.
    pub fn take(&mut self, word: &str) -> Option<()> {
        self.eat(word).then_some(())
    }

    pub fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'s str {
        let (head, tail) = self.rest.split_at(self.rest.find(|letter| !wanted(letter)).unwrap_or(self.rest.len()));
        self.rest = tail;
        head
    }

    pub fn digits(&mut self) -> &'s str {
        self.take_while(|letter| letter.is_ascii_digit())
    }

    /// Steps over blanks, and says whether there were any.
    pub fn blanks(&mut self) -> bool {
        !self.take_while(char::is_whitespace).is_empty()
    }

    /// Reads something, and stays put if it is not there.
    pub fn attempt<T>(&mut self, read: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let mut ahead = *self;
        read(&mut ahead).inspect(|_| *self = ahead)
    }

    /// Text between two of `quote`, in which a doubled quote stands for one.
    pub fn quoted(&mut self, quote: &str) -> Option<String> {
        self.attempt(|ahead| {
            ahead.take(quote)?;
            let mut text = String::new();
            loop {
                let (piece, tail) = ahead.rest.split_once(quote)?;
                text.push_str(piece);
                ahead.rest = tail;
                if !ahead.eat(quote) {
                    return Some(text);
                }
                text.push_str(quote);
            }
        })
    }

    pub fn error(&self, message: impl Into<String>) -> ScriptError {
        ScriptError::syntax(message).at(Position::of(self.source, self.offset()))
    }

    pub fn expected(&self, what: &str) -> ScriptError {
        match self.peek() {
            Some(letter) => self.error(format!("expected {what}, found `{letter}`")),
            None => self.error(format!("expected {what}, but the formula ends")),
        }
    }

    pub fn expect(&mut self, word: &str) -> ScriptResult<()> {
        self.take(word).ok_or_else(|| self.expected(&format!("`{word}`")))
    }
}
