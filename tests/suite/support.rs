//! Small inline forms, and a way to run the command.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use xfacalc::{Data, Form, LoadOptions, Options, Template};

/// An XDP whose root subform, `form`, holds `body`, and whose saved record holds `data`.
pub fn xdp(body: &str, data: &str) -> String {
    format!(
        r#"<xdp:xdp xmlns:xdp="http://ns.adobe.com/xdp/">
<template xmlns="http://www.xfa.org/schema/xfa-template/3.3/"><subform name="form">{body}</subform></template>
<xfa:datasets xmlns:xfa="http://www.xfa.org/schema/xfa-data/1.0/"><xfa:data><form>{data}</form></xfa:data></xfa:datasets>
</xdp:xdp>"#
    )
}

pub fn template(body: &str) -> Template {
    Template::from_bytes(xdp(body, ""), &LoadOptions::default()).unwrap()
}

/// The form of `body`, filled with the XML elements in `data`.
pub fn form(body: &str, data: &str) -> Form {
    template(body).fill(Data::from_xml(&format!("<form>{data}</form>")).unwrap(), &Options::default()).unwrap()
}

/// Every field as `path=value`, without the root subform and the zero indexes.
pub fn values(form: &Form) -> String {
    let short = |path: &str| path.replace("[0]", "").replacen("form.", "", 1);
    form.validate()
        .fields
        .iter()
        .map(|field| format!("{}={}", short(&field.path), field.value))
        .collect::<Vec<_>>()
        .join(" ")
}

/// A text field. `inner` is more of its XML, such as a [`calculate`].
pub fn text(name: &str, inner: &str) -> String {
    format!(r#"<field name="{name}"><ui><textEdit/></ui>{inner}</field>"#)
}

/// A numeric field.
pub fn number(name: &str, inner: &str) -> String {
    format!(r#"<field name="{name}"><ui><numericEdit/></ui><value><float/></value>{inner}</field>"#)
}

/// A button that runs FormCalc.
pub fn button(name: &str, formcalc: &str) -> String {
    format!(r#"<field name="{name}"><ui><button/></ui>{}</field>"#, event("click", formcalc))
}

/// A subform that repeats any number of times.
pub fn rows(name: &str, body: &str) -> String {
    format!(r#"<subform name="{name}"><occur min="0" max="-1"/>{body}</subform>"#)
}

/// A script in `formcalc`, `javascript`, `openformula` or `excel-formula`.
pub fn script(language: &str, source: &str) -> String {
    let source = source.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
    format!(r#"<script contentType="application/x-{language}">{source}</script>"#)
}

pub fn calculate(formcalc: &str) -> String {
    format!("<calculate>{}</calculate>", script("formcalc", formcalc))
}

pub fn validate(formcalc: &str) -> String {
    format!("<validate>{}</validate>", script("formcalc", formcalc))
}

pub fn event(activity: &str, formcalc: &str) -> String {
    format!(r#"<event activity="{activity}">{}</event>"#, script("formcalc", formcalc))
}

/// A file of this repository, such as `forms/purchase-order.xdp`.
pub fn project_file(path: &str) -> String {
    format!("{}/{path}", env!("CARGO_MANIFEST_DIR"))
}

/// The command under test: `XFACALC_BIN`, or else the one that Cargo built.
pub fn binary() -> PathBuf {
    std::env::var_os("XFACALC_BIN").map_or_else(|| env!("CARGO_BIN_EXE_xfacalc").into(), PathBuf::from)
}

/// A temporary folder in which the command runs.
pub struct Folder(tempfile::TempDir);

impl Folder {
    /// A folder that holds these files, each a name and its text.
    pub fn with(files: &[(&str, &str)]) -> Folder {
        let folder = Folder(tempfile::tempdir().unwrap());
        files.iter().for_each(|(name, text)| folder.write(name, text));
        folder
    }

    pub fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        String::from_utf8_lossy(&std::fs::read(self.path(name)).unwrap()).into_owned()
    }

    /// The command, in this folder, with its streams piped and none of the user's settings.
    pub fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(binary());
        command.args(arguments).current_dir(self.0.path()).env_remove("XFACALC_PASSWORD").env("TZ", "UTC");
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    pub fn run(&self, arguments: &[&str]) -> Ran {
        self.pipe(arguments, "")
    }

    /// Runs the command with `input` on its standard input.
    pub fn pipe(&self, arguments: &[&str], input: impl AsRef<[u8]>) -> Ran {
        let mut child = self.command(arguments).spawn().unwrap();
        let (mut stdin, input) = (child.stdin.take().unwrap(), input.as_ref().to_vec());
        // The command may end without reading it all.
        std::thread::spawn(move || stdin.write_all(&input));
        let output = child.wait_with_output().unwrap();
        let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
        Ran { code: output.status.code().unwrap(), out: text(&output.stdout), err: text(&output.stderr) }
    }
}

/// What the command did.
#[derive(Debug)]
pub struct Ran {
    pub code: i32,
    pub out: String,
    pub err: String,
}

impl Ran {
    /// Asserts the exit code.
    #[track_caller]
    pub fn exits(self, code: i32) -> Ran {
        assert_eq!(self.code, code, "\n{}{}", self.out, self.err);
        self
    }

    #[track_caller]
    pub fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.out).unwrap_or_else(|error| panic!("{error}: {self:?}"))
    }
}
