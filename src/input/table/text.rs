//! Text that is read a piece at a time, in whichever encoding it has.

use std::borrow::Cow;
use std::io::{self, BufRead, BufReader, Cursor, Read};

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

pub(in crate::input) type Input = Box<dyn BufRead + Send>;

/// Drops a byte-order mark, and turns UTF-16 into UTF-8, so that lines and cells can be found in the bytes.
pub(in crate::input) fn without_mark(mut input: Input) -> io::Result<Input> {
    let mut start = Vec::new();
    input.by_ref().take(3).read_to_end(&mut start)?;
    let (encoding, mark) = Encoding::for_bom(&start).unwrap_or(match start[..] {
        [1..=127, 0, ..] => (UTF_16LE, 0),
        [0, 1..=127, ..] => (UTF_16BE, 0),
        _ => (UTF_8, 0),
    });
    let rest = Box::new(Cursor::new(start.split_off(mark)).chain(input));
    if encoding == UTF_8 {
        return Ok(rest);
    }
    Ok(Box::new(BufReader::new(Utf16 {
        input: rest,
        decoder: encoding.new_decoder_without_bom_handling(),
        has_ended: false,
    })))
}

struct Utf16 {
    input: Input,
    decoder: encoding_rs::Decoder,
    has_ended: bool,
}

impl Read for Utf16 {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        while !self.has_ended {
            let bytes = self.input.fill_buf()?;
            self.has_ended = bytes.is_empty();
            let (_, read, written, is_damaged) = self.decoder.decode_to_utf8(bytes, out, self.has_ended);
            self.input.consume(read);
            if is_damaged {
                return Err(io::Error::new(io::ErrorKind::InvalidData, "the UTF-16 text is damaged or cut off"));
            } else if written > 0 || read == 0 {
                return Ok(written);
            }
        }
        Ok(0)
    }
}

/// Reads pieces of one file as UTF-8 or a legacy code page. The first bytes beyond ASCII decide which.
#[derive(Default, Clone, Copy)]
pub(in crate::input) struct Decoder(Option<&'static Encoding>);

impl Decoder {
    /// Decides by a sample, which may end in the middle of a character.
    pub(in crate::input) fn learn(&mut self, sample: &[u8]) {
        if self.0.is_some() || sample.is_ascii() {
            return;
        }
        let whole: usize =
            sample.utf8_chunks().map(|chunk| chunk.valid().bytes().filter(|&byte| byte >= 0xC0).count()).sum();
        let broken: usize = sample.utf8_chunks().map(|chunk| chunk.invalid().len()).sum();
        self.0 = Some(if whole > 2 * broken { UTF_8 } else { guess(sample) });
    }

    /// Nothing if the bytes are not in the file's encoding.
    pub(in crate::input) fn decode(self, bytes: &[u8]) -> Option<Cow<'_, str>> {
        self.0.unwrap_or(UTF_8).decode_without_bom_handling_and_without_replacement(bytes)
    }

    pub(in crate::input) fn complaint(self) -> String {
        format!("the bytes here are not {} text, as the rest of the file is", self.0.unwrap_or(UTF_8).name())
    }
}

fn guess(sample: &[u8]) -> &'static Encoding {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(sample, false);
    detector.guess(None, Utf8Detection::Allow)
}
