//! `fields` and `schema`: what there is to fill, for people and for programs.

use std::path::PathBuf;

use clap::Args;
use xfacalc::{Choice, Field, FieldKind, RowBounds};

use super::arguments::Loading;
use super::output::{self, BOLD, CYAN, DIM, PLAIN, Stream, YELLOW, counted};
use super::report::ShortPaths;
use super::table::Table;
use super::{Result, Verdict};

/// A list of countries would bury the other fields. `--json` has them all.
const MOST_CHOICES: usize = 12;

/// List a form's fields and buttons, with their types, captions and choices
#[derive(Args)]
#[command(after_help = "\
Examples:
  xfacalc fields f1040.pdf --find 'last name'
  xfacalc fields order.pdf --json")]
pub(super) struct Fields {
    /// A PDF, an XDP or a bare template; - is standard input
    form: PathBuf,

    /// Only the fields with all these words in their caption, tool tip or path
    #[arg(long, value_name = "WORDS")]
    find: Option<String>,

    /// Print the fields as a JSON array
    #[arg(long)]
    json: bool,

    /// Extra calculations and validations, kept outside the form
    #[arg(long, value_name = "FILE")]
    rules: Option<PathBuf>,

    #[command(flatten)]
    loading: Loading,
}

impl Fields {
    pub(super) fn run(self) -> Result<Verdict> {
        let template = self.loading.with_rules(self.loading.template(&self.form)?, self.rules.as_deref())?;
        let all = template.fields()?;
        let found: Vec<&Field> =
            all.iter().filter(|it| self.find.as_ref().is_none_or(|words| is_found(it, words))).collect();
        let out = Stream::results();
        if self.json {
            output::json(&found)?;
        } else if found.is_empty() {
            Stream::diagnostics().line(format_args!("found nothing among {}", counted(all.len(), "field")))?;
        } else {
            out.print(self.table(&found, &ShortPaths::among(all.iter().map(|field| field.path.as_str()))).render(out))?;
        }
        Ok(Verdict::Yes)
    }

    /// The fields, each run of them under the path that they share.
    fn table(&self, fields: &[&Field], paths: &ShortPaths) -> Table {
        let (mut table, mut last_place, is_search) = (Table::default(), String::new(), self.find.is_some());
        // A radio group lists its buttons as its choices.
        for field in fields.iter().filter(|field| field.kind != FieldKind::RadioButton || is_search) {
            // A name may hold a dot, but every step ends in an index.
            let place = paths.of(&field.path[..field.path.rfind("].").map_or(0, |at| at + 1)]);
            let name = paths.of(&field.path)[place.len()..].trim_start_matches('.').to_owned();
            if place != last_place {
                table.heading([(BOLD, place.clone()), (DIM, about_section(field))]);
            }
            let texts = field.caption.iter().chain(self.tool_tip(field));
            let details = details(field, &name).into_iter().map(|detail| (DIM, detail));
            let mut lines = texts.map(|text| (PLAIN, text.clone())).chain(details);
            let cells = [(CYAN, format!("  {name}")), (PLAIN, field.kind.to_string()), (YELLOW, traits(field))];
            table.push(cells.into_iter().chain(lines.next()));
            lines.for_each(|line| table.push(std::iter::repeat_n((PLAIN, String::new()), 3).chain([line])));
            last_place = place;
        }
        table
    }

    /// A tool tip mostly repeats the caption, so it is shown where that has no words, or lacks those searched for.
    fn tool_tip<'a>(&self, field: &'a Field) -> Option<&'a String> {
        let caption = field.caption.as_deref().unwrap_or_default().to_lowercase();
        let words = self.find.as_deref().unwrap_or_default().to_lowercase();
        let is_enough =
            caption.contains(char::is_alphabetic) && words.split_whitespace().all(|word| caption.contains(word));
        field.tool_tip.as_ref().filter(|_| !is_enough)
    }
}

fn about_section(field: &Field) -> String {
    let rows = field.sections.iter().filter_map(|section| Some(format!("{}: {}", section.name, bounds(section.rows?))));
    let title = field.sections.last().and_then(|section| section.title.clone());
    title
        .into_iter()
        .chain(rows.map(|rows| format!("({})", rows.trim_start_matches(": "))))
        .collect::<Vec<_>>()
        .join(" ")
}

