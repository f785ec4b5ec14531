//! A picture clause and, after a line break, a value to format and parse with it.

#![no_main]

use xfacalc::Language;
use xfacalc_fuzz::quoted;

libfuzzer_sys::fuzz_target!(|input: &str| {
    let (picture, value) = input.split_once('\n').unwrap_or((input, "1"));
    let (picture, value) = (quoted(picture), quoted(value));
    let mut form = xfacalc_fuzz::order();
    for script in [
        format!("Parse({picture}, Format({picture}, {value}))"),
        format!("Parse({picture}, {value})"),
        format!("Date2Num({value}, {picture}) + Time2Num({value}, {picture})"),
        format!("Concat(Num2Date({value}, {picture}), Num2Time({value}, {picture}))"),
    ] {
        let _ = form.eval(Language::FormCalc, &script, None);
    }
});
