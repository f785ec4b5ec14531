//! Reading the prompt's lines: with editing, history and completion on a terminal, and plainly from a pipe.

use std::collections::BTreeSet;
use std::io::{self, IsTerminal};
use std::path::PathBuf;

use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{CompletionType, Config, Context};

use crate::cli::arguments::{STANDARD_INPUT, standard_input};
use crate::cli::{Failure, Result};

pub(super) enum Editor {
    Terminal(Box<rustyline::Editor<Names, FileHistory>>),
    Pipe(io::Stdin),
}

pub(super) enum Typed {
    Line(String),
    /// Ctrl-C.
    Interrupt,
    End,
}

impl Editor {
    /// Tab completes the names in `paths`.
    pub(super) fn new<'a>(paths: impl Iterator<Item = &'a str>) -> Result<Editor> {
        let input = standard_input()?;
        if !input.is_terminal() {
            return Ok(Editor::Pipe(input));
        }
        let config = Config::builder().completion_type(CompletionType::List).auto_add_history(true).build();
        let mut editor =
            rustyline::Editor::with_config(config).map_err(|cause| Failure::about("the terminal", cause))?;
        let names = paths.flat_map(|path| path.split(['.', '[', ']'])).filter(|name| is_name(name));
        editor.set_helper(Some(Names(names.map(str::to_owned).collect())));
        // History is a convenience: the prompt works without it.
        let _ = history_file().map(|file| editor.load_history(&file));
        Ok(Editor::Terminal(Box::new(editor)))
    }

    pub(super) fn is_interactive(&self) -> bool {
        matches!(self, Editor::Terminal(_))
    }

    pub(super) fn read(&mut self, label: &str) -> Result<Typed> {
        match self {
            Editor::Terminal(editor) => match editor.readline(label) {
                Ok(line) => {
                    let _ = history_file().map(|file| editor.append_history(&file));
                    Ok(Typed::Line(line))
                }
                Err(ReadlineError::Interrupted) => Ok(Typed::Interrupt),
                Err(ReadlineError::Eof) => Ok(Typed::End),
                Err(cause) => Err(Failure::about("the terminal", cause)),
            },
            Editor::Pipe(input) => {
                let mut line = String::new();
                match input.read_line(&mut line).map_err(|cause| Failure::about(STANDARD_INPUT, cause))? {
                    0 => Ok(Typed::End),
                    _ => Ok(Typed::Line(line.trim_start_matches('\u{FEFF}').to_owned())),
                }
            }
        }
    }
}

/// `XFACALC_HISTORY`, which turns the file off when empty, or else one in the home folder.
fn history_file() -> Option<PathBuf> {
    match std::env::var_os("XFACALC_HISTORY") {
        Some(file) => (!file.is_empty()).then(|| file.into()),
        None => Some(std::env::home_dir()?.join(".xfacalc_history")),
    }
}

fn is_name_character(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

fn is_name(text: &str) -> bool {
    !text.starts_with(char::is_numeric) && !text.is_empty() && text.chars().all(is_name_character)
}

/// The names of a form's fields and subforms.
pub(super) struct Names(BTreeSet<String>);

impl rustyline::completion::Completer for Names {
    type Candidate = String;

    fn complete(&self, line: &str, cursor: usize, _: &Context<'_>) -> rustyline::Result<(usize, Vec<String>)> {
        let start = line[..cursor].trim_end_matches(is_name_character).len();
        Ok((start, self.0.iter().filter(|name| name.starts_with(&line[start..cursor])).cloned().collect()))
    }
}

impl rustyline::hint::Hinter for Names {
    type Hint = String;
}

impl rustyline::highlight::Highlighter for Names {}
impl rustyline::validate::Validator for Names {}
impl rustyline::Helper for Names {}
