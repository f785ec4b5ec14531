//! What reaches the terminal, and what happens when nobody is listening.

use super::{order, words};
use crate::support::{Folder, script, xdp};

#[test]
fn a_form_cannot_print_control_characters() {
    let source = r#"var bad = "\x1b[2J\x9b\u202e\x07"; this.rawValue = bad; app.alert(bad); throw bad;"#;
    let body = format!(
        r#"<field name="A&#x9b;"><caption><value><text>&#x9b;</text></value></caption><event activity="initialize">{}</event></field>"#,
        script("javascript", source)
    );
    let folder = Folder::with(&[("form.xdp", &xdp(&body, ""))]);
    for line in
        ["fill", "fill --json", "fill -o out.xml", "validate", "fields", "fields --json", "eval $.#field --form"]
    {
        let ran = folder.run(&words(&format!("{line} form.xdp"))).exits(0);
        let all = ran.out + &ran.err;
        assert!(!all.contains(['\x1b', '\u{9b}', '\u{202e}', '\x07']) && all.contains("9b"), "{line}: {all:?}");
    }
}

#[test]
fn a_closed_pipe_is_quiet_and_keeps_the_verdict() {
    let folder = order();
    for (line, code) in
        [("fill order.xdp", 0), ("validate order.xdp", 1), ("completions bash", 0), ("eval 1/0 --json", 1)]
    {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let output = folder.command(&words(line)).stdout(writer).output().unwrap();
        assert_eq!((output.status.code(), &*String::from_utf8_lossy(&output.stderr)), (Some(code), ""), "{line}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error() {
    let folder = order();
    let full = std::fs::File::create("/dev/full").unwrap();
    let output = folder.command(&words("fill order.xdp -o -")).stdout(full).output().unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert!(String::from_utf8_lossy(&output.stderr).starts_with("error: standard output: No space left"));
}

#[test]
fn every_command_has_an_example_and_completions() {
    let folder = Folder::with(&[]);
    let (help, completions) =
        (folder.run(&["--help"]).exits(0).out, folder.run(&words("completions fish")).exits(0).out);
    let listed = help.split("Commands:\n").nth(1).unwrap().lines().take_while(|line| !line.starts_with("  help"));
    let commands: Vec<_> =
        listed.filter_map(|line| line.get(2..)?.split(' ').next().filter(|it| !it.is_empty())).collect();
    assert!(commands.len() >= 7, "{help}");
    for command in commands {
        let help = folder.run(&["help", command]).exits(0).out;
        assert!(
            help.split("Examples:").nth(1).is_some_and(|rest| rest.contains(&format!("xfacalc {command}"))),
            "{help}"
        );
        assert!(completions.contains(&format!("-a \"{command}\"")), "{command}");
    }
}
