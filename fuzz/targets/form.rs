//! A template and, after a zero byte, data for it: merged, run, reported and saved.

#![no_main]

use xfacalc::{Data, Format, Template};
use xfacalc_fuzz::{load_options, options};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let mut parts = input.splitn(2, |&byte| byte == 0);
    let Ok(template) = Template::from_bytes(parts.next().unwrap_or_default(), &load_options()) else { return };
    let data = parts.next().and_then(|data| Data::from_bytes(data, &load_options()).ok()).unwrap_or_default();
    let Ok(mut form) = template.fill(data, &options()) else { return };
    for field in form.validate().fields.iter().take(3) {
        let _ = form.set(&field.path, "1");
    }
    for format in [Format::Xml, Format::Json, Format::Xdp, Format::Pdf] {
        let _ = form.to_bytes(format);
    }
});
