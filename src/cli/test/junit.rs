//! The results as JUnit XML, which CI servers read. Each test file is a suite.

use super::Tested;
use crate::cli::output::printable;

pub(super) fn report(tested: &[Tested]) -> String {
    let suites: String = tested.iter().map(suite).collect();
    format!("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites name=\"xfacalc\">\n{suites}</testsuites>\n")
}

fn suite((path, run): &Tested) -> String {
    let file = escaped(&path.display().to_string());
    let case = |name: &str, seconds: f64, verdict: String| {
        format!(
            "    <testcase classname=\"{file}\" name=\"{}\" time=\"{seconds:.3}\">{verdict}</testcase>\n",
            escaped(name)
        )
    };
    let (cases, [tests, failures, errors]) = match run {
        Ok(run) => {
            let cases = run
                .cases
                .iter()
                .map(|it| case(&it.name, it.time.as_secs_f64(), verdict("failure", &it.failures.join("\n"))));
            (cases.collect(), [run.cases.len(), run.cases.iter().filter(|it| !it.failures.is_empty()).count(), 0])
        }
        Err(error) => (case("the file can be run", 0.0, verdict("error", &error.to_string())), [1, 0, 1]),
    };
    format!(
        "  <testsuite name=\"{file}\" tests=\"{tests}\" failures=\"{failures}\" errors=\"{errors}\">\n{cases}  </testsuite>\n"
    )
}

/// Nothing, if there is nothing to say.
fn verdict(tag: &str, text: &str) -> String {
    let element = |first| format!("<{tag} message=\"{}\">{}</{tag}>", escaped(first), escaped(text));
    text.lines().next().map(element).unwrap_or_default()
}

/// XML cannot hold most control characters at all, so they are spelt out.
fn escaped(text: &str) -> String {
    html_escape::encode_double_quoted_attribute(&printable(text)).replace(['\u{FFFE}', '\u{FFFF}'], "\u{FFFD}")
}
