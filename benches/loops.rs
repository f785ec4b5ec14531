//! Times loops of a million passes in FormCalc, against the same loops in a JavaScript function.

use std::time::{Duration, Instant};

use xfacalc::{Data, Form, Language, Options, Result, Template, Value};

const RUNS: usize = 5;

/// A name, and a loop's body in FormCalc and in JavaScript.
const LOOPS: &[(&str, &str, &str)] = &[
    ("arithmetic", "t = t + i * 2 - i / 4", "t = t + i * 2 - i / 4;"),
    ("branches", "if (t > i) then t = t - i else t = t + 3 endif", "if (t > i) t = t - i; else t = t + 3;"),
    ("built-ins", "t = t + Floor(i / 3)", "t = t + Math.floor(i / 3);"),
];

/// The script's value, and its best time.
fn time(form: &mut Form, language: Language, script: &str) -> Result<(Value, Duration)> {
    let (mut value, mut best) = (Value::Null, Duration::MAX);
    for _ in 0..RUNS {
        let start = Instant::now();
        value = form.eval(language, script, None)?;
        best = best.min(start.elapsed());
    }
    Ok((value, best))
}

fn main() -> Result<()> {
    let mut form = Template::empty()?.fill(Data::default(), &Options::default())?;
    for (name, formcalc, javascript) in LOOPS {
        let formcalc = format!("var t = 0 for i = 1 upto 1000000 do {formcalc} endfor t");
        let javascript =
            format!("(function () {{ var t = 0; for (var i = 1; i <= 1000000; i++) {javascript} return t; }})()");
        let (value, ours) = time(&mut form, Language::FormCalc, &formcalc)?;
        let (expected, theirs) = time(&mut form, Language::JavaScript, &javascript)?;
        assert_eq!(value, expected, "{name}");
        println!("{name}: FormCalc {ours:.1?}, JavaScript {theirs:.1?}, ratio {:.2}", ours.div_duration_f64(theirs));
    }
    Ok(())
}
