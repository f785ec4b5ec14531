//! A formula in Excel's syntax, worked out as one value and as an array.

#![no_main]

use xfacalc::Language;

libfuzzer_sys::fuzz_target!(|formula: &str| {
    let mut form = xfacalc_fuzz::order();
    let _ = form.eval(Language::Excel, formula, Some("row[0].qty"));
    let _ = form.eval_array(Language::Excel, formula, None);
});