/// Whether each of `words` is in the field's caption, its tool tip or its path, in any case.
fn is_found(field: &Field, words: &str) -> bool {
    let texts = [field.caption.as_deref(), field.tool_tip.as_deref(), Some(&field.path)];
    let text = texts.into_iter().flatten().collect::<Vec<_>>().join(" ").to_lowercase();
    words.to_lowercase().split_whitespace().all(|word| text.contains(word))
}

fn bounds(RowBounds { min, max, .. }: RowBounds) -> String {
    match max {
        Some(1) => "optional".into(),
        Some(max) if max == min => format!("{min} rows"),
        Some(max) => format!("{min} to {max} rows"),
        None => format!("{min} or more rows"),
    }
}

fn traits(field: &Field) -> String {
    let traits = [
        (field.required, "required"),
        (field.calculated, "calculated"),
        (field.read_only && !field.calculated, "read-only"),
        (field.hidden, "hidden"),
    ];
    traits.iter().filter(|(holds, _)| *holds).map(|(_, word)| *word).collect::<Vec<_>>().join(" ")
}

/// Lines on what the field takes, and on its binding where its own name does not give that away.
fn details(field: &Field, name: &str) -> Vec<String> {
    let bare = |path: &str| path.rsplit('.').next().and_then(|step| step.split('[').next()).map(str::to_owned);
    let binding = match &field.binding {
        Some(binding) => (bare(binding) != bare(name)).then(|| format!("bound to {binding}")),
        None => (field.kind != FieldKind::Button).then(|| "not bound".to_owned()),
    };
    let picture = field.picture.as_ref().map(|picture| format!("picture {picture}"));
    let length = field.max_length.map(|most| format!("up to {}", counted(most, "character")));
    let on =
        field.choices.first().filter(|on| is_box(field) && on.value != "1").map(|on| format!("on is {}", on.value));
    let facts = [on, picture, length, binding].into_iter().flatten().collect::<Vec<_>>().join("; ");
    [choices(field), facts].into_iter().filter(|line| !line.is_empty()).collect()
}

fn is_box(field: &Field) -> bool {
    matches!(field.kind, FieldKind::CheckBox | FieldKind::RadioButton)
}

fn choices(field: &Field) -> String {
    let spelt = |Choice { value, label, .. }: &Choice| match value.eq_ignore_ascii_case(label) {
        true => value.clone(),
        false => format!("{value} ({label})"),
    };
    let offered: Vec<_> =
        field.choices.iter().filter(|choice| !is_box(field) && !choice.value.trim().is_empty()).collect();
    let mut listed: Vec<_> = offered.iter().take(MOST_CHOICES).map(|choice| spelt(choice)).collect();
    listed.extend((offered.len() > MOST_CHOICES).then(|| format!("and {} more", offered.len() - MOST_CHOICES)));
    let lead = if field.multiple { "any of" } else { "one of" };
    let or_other = if field.editable { ", or other text" } else { "" };
    if listed.is_empty() { String::new() } else { format!("{lead}: {}{or_other}", listed.join(" | ")) }
}

/// Print a JSON Schema of a form's data, or a record to edit
#[derive(Args)]
#[command(after_help = "\
Examples:
  xfacalc schema order.pdf > order.schema.json
  xfacalc schema order.pdf --example > order.json")]
pub(super) struct Schema {
    /// A PDF, an XDP or a bare template; - is standard input
    form: PathBuf,

    /// Print a record to edit, which `fill --data` takes
    #[arg(long)]
    example: bool,

    /// Extra calculations and validations, kept outside the form
    #[arg(long, value_name = "FILE")]
    rules: Option<PathBuf>,

    #[command(flatten)]
    loading: Loading,
}

impl Schema {
    pub(super) fn run(self) -> Result<Verdict> {
        let template = self.loading.with_rules(self.loading.template(&self.form)?, self.rules.as_deref())?;
        let text = if self.example { template.example_json()? } else { template.json_schema()? };
        Stream::results().line(output::escaped_json(text.trim_end()))?;
        Ok(Verdict::Yes)
    }
}
