//! The groups of flags that commands share. Flatten the widest one that fits:
//! [`Inputs`] holds [`Running`], which holds [`Loading`].

use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::SystemTime;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, ValueHint};
use xfacalc::{Answer, Data, Form, Limits, LoadOptions, Options, ProblemKind, Rules, RunAt, Template};

use super::limits::{self, Setting};
use super::steps::Steps;
use super::{Failure, Result};

/// How files are read.
#[derive(Debug, Clone, Args)]
pub(crate) struct Loading {
    /// The password of an encrypted PDF
    #[arg(long, value_name = "P", env = "XFACALC_PASSWORD", hide_env_values = true, help_heading = "Reading files")]
    password: Option<String>,

    /// The folder from which the form may read its fragments; with none, it reads no other file
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath, help_heading = "Reading files")]
    fragments: Option<PathBuf>,

    /// Change a limit, such as time=30s or file-bytes=1G; --help lists them
    #[arg(long, value_name = "NAME=VALUE", value_parser = Setting::parse, long_help = limits::help())]
    #[arg(help_heading = "Reading files")]
    limit: Vec<Setting>,
}

impl Loading {
    pub(crate) fn limits(&self) -> Limits {
        let mut limits = Limits::default();
        self.limit.iter().for_each(|setting| setting.apply(&mut limits));
        limits
    }

    pub(crate) fn options(&self) -> LoadOptions {
        let mut options = LoadOptions::default();
        options.password = self.password.clone();
        options.fragments = self.fragments.clone();
        options.limits = self.limits();
        options
    }

    /// Loads a form, from standard input for `-`.
    pub(crate) fn template(&self, path: &Path) -> Result<Template> {
        if let Some(folder) = self.fragments.as_ref().filter(|folder| !folder.is_dir()) {
            return Err(Failure::about(folder.display(), "--fragments needs a folder, and this is none"));
        }
        self.read(path, Template::from_path, Template::from_bytes)
    }

    /// Loads one record, from standard input for `-`.
    pub(crate) fn data(&self, path: &Path) -> Result<Data> {
        self.read(path, Data::from_path, Data::from_bytes)
    }

    pub(crate) fn with_rules(&self, template: Template, rules: Option<&Path>) -> Result<Template> {
        let Some(path) = rules else { return Ok(template) };
        Ok(template.with_rules(&Rules::from_path(path, &self.options())?)?)
    }

    /// Opens a file, or reads standard input for `-`.
    pub(crate) fn read<'a, T>(
        &self,
        path: &'a Path,
        open: impl FnOnce(&'a Path, &LoadOptions) -> xfacalc::Result<T>,
        from_bytes: impl FnOnce(Vec<u8>, &LoadOptions) -> xfacalc::Result<T>,
    ) -> Result<T> {
        let options = self.options();
        if !is_standard(path) {
            return Ok(open(path, &options)?);
        }
        // One byte past the limit is enough for the library to refuse the input.
        let most = (options.limits.file_bytes as u64).saturating_add(1);
        let mut bytes = Vec::new();
        standard_input()?.take(most).read_to_end(&mut bytes).map_err(|cause| Failure::about(STANDARD_INPUT, cause))?;
        Ok(from_bytes(bytes, &options).map_err(|error| error.in_file(STANDARD_INPUT))?)
    }
}

/// How a form runs, whatever its values.
#[derive(Debug, Clone, Args)]
pub(crate) struct Running {
    /// Enter the data field by field as a person would, firing the typing events
    #[arg(long, help_heading = "Inputs")]
    as_typed: bool,

    /// Drop the form's saved data and state first
    #[arg(long, help_heading = "Inputs")]
    reset: bool,

    /// Extra calculations and validations, kept outside the form
    #[arg(long, value_name = "FILE", help_heading = "Inputs")]
    pub(crate) rules: Option<PathBuf>,

    /// Count that kind's warnings as errors. Repeats
    #[arg(long, value_name = "KIND", value_parser = one_of(KINDS), value_delimiter = ',', help_heading = "Inputs")]
    deny: Vec<ProblemKind>,

    /// The ambient locale, such as de_DE
    #[arg(long, value_name = "L", help_heading = "What scripts see")]
    locale: Option<String>,

    /// A folder of localeSet files, tried before the built-in locales. Repeats
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath, help_heading = "What scripts see")]
    locales: Vec<PathBuf>,

    /// The time zone, such as Europe/Prague
    #[arg(long, value_name = "ZONE", help_heading = "What scripts see")]
    tz: Option<String>,

    /// Freeze the clock, such as at 2026-03-01T09:30:00Z
    #[arg(long, value_name = "TIME", value_parser = instant, help_heading = "What scripts see")]
    now: Option<SystemTime>,

    /// Make random numbers and Uuid() repeat from run to run
    #[arg(long, value_name = "N", help_heading = "What scripts see")]
    seed: Option<u64>,

    /// Let scripts reach the URLs under PREFIX; with none, they reach nothing. Repeats
    #[arg(long, value_name = "PREFIX", value_hint = ValueHint::Url, help_heading = "What scripts see")]
    allow_url: Vec<String>,

    /// The button to press when a script asks a question
    #[arg(long, value_name = "BUTTON", value_parser = one_of(ANSWERS), default_value = "yes")]
    #[arg(help_heading = "What scripts see")]
    answer: Answer,

    /// The text to type when a script asks for some; with none, its prompt is cancelled
    #[arg(long, value_name = "TEXT", help_heading = "What scripts see")]
    response: Option<String>,

    /// Whose scripts run, beside those marked `both`
    #[arg(long, value_name = "SIDE", value_parser = one_of(SIDES), default_value = "client")]
    #[arg(help_heading = "What scripts see")]
    run_at: RunAt,

    #[command(flatten)]
    pub(crate) loading: Loading,
}

