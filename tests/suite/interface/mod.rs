//! The library's items, the command's flags and the server's routes are those listed in tests/interface/.

mod library;

use xfacalc::{Data, Error, LoadOptions, Options, Record, Records, Report, Rules, Sheets, Template, Value};

use crate::support::{Folder, project_file};

/// Compares `present` with the listing `name`. With `UPDATE_INTERFACE` set, new lines are added; none is ever removed.
#[track_caller]
pub fn assert_listed(name: &str, mut present: Vec<String>) {
    let path = project_file(&format!("tests/interface/{name}.txt"));
    let listing = std::fs::read_to_string(&path).unwrap();
    let gone: Vec<_> = listing.lines().filter(|line| !present.iter().any(|it| it == line)).collect();
    assert!(gone.is_empty(), "these were promised in {path}, and are gone: {gone:#?}");

    present.sort();
    if std::env::var_os("UPDATE_INTERFACE").is_some() {
        return std::fs::write(&path, present.join("\n") + "\n").unwrap();
    }
    present.retain(|line| !listing.lines().any(|it| it == line));
    assert!(present.is_empty(), "to promise these, run `UPDATE_INTERFACE=1 cargo test interface`: {present:#?}");
}

#[test]
fn the_library_is_as_listed() {
    assert_listed("library", library::items());
}

/// Each flag and argument in a command's help, without what it says of them.
fn flags_of(command: &str, help: &str) -> Vec<String> {
    let indent = |line: &str| line.len() - line.trim_start().len();
    let tables = help.split("\nExamples:").next().unwrap().lines().filter(|line| matches!(indent(line), 2 | 6));
    let flags = tables.map(str::trim_start).filter(|line| line.starts_with(['-', '<', '[']));
    flags
        .flat_map(|line| line.split("  ").next().unwrap().split(", "))
        .map(|flag| format!("{command} {flag}"))
        .collect()
}

#[test]
#[cfg_attr(not(feature = "server"), ignore = "the listing includes `serve`")]
fn the_commands_are_as_listed() {
    let folder = Folder::with(&[]);
    let overview = folder.run(&["--help"]).exits(0).out;
    let table = overview.lines().skip_while(|line| *line != "Commands:").skip(1).take_while(|line| !line.is_empty());
    let commands = table.filter_map(|line| line.strip_prefix("  ")?.split(' ').next().filter(|name| !name.is_empty()));
    let mut flags = flags_of("xfacalc", &overview);
    for command in commands {
        flags.extend(flags_of(command, &folder.run(&["help", command]).exits(0).out));
    }
    assert_listed("commands", flags);
}

#[test]
fn threads_can_share_what_the_docs_say() {
    fn shared<T: Send + Sync>() {}
    fn sent<T: Send>() {}
    shared::<(Template, Data, Rules, Sheets, LoadOptions, Options, Report, Value, Error)>();
    sent::<(Records, Record)>();
}

#[test]
fn a_password_is_not_printed() {
    let mut options = LoadOptions::default();
    options.password = Some("sesame".into());
    assert!(!format!("{options:?}").contains("sesame"));
}
