//! What the targets share: tight limits, a frozen world, and a small form for expressions to read.

use std::sync::LazyLock;
use std::time::{Duration, SystemTime};

use xfacalc::{Data, Form, Limits, LoadOptions, Options, Template};

/// Low enough that a script which never ends costs a few milliseconds.
fn limits() -> Limits {
    let mut limits = Limits::default();
    limits.packet_bytes = 1 << 20;
    limits.xml_depth = 40;
    limits.xml_nodes = 5_000;
    limits.rows = 20;
    limits.script_nesting = 40;
    limits.call_depth = 20;
    limits.steps = 5_000;
    limits.string_bytes = 1 << 14;
    limits.memory_bytes = 4 << 20;
    limits.time = Duration::from_secs(1);
    limits
}

pub fn load_options() -> LoadOptions {
    let mut options = LoadOptions::default();
    options.limits = limits();
    options
}

pub fn options() -> Options {
    let mut options = Options::default();
    options.limits = limits();
    options.now = Some(SystemTime::UNIX_EPOCH + Duration::from_secs(1_700_000_000));
    options.time_zone = Some("Europe/Prague".into());
    options.seed = Some(1);
    options
}

/// A fresh copy of `order.xdp`, so that a finding depends on one input alone.
pub fn order() -> Form {
    static ORDER: LazyLock<Template> =
        LazyLock::new(|| Template::from_bytes(include_str!("order.xdp"), &load_options()).unwrap());
    ORDER.fill(Data::default(), &options()).unwrap()
}

/// `text` as a FormCalc string literal.
pub fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('"', "\"\""))
}
