//! Reads a test file. Users keep these files, so a key that is read here is read in every later release.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use serde_json::Value as Json;
use toml::Spanned;
use toml::de::DeValue;

use super::TestFile;
use super::case::{Case, Expectation, ExpectedProblem, Pair, Settings, Source, Step};
use crate::api::Template;
use crate::error::{Error, Result};
use crate::host::Host;
use crate::input::{TomlFile, TomlItem as Item, one_or_many};
use crate::options::{Answer, LoadOptions, Options, RunAt};
use crate::value::Value;

const SETTINGS: [&str; 12] =
    ["now", "tz", "locale", "locales", "seed", "urls", "answer", "response", "run-at", "reset", "as-typed", "deny"];
/// 2026-01-01T12:00:00Z, at which the clock stands unless a file says otherwise.
const DEFAULT_NOW: Duration = Duration::from_secs(1_767_268_800);

type Keys<'a, 't> = BTreeMap<&'static str, &'a Item<'t>>;

impl TestFile {
    pub(super) fn read(file: TomlFile, path: &Path, options: &LoadOptions) -> Result<TestFile> {
        let (document, mut loading) = (file.parse()?, options.clone());
        let reader = Reader { file: &file, folder: path.parent().unwrap_or(Path::new("")) };
        let keys = file.keys(&document, &[&["form", "fragments", "case", "rules"][..], &SETTINGS].concat())?;
        if let Some(folder) = keys.get("fragments") {
            loading.fragments = Some(reader.path(folder)?);
        }
        let form = keys.get("form").map_or_else(|| form_beside(path), |form| reader.path(form))?;
        let template = Template::from_path(&form, &loading).map_err(|error| {
            file.error(error.kind(), keys.get("form").map_or(0..0, |it| it.span()), &error.to_string())
        })?;
        let frozen = Options {
            now: Some(SystemTime::UNIX_EPOCH + DEFAULT_NOW),
            time_zone: Some("UTC".to_owned()),
            seed: Some(0),
            limits: loading.limits.clone(),
            ..Options::default()
        };
        let shared = reader.settings(&keys, Settings { options: frozen, rules: None }, &template)?;
        let mut cases = Vec::<Case>::new();
        for item in keys.get("case").map_or(&[][..], |cases| one_or_many(cases)) {
            let case = reader.case(item, &shared, &template)?;
            if cases.iter().any(|earlier| earlier.name == case.name) {
                return Err(file.malformed(case.name.span(), "an earlier case has this name too"));
            }
            cases.push(case);
        }
        drop(document);
        Ok(TestFile { file, form, template, loading, cases })
    }
}

/// The form of `order.test.toml` is `order.xdp`, or else `order.pdf`.
fn form_beside(path: &Path) -> Result<PathBuf> {
    let stem = path.with_extension("");
    let is_marked = stem.extension().is_some_and(|mark| mark.eq_ignore_ascii_case("test"));
    let candidates = ["xdp", "pdf"].map(|extension| if is_marked { &stem } else { path }.with_extension(extension));
    candidates.iter().find(|form| form.is_file()).cloned().ok_or_else(|| {
        let [xdp, pdf] = candidates.each_ref().map(|form| form.display());
        Error::malformed(format!("there is no {xdp} or {pdf}; name the form with `form = \"…\"`"))
            .in_file(path.display())
    })
}

struct Reader<'a> {
    file: &'a TomlFile,
    folder: &'a Path,
}

