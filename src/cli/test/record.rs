//! `test --record`: turns the flags into a case, to which the library adds what the form then does.

use std::path::{Component, Path, PathBuf};

use chrono::{DateTime, SecondsFormat, Utc};
use toml::{Table, Value};
use xfacalc::{Answer, RunAt, TestFile};

use super::find;
use crate::cli::arguments::{Inputs, is_standard};
use crate::cli::output::{self, PLAIN, Stream};
use crate::cli::steps::Step;
use crate::cli::{Failure, Result, Verdict};

pub(super) fn write(form: &Path, output: Option<&Path>, inputs: &Inputs) -> Result<Verdict> {
    let path = output.filter(|path| !is_standard(path)).map_or_else(|| find::beside(form), Path::to_owned);
    let is_printed = output.is_some_and(is_standard);
    if !is_printed && path.exists() {
        return Err(Failure::about(path.display(), "this file exists; `-o -` prints the case, for you to add to it"));
    }
    let loading = inputs.running.loading.options();
    let folder = real(path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new(".")))?;
    let locate = |file: &Path| Ok(way(&folder, &real(file)?));
    let mut draft = format!("form = {}\n", locate(form)?);
    if let Some(fragments) = &loading.fragments {
        draft += &format!("fragments = {}\n", locate(fragments)?);
    }
    draft += "\n[[case]]\nname = \"as recorded\"\n";
    draft.extend(settings(inputs, locate)?.iter().map(|(key, value)| format!("{key} = {value}\n")));
    if !inputs.steps.is_empty() {
        draft += &format!("steps = [\n{}]\n", inputs.steps.iter().map(spelt).collect::<String>());
    }
    let text = TestFile::record(&path, &draft, &loading)?;
    output::write_file(if is_printed { Path::new("-") } else { &path }, text.as_bytes())?;
    if !is_printed {
        let notes = Stream::diagnostics();
        notes
            .line(format_args!("wrote {}; check that what it expects is right", notes.paint(PLAIN, path.display())))?;
    }
    Ok(Verdict::Yes)
}

/// Whether any flag is given that only `--record` heeds.
pub(super) fn has_inputs(inputs: &Inputs) -> bool {
    !inputs.steps.is_empty() || !settings(inputs, |_| Ok(Value::from(""))).is_ok_and(|given| given.is_empty())
}

/// The flags that were given, as the keys of a case.
fn settings(inputs: &Inputs, locate: impl Fn(&Path) -> Result<Value>) -> Result<Table> {
    let options = inputs.running.options();
    if !options.allow_urls.is_empty() {
        return Err(Failure::new(
            "a test reaches no network; record without --allow-url, and put the replies in `urls`",
        ));
    }
    let now = options.now.map(|now| DateTime::<Utc>::from(now).to_rfc3339_opts(SecondsFormat::AutoSi, true));
    let locales = options.locale_folders.iter().map(|folder| locate(folder)).collect::<Result<Vec<_>>>()?;
    let deny: Vec<_> = options.deny.iter().map(ToString::to_string).collect();
    let seed =
        options.seed.map(i64::try_from).transpose().map_err(|_| Failure::new("TOML cannot hold so large a seed"))?;
    let answer = [(Answer::No, "no"), (Answer::Cancel, "cancel")].into_iter().find(|(it, _)| *it == options.answer);
    let settings = [
        ("data", inputs.data.as_deref().map(&locate).transpose()?),
        ("rules", inputs.running.rules.as_deref().map(&locate).transpose()?),
        ("now", now.map(Value::from)),
        ("tz", options.time_zone.map(Value::from)),
        ("locale", options.locale.map(Value::from)),
        ("locales", (!locales.is_empty()).then(|| locales.into())),
        ("seed", seed.map(Value::from)),
        ("answer", answer.map(|(_, word)| word.into())),
        ("response", options.response.map(Value::from)),
        ("run-at", (options.run_at == RunAt::Server).then(|| "server".into())),
        ("reset", options.reset.then(|| true.into())),
        ("as-typed", options.as_typed.then(|| true.into())),
        ("deny", (!deny.is_empty()).then(|| deny.into())),
    ];
    Ok(settings.into_iter().filter_map(|(key, value)| Some((key.to_owned(), value?))).collect())
}

fn spelt(step: &Step) -> String {
    let table = |key: &str, value: Value| Value::Table(Table::from_iter([(key.to_owned(), value)]));
    let step = match step {
        Step::Set { field, value } => table("set", table(field, value.as_str().into())),
        Step::Click(button) => table("click", button.as_str().into()),
        Step::Fire(event) => table("fire", event.as_str().into()),
    };
    format!("    {step},\n")
}

fn real(path: &Path) -> Result<PathBuf> {
    if is_standard(path) {
        return Err(Failure::new("a test reads its files again, so none can come from standard input"));
    }
    path.canonicalize().map_err(|cause| Failure::about(path.display(), cause))
}

/// The path from a folder to a file, so that the two can move together.
fn way(folder: &Path, file: &Path) -> Value {
    let shared = folder.components().zip(file.components()).take_while(|(one, other)| one == other).count();
    let up = folder.components().skip(shared).filter(|_| shared > 0).map(|_| Component::ParentDir);
    up.chain(file.components().skip(shared)).collect::<PathBuf>().to_string_lossy().replace('\\', "/").into()
}
