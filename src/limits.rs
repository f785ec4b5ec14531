//! How much an untrusted form or record may cost.

use std::time::Duration;

use crate::error::{Error, ErrorKind, Result};

/// Bounds on inputs and scripts. The defaults stand well above what real forms need.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// Bytes in an input file.
    pub file_bytes: usize,
    /// Bytes in one PDF stream or spreadsheet part, once inflated.
    pub packet_bytes: usize,
    /// Depth of nested XML elements.
    pub xml_depth: usize,
    /// Nodes in one XML document, and in one form.
    pub xml_nodes: usize,
    /// Instances of one repeating subform.
    pub rows: usize,
    /// Depth of brackets and blocks in one script.
    pub script_nesting: usize,
    /// Depth of function calls, and of scripts that start each other.
    pub call_depth: usize,
    /// Steps in one run of one script: about one for each pass of a loop and each call.
    pub steps: usize,
    /// Bytes in one string that a script makes.
    pub string_bytes: usize,
    /// Bytes that the scripts of one form hold at once. Also the text in one form, and in one report.
    pub memory_bytes: usize,
    /// Time for the scripts of one call, such as filling a record. A record of over 250,000 values and groups gets
    /// twice as long to open.
    pub time: Duration,
    /// Bytes in the reply from a URL.
    pub url_bytes: usize,
    /// Time for one URL request.
    pub url_time: Duration,
}

impl Default for Limits {
    fn default() -> Self {
        const MIB: usize = 1 << 20;
        Limits {
            file_bytes: 256 * MIB,
            packet_bytes: 128 * MIB,
            xml_depth: 256,
            xml_nodes: 5_000_000,
            rows: 250_000,
            script_nesting: 200,
            call_depth: 200,
            steps: 20_000_000,
            string_bytes: 32 * MIB,
            memory_bytes: 256 * MIB,
            time: Duration::from_secs(8),
            url_bytes: 16 * MIB,
            url_time: Duration::from_secs(5),
        }
    }
}

/// The refusal for passing a limit, such as `exceeded("xml-depth", 256, "elements nest too deeply")`.
///
/// `name` is the field's name with hyphens, as `--limit NAME=VALUE` spells it.
pub(crate) fn exceeded(name: &str, limit: impl std::fmt::Debug, what: &str) -> Error {
    Error::new(ErrorKind::Limit, format!("{what}: the limit `{name}` is {limit:?}"))
}

/// Call this before parsing a script, whose tree is many times the size of its text.
pub(crate) fn check_script(source: &str, limits: &Limits) -> Result<()> {
    const GROWTH: usize = 32;
    if source.len() > limits.memory_bytes / GROWTH {
        return Err(exceeded("memory-bytes", limits.memory_bytes, "the script is too long"));
    }
    Ok(())
}

/// Runs `work` with room on the stack, so that recursion within the limits is safe on any thread.
pub(crate) fn with_stack<T>(work: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(256 * 1024, 4 * 1024 * 1024, work)
}
