//! A SOM expression, as the caller and as a script would use it.

#![no_main]

use xfacalc::Language;
use xfacalc_fuzz::quoted;

libfuzzer_sys::fuzz_target!(|path: &str| {
    let mut form = xfacalc_fuzz::order();
    let _ = form.get(path);
    let _ = form.set(path, "1");
    let path = quoted(path);
    for script in [
        format!("$.resolveNode({path}).somExpression"),
        format!("xfa.resolveNodes({path}).length"),
        format!("$data.assignNode({path}, \"1\", 0)"),
    ] {
        let _ = form.eval(Language::FormCalc, &script, Some("row[0].qty"));
    }
});
