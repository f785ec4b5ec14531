//! Writes a trace as an indented tree.

use std::fmt;

use rustc_hash::FxHashSet;

use super::Explanation;
use super::facts::{Description, Listing};
use super::trace::Trace;

impl fmt::Display for Explanation {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = &self.causes.entries[0].description.name;
        let mut writer = Writer::new(&self.causes, usize::MAX);
        writer.entry(0, "", "");
        if self.effects.entries[0].links.is_empty() {
            return write!(out, "{}\nNo calculation or other field's validation reads {name}.", writer.text);
        }
        writer.text += &format!("\nWhat depends on {name}:\n");
        writer.trace = &self.effects;
        writer.links(0, "");
        out.write_str(writer.text.trim_end())
    }
}

/// The first entry's scripts, and the values that they read.
pub(super) fn brief(trace: &Trace) -> String {
    let mut writer = Writer::new(trace, 1);
    writer.entry(0, "", "");
    writer.text
}

struct Writer<'t> {
    trace: &'t Trace,
    /// Entries this far from the first get only their heading.
    depth: usize,
    /// A script that every row has is written out once.
    listed: FxHashSet<&'t Listing>,
    text: String,
}

impl<'t> Writer<'t> {
    fn new(trace: &'t Trace, depth: usize) -> Writer<'t> {
        Writer { trace, depth, listed: FxHashSet::default(), text: String::new() }
    }

    fn line(&mut self, margin: &str, text: &str) {
        self.text.extend([margin, text, "\n"]);
    }

    fn entry(&mut self, at: usize, first_margin: &str, margin: &str) {
        let entry = &self.trace.entries[at];
        self.line(first_margin, &entry.description.heading());
        if self.trace.lineage(at).count() > self.depth {
            return;
        }
        let inner = format!("{margin}{}", if entry.links.is_empty() { "  " } else { "│ " });
        entry.description.problems.iter().for_each(|problem| self.line(&inner, problem));
        for script in &entry.description.scripts {
            match (self.listed.insert(script), &script.lines[..]) {
                (true, [only]) => self.line(&inner, &format!("{}: {only}", script.title)),
                (true, lines) => {
                    self.line(&inner, &format!("{}:", script.title));
                    lines.iter().for_each(|line| self.line(&inner, &format!("  {line}")));
                }
                (false, _) => self.line(&inner, &format!("{}: as above", script.title)),
            }
        }
        self.links(at, margin);
    }

    fn links(&mut self, from: usize, margin: &str) {
        let (trace, links) = (self.trace, &self.trace.entries[from].links);
        for (position, &to) in links.iter().enumerate() {
            let (branch, trunk) = if position + 1 == links.len() { ("└─ ", "   ") } else { ("├─ ", "│  ") };
            let (entry, first_margin) = (&trace.entries[to], format!("{margin}{branch}"));
            if entry.parent == Some(from) {
                self.entry(to, &first_margin, &format!("{margin}{trunk}"));
                continue;
            }
            let remark = match trace.lineage(from).any(|above| above == to) {
                true => " (a cycle)",
                false if entry.links.is_empty() => "",
                false => " (traced elsewhere)",
            };
            self.line(&first_margin, &(entry.description.heading() + remark));
        }
    }
}

impl Description {
    fn heading(&self) -> String {
        let origin = self.origin.as_ref().map(|origin| format!(" ({origin})")).unwrap_or_default();
        format!("{} {}", self.name, self.value).trim_end().to_owned() + &origin
    }
}