const ANSWERS: &[(&str, Answer)] = &[("yes", Answer::Yes), ("no", Answer::No), ("cancel", Answer::Cancel)];
const SIDES: &[(&str, RunAt)] = &[("client", RunAt::Client), ("server", RunAt::Server)];
const KINDS: &[(&str, ProblemKind)] = &[
    ("required", ProblemKind::Required),
    ("format", ProblemKind::Format),
    ("rule", ProblemKind::Rule),
    ("input", ProblemKind::Input),
    ("recalculated", ProblemKind::Recalculated),
    ("script", ProblemKind::Script),
    ("document", ProblemKind::Document),
    ("cycle", ProblemKind::Cycle),
    ("unsupported", ProblemKind::Unsupported),
];

impl Running {
    pub(crate) fn options(&self) -> Options {
        let mut options = Options::default();
        options.as_typed = self.as_typed;
        options.reset = self.reset;
        options.deny = self.deny.clone();
        options.locale = self.locale.clone();
        options.locale_folders = self.locales.clone();
        options.time_zone = self.tz.clone();
        options.now = self.now;
        options.seed = self.seed;
        options.allow_urls = self.allow_url.clone();
        options.answer = self.answer;
        options.response = self.response.clone();
        options.run_at = self.run_at;
        options.limits = self.loading.limits();
        options
    }

    /// Finds a zone, locale or URL prefix that would fail every run.
    pub(crate) fn check(&self) -> Result<()> {
        Ok(Template::empty()?.fill(Data::default(), &self.options()).map(drop)?)
    }

    /// Loads a form, and adds `--rules` to it.
    pub(crate) fn template(&self, path: &Path) -> Result<Template> {
        self.with_rules(self.loading.template(path)?)
    }

    pub(crate) fn with_rules(&self, template: Template) -> Result<Template> {
        self.loading.with_rules(template, self.rules.as_deref())
    }
}

/// All that fills one form.
#[derive(Debug, Clone, Args)]
pub(crate) struct Inputs {
    /// Values to lay over the form's saved data: JSON, XML, or a filled PDF or XDP
    #[arg(short, long, value_name = "FILE", help_heading = "Inputs")]
    pub(super) data: Option<PathBuf>,

    #[command(flatten)]
    pub(crate) steps: Steps,

    #[command(flatten)]
    pub(crate) running: Running,
}

impl Inputs {
    pub(crate) fn has_values(&self) -> bool {
        self.data.is_some() || !self.steps.is_empty()
    }

    pub(crate) fn data(&self) -> Result<Data> {
        self.data.as_deref().map_or_else(|| Ok(Data::default()), |path| self.running.loading.data(path))
    }

    /// Loads the form at `path`, fills it, and takes the steps.
    pub(crate) fn form(&self, path: &Path) -> Result<Form> {
        let mut form = self.running.template(path)?.fill(self.data()?, &self.running.options())?;
        self.steps.apply(&mut form)?;
        Ok(form)
    }
}

pub(crate) const STANDARD_INPUT: &str = "standard input";

/// Whether a path is `-`, which stands for standard input or output.
pub(crate) fn is_standard(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// Standard input, for the first who asks: a second reader would find it empty.
pub(crate) fn standard_input() -> Result<io::Stdin> {
    static IS_TAKEN: AtomicBool = AtomicBool::new(false);
    if IS_TAKEN.swap(true, Ordering::Relaxed) {
        return Err(Failure::new("only one input can come from standard input; give the other as a file"));
    }
    Ok(io::stdin())
}

/// Parses one of the names in `table`, which the help and the completions then list.
pub(crate) fn one_of<T: Copy + Send + Sync>(table: &'static [(&str, T)]) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(table.iter().map(|(name, _)| *name)).try_map(|given| {
        table.iter().find(|(name, _)| name.eq_ignore_ascii_case(&given)).map(|(_, value)| *value).ok_or("unknown name")
    })
}

/// Reads an RFC 3339 time.
pub(crate) fn instant(text: &str) -> Result<SystemTime, &'static str> {
    let time = chrono::DateTime::parse_from_rfc3339(text.trim());
    time.map(SystemTime::from).map_err(|_| "write a time with its offset, such as 2026-03-01T09:30:00Z")
}