impl Reader<'_> {
    fn case(&self, item: &Item<'_>, shared: &Settings, template: &Template) -> Result<Case> {
        let keys = self.keys(item, &[&["name", "data", "steps", "expect", "rules"][..], &SETTINGS].concat())?;
        let name = keys.get("name").filter(|name| name.get_ref().as_str().is_none_or(|name| !name.trim().is_empty()));
        let name = name.ok_or_else(|| self.file.malformed(item.span(), "this case has no `name`"))?;
        let mut steps = Vec::new();
        for step in keys.get("steps").map_or(&[][..], |steps| one_or_many(steps)) {
            self.step(step, &mut steps)?;
        }
        let last = keys.get("expect").map_or_else(|| Ok(Expectation::default()), |expect| self.expectation(expect));
        steps.push(Step::Expect(last?));
        Ok(Case {
            name: self.text(name)?,
            settings: self.settings(&keys, shared.clone(), template)?,
            data: keys.get("data").map(|data| self.data(data)).transpose()?,
            steps,
        })
    }

    fn settings(&self, keys: &Keys<'_, '_>, mut settings: Settings, template: &Template) -> Result<Settings> {
        let (file, options) = (self.file, &mut settings.options);
        for (&key, &item) in keys {
            match key {
                "rules" => settings.rules = Some(Spanned::new(item.span(), self.path(item)?)),
                "now" => options.now = Some(self.instant(item)?),
                "tz" => options.time_zone = Some(file.typed(item)?),
                "locale" => options.locale = Some(file.typed(item)?),
                "locales" => options.locale_folders = self.each(item, |folder| self.path(folder))?,
                "seed" => options.seed = Some(file.typed(item)?),
                "answer" => {
                    options.answer =
                        self.one_of(item, &[("yes", Answer::Yes), ("no", Answer::No), ("cancel", Answer::Cancel)])?
                }
                "response" => options.response = Some(file.typed(item)?),
                "run-at" => {
                    options.run_at = self.one_of(item, &[("client", RunAt::Client), ("server", RunAt::Server)])?
                }
                "reset" => options.reset = file.typed(item)?,
                "as-typed" => options.as_typed = file.typed(item)?,
                "deny" => options.deny = self.each(item, |kind| file.word(kind))?,
                "urls" => {
                    for (url, reply) in file.table(item)? {
                        options.url_replies.retain(|(known, _)| known != url.get_ref());
                        options.url_replies.push((url.get_ref().to_string(), file.typed(reply)?));
                    }
                }
                _ => {}
            }
        }
        // An unknown locale or zone is found here, where it can be given a place.
        let zone_alone = Options { locale: None, ..options.clone() };
        for (item, options) in [(keys.get("tz"), &zone_alone), (keys.get("locale"), options)] {
            if let Some(item) = item
                && let Err(error) = Host::new(options, template.blueprint.locales.clone())
            {
                return Err(file.error(error.kind(), item.span(), error.message()));
            }
        }
        Ok(settings)
    }

    fn step(&self, item: &Item<'_>, steps: &mut Vec<Step>) -> Result<()> {
        let keys =
            item.get_ref().is_table().then(|| self.keys(item, &["set", "click", "fire", "expect"])).transpose()?;
        match keys.into_iter().flatten().collect::<Vec<_>>()[..] {
            [("set", values)] => steps.extend(self.pairs(values)?.into_iter().map(Step::Set)),
            [("click", button)] => steps.push(Step::Click(self.text(button)?)),
            [("fire", event)] => steps.push(Step::Fire(self.text(event)?)),
            [("expect", expected)] => steps.push(Step::Expect(self.expectation(expected)?)),
            _ => {
                let message = "a step has one key, `set`, `click`, `fire` or `expect`, as in `{ click = \"AddRow\" }`";
                return Err(self.file.malformed(item.span(), message));
            }
        }
        Ok(())
    }

    fn expectation(&self, item: &Item<'_>) -> Result<Expectation> {
        let mut expected = Expectation::default();
        for (key, item) in self.keys(item, &["values", "display", "valid", "problems", "messages", "holds"])? {
            match key {
                "values" => expected.values = self.pairs(item)?,
                "display" => expected.display = self.pairs(item)?,
                "valid" => expected.valid = Some(Spanned::new(item.span(), self.file.typed(item)?)),
                "problems" => {
                    expected.problems = Some(Spanned::new(item.span(), self.each(item, |it| self.problem(it))?))
                }
                "messages" => {
                    expected.messages = Some(Spanned::new(item.span(), self.each(item, |it| self.file.typed(it))?))
                }
                _ => expected.holds = self.each(item, |condition| self.text(condition))?,
            }
        }
        Ok(expected)
    }

    fn problem(&self, item: &Item<'_>) -> Result<Spanned<ExpectedProblem>> {
        let (keys, file) = (self.keys(item, &["field", "kind", "severity", "message"])?, self.file);
        if keys.is_empty() {
            return Err(file.malformed(item.span(), "a problem needs a `field`, a `kind`, a `severity` or a `message`"));
        }
        let problem = ExpectedProblem {
            field: keys.get("field").map(|field| file.typed(field)).transpose()?,
            kind: keys.get("kind").map(|kind| file.word(kind)).transpose()?,
            severity: keys.get("severity").map(|severity| file.word(severity)).transpose()?,
            message: keys.get("message").map(|message| file.typed(message)).transpose()?,
        };
        Ok(Spanned::new(item.span(), problem))
    }

    /// Fields and their values. A dotted key, a table within the table and a list of tables all lengthen the path.
    fn pairs(&self, item: &Item<'_>) -> Result<Vec<Pair>> {
        let mut pairs = Vec::new();
        self.add_pairs("", item, &mut pairs)?;
        // TOML gathers the keys that start alike, but values are set in the order written.
        pairs.sort_by_key(|(name, _)| name.span().start);
        Ok(pairs)
    }

    fn add_pairs(&self, prefix: &str, table: &Item<'_>, pairs: &mut Vec<Pair>) -> Result<()> {
        for (key, item) in self.file.table(table)? {
            let path = format!("{prefix}{}", key.get_ref().trim());
            match item.get_ref() {
                DeValue::Table(_) => self.add_pairs(&format!("{path}."), item, pairs)?,
                DeValue::Array(rows) if rows.iter().any(|row| row.get_ref().is_table()) => {
                    for (index, row) in rows.iter().enumerate() {
                        self.add_pairs(&format!("{path}[{index}]."), row, pairs)?;
                    }
                }
                _ => pairs.push((Spanned::new(key.span(), path), self.value(item)?)),
            }
        }
        Ok(())
    }

    /// TOML has no null, so empty text stands for it. A list is the selections of a list box.
    fn value(&self, item: &Item<'_>) -> Result<Value> {
        let value = match item.get_ref() {
            DeValue::Boolean(flag) => Value::Bool(*flag),
            DeValue::Integer(whole) if whole.as_str().len() > f64::DIGITS as usize && whole.radix() == 10 => {
                whole.as_str().into()
            }
            DeValue::Integer(_) | DeValue::Float(_) => Value::Number(self.file.typed(item)?),
            DeValue::Datetime(moment) => moment.to_string().into(),
            DeValue::Array(_) => self.each(item, |one| Ok(self.value(one)?.to_string()))?.join("\n").into(),
            _ => self.file.typed::<String>(item)?.into(),
        };
        match value {
            Value::Number(number) if !number.is_finite() => {
                Err(self.file.malformed(item.span(), "no field holds such a number"))
            }
            Value::Text(text) if text.is_empty() => Ok(Value::Null),
            value => Ok(value),
        }
    }

    fn data(&self, item: &Item<'_>) -> Result<Spanned<Source>> {
        let source = match item.get_ref() {
            DeValue::String(_) => Source::File(self.path(item)?),
            DeValue::Table(_) => Source::Json(self.json(item)?.to_string()),
            _ => return Err(self.file.malformed(item.span(), "`data` is a file's name, or a table of values")),
        };
        Ok(Spanned::new(item.span(), source))
    }

    fn json(&self, item: &Item<'_>) -> Result<Json> {
        match item.get_ref() {
            DeValue::Table(table) => {
                table.iter().map(|(key, item)| Ok((key.get_ref().to_string(), self.json(item)?))).collect()
            }
            DeValue::Array(items) => items.iter().map(|item| self.json(item)).collect(),
            _ => Ok(serde_json::json!(self.value(item)?)),
        }
    }

    fn instant(&self, item: &Item<'_>) -> Result<SystemTime> {
        let instant = chrono::DateTime::parse_from_rfc3339(self.value(item)?.to_text().trim());
        let message = "write a time with its offset, such as 2026-03-01T09:30:00Z";
        instant.map(SystemTime::from).map_err(|_| self.file.malformed(item.span(), message))
    }

    fn one_of<T: Copy>(&self, item: &Item<'_>, words: &[(&str, T)]) -> Result<T> {
        let given: String = self.file.word(item)?;
        words.iter().find(|(word, _)| *word == given).map(|(_, meaning)| *meaning).ok_or_else(|| {
            let words: Vec<_> = words.iter().map(|(word, _)| format!("`{word}`")).collect();
            self.file.malformed(item.span(), &format!("expected one of {}", words.join(", ")))
        })
    }

    fn each<T>(&self, item: &Item<'_>, read: impl Fn(&Item<'_>) -> Result<T>) -> Result<Vec<T>> {
        one_or_many(item).iter().map(read).collect()
    }

    fn keys<'a, 't>(&self, item: &'a Item<'t>, known: &[&'static str]) -> Result<Keys<'a, 't>> {
        self.file.keys(self.file.table(item)?, known)
    }

    fn text(&self, item: &Item<'_>) -> Result<Spanned<String>> {
        Ok(Spanned::new(item.span(), self.file.typed(item)?))
    }

    fn path(&self, item: &Item<'_>) -> Result<PathBuf> {
        Ok(self.folder.join(self.file.typed::<String>(item)?.trim().replace('\\', "/")))
    }
}
