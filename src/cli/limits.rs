//! `--limit NAME=VALUE`.

use std::time::Duration;

use xfacalc::Limits;

/// The field of [`Limits`] that a name stands for, by how its value is written.
#[derive(Debug, Clone, Copy)]
enum Field {
    Count(fn(&mut Limits) -> &mut usize),
    Bytes(fn(&mut Limits) -> &mut usize),
    Time(fn(&mut Limits) -> &mut Duration),
}

const FIELDS: [(&str, Field, &str); 13] = [
    ("file-bytes", Field::Bytes(|it| &mut it.file_bytes), "an input file"),
    ("packet-bytes", Field::Bytes(|it| &mut it.packet_bytes), "one PDF stream or spreadsheet part, inflated"),
    ("xml-depth", Field::Count(|it| &mut it.xml_depth), "nested elements"),
    ("xml-nodes", Field::Count(|it| &mut it.xml_nodes), "nodes in one document or form"),
    ("rows", Field::Count(|it| &mut it.rows), "instances of one repeating subform"),
    ("script-nesting", Field::Count(|it| &mut it.script_nesting), "nested brackets and blocks"),
    ("call-depth", Field::Count(|it| &mut it.call_depth), "nested calls"),
    ("steps", Field::Count(|it| &mut it.steps), "loop passes and calls in one run of a script"),
    ("string-bytes", Field::Bytes(|it| &mut it.string_bytes), "one string that a script makes"),
    ("memory-bytes", Field::Bytes(|it| &mut it.memory_bytes), "what one form's scripts hold at once"),
    ("time", Field::Time(|it| &mut it.time), "the scripts of one step, such as opening the form"),
    ("url-bytes", Field::Bytes(|it| &mut it.url_bytes), "the reply from a URL"),
    ("url-time", Field::Time(|it| &mut it.url_time), "one URL request"),
];

const SIZES: [(&str, f64); 4] = [("", 1.0), ("k", 1024.0), ("m", 1_048_576.0), ("g", 1_073_741_824.0)];
const TIMES: [(&str, f64); 5] = [("", 1.0), ("ms", 0.001), ("s", 1.0), ("m", 60.0), ("h", 3600.0)];
/// Far enough off to mean "never", and near enough to add to any clock.
const MOST_SECONDS: f64 = 1e9;

/// One changed limit.
#[derive(Debug, Clone)]
pub(crate) struct Setting {
    field: Field,
    /// In units, bytes or seconds.
    amount: f64,
}

impl Setting {
    pub(crate) fn parse(text: &str) -> Result<Setting, String> {
        let (name, value) = text.split_once('=').ok_or("a limit is written like `time=30s`")?;
        let name = name.trim().replace('_', "-");
        let Some(&(_, field, _)) = FIELDS.iter().find(|(known, ..)| *known == name) else {
            return Err(format!("no limit is called `{name}`; they are {}", FIELDS.map(|(name, ..)| name).join(", ")));
        };
        let value = value.trim().to_ascii_lowercase();
        let amount = match field {
            Field::Count(_) => amount(&value, &SIZES[..1]).ok_or("the value is a number, such as 1000"),
            Field::Bytes(_) => size(&value).map(|bytes| bytes as f64),
            Field::Time(_) => amount(&value, &TIMES).ok_or("the value is a time, such as 500ms, 30s or 2m"),
        };
        Ok(Setting { field, amount: amount? })
    }

    pub(crate) fn apply(&self, limits: &mut Limits) {
        match self.field {
            Field::Count(field) | Field::Bytes(field) => *field(limits) = self.amount as usize,
            Field::Time(field) => *field(limits) = Duration::from_secs_f64(self.amount.min(MOST_SECONDS)),
        }
    }
}

/// Reads a number of bytes.
pub(crate) fn size(text: &str) -> Result<usize, &'static str> {
    let bytes = amount(text.to_ascii_lowercase().trim_end_matches(['b', 'i']), &SIZES);
    bytes.map(|bytes| bytes as usize).ok_or("the value is a size, such as 4096, 512K, 64M or 1G")
}

fn amount(text: &str, units: &[(&str, f64)]) -> Option<f64> {
    let digits = text.trim_end_matches(char::is_alphabetic);
    let (_, scale) = units.iter().find(|(unit, _)| *unit == &text[digits.len()..])?;
    let number: f64 = digits.trim().replace('_', "").parse().ok()?;
    (number >= 0.0).then_some(number * scale)
}

/// The flag's long help, with each limit's default.
pub(crate) fn help() -> String {
    let defaults = &mut Limits::default();
    let lines = FIELDS.map(|(name, field, bounds)| {
        let default = match field {
            Field::Count(field) => field(defaults).to_string(),
            Field::Bytes(field) => format!("{}M", *field(defaults) >> 20),
            Field::Time(field) => format!("{:?}", field(defaults)),
        };
        format!("  {:<20} {bounds}", format!("{name}={default}"))
    });
    format!("Change a limit on inputs and scripts. Repeats. The defaults are:\n\n{}", lines.join("\n"))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn limits(settings: &[&str]) -> Limits {
        let mut limits = Limits::default();
        settings.iter().for_each(|text| Setting::parse(text).unwrap().apply(&mut limits));
        limits
    }

    #[test]
    fn values_take_units() {
        let set = limits(&["file-bytes=1.5KiB", "url_bytes=2M", "steps=1_000", "time=250ms", "url-time=2m"]);
        assert_eq!((set.file_bytes, set.url_bytes, set.steps), (1536, 2 << 20, 1000));
        assert_eq!((set.time, set.url_time), (Duration::from_millis(250), Duration::from_secs(120)));
        for wrong in ["time", "time=", "time=-1", "time=nan", "rows=3k", "file-bytes=1x", "speed=1"] {
            assert!(Setting::parse(wrong).is_err(), "{wrong}");
        }
    }

    #[test]
    fn every_limit_has_a_name() {
        let settings = FIELDS.map(|(name, ..)| format!("{name}=7"));
        let all = format!("{:?}", limits(&settings.each_ref().map(String::as_str)));
        assert!(all.split(',').all(|field| field.contains(": 7")), "{all}");
    }
}
