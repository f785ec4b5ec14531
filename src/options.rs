//! What the caller decides: how a form is loaded, and the world in which it runs.

use std::fmt;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::SystemTime;

use crate::limits::Limits;
use crate::report::ProblemKind;

/// How a form is loaded.
#[derive(Clone, Default)]
#[non_exhaustive]
pub struct LoadOptions {
    /// The password of an encrypted PDF. The empty one is always tried.
    pub password: Option<String>,
    /// The folder from which `usehref` fragments may be read. With none, no other file is read.
    pub fragments: Option<PathBuf>,
    /// Bounds on the file.
    pub limits: Limits,
}

/// Leaves out the password, which would otherwise reach logs.
impl fmt::Debug for LoadOptions {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let LoadOptions { password: _, fragments, limits } = self;
        out.debug_struct("LoadOptions").field("fragments", fragments).field("limits", limits).finish_non_exhaustive()
    }
}

/// How a form runs. Start from the default and change what you need.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Options {
    /// The ambient locale, such as `de_DE`. The default is the form's own, else `en_US`.
    pub locale: Option<String>,
    /// Folders of `localeSet` files, tried before the built-in locales.
    pub locale_folders: Vec<PathBuf>,
    /// An IANA time zone, such as `Europe/Prague`. The default is the system's.
    pub time_zone: Option<String>,
    /// Freezes the clock for every language.
    pub now: Option<SystemTime>,
    /// Makes random numbers and `Uuid()` repeat from run to run.
    pub seed: Option<u64>,
    /// Scripts may reach the URLs under these prefixes, and no others.
    pub allow_urls: Vec<String>,
    /// Pairs of a URL and the reply that scripts get from it, with no request made.
    pub url_replies: Vec<(String, String)>,
    /// The button pressed when a script asks a question in a message box.
    pub answer: Answer,
    /// The text typed when a script asks for some. With none, the prompt is cancelled.
    pub response: Option<String>,
    /// Whose scripts run, beside those marked `both`.
    pub run_at: RunAt,
    /// Drops the form's saved data and state first.
    pub reset: bool,
    /// Enters the data field by field as a person would, firing the typing events.
    pub as_typed: bool,
    /// Kinds of problem whose warnings count as errors.
    pub deny: Vec<ProblemKind>,
    /// Bounds on scripts and rows.
    pub limits: Limits,
    /// Once another thread sets this, scripts stop as they do at the time limit.
    pub cancel: Option<Arc<AtomicBool>>,
}

/// The answer to a script's question.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Answer {
    /// Yes, or OK where that is the choice.
    #[default]
    Yes,
    /// No, or Cancel where there is no such button.
    No,
    /// Cancel, or No where there is no such button.
    Cancel,
}

/// The side whose scripts run.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum RunAt {
    /// As in Acrobat.
    #[default]
    Client,
    /// As on a forms server.
    Server,
}

/// A language in which a script or an expression is written.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Language {
    /// XFA's own language.
    #[default]
    FormCalc,
    /// JavaScript, with XFA's and Acrobat's objects.
    JavaScript,
    /// The formulas of OpenDocument spreadsheets.
    OpenFormula,
    /// The same formulas in Excel's syntax.
    Excel,
}

impl Language {
    /// The language that a script's `contentType` names.
    pub(crate) fn of_content_type(content_type: &str) -> Option<Language> {
        let is = |name: &str| content_type.trim().eq_ignore_ascii_case(name);
        [
            ("", Language::FormCalc),
            ("application/x-formcalc", Language::FormCalc),
            ("application/x-javascript", Language::JavaScript),
            ("application/javascript", Language::JavaScript),
            ("text/javascript", Language::JavaScript),
            ("application/x-openformula", Language::OpenFormula),
            ("application/x-excel-formula", Language::Excel),
        ]
        .into_iter()
        .find_map(|(name, language)| is(name).then_some(language))
    }
}
