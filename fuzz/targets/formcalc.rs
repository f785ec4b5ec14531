//! A FormCalc script, parsed and run on a small form.

#![no_main]

use xfacalc::Language;

libfuzzer_sys::fuzz_target!(|script: &str| {
    let mut form = xfacalc_fuzz::order();
    let _ = form.eval(Language::FormCalc, script, None);
    form.validate();
});
