//! `util`, Acrobat's formatting functions.

use rquickjs::{Result, Value};

use super::members::Api;
use super::{dates, printf, streams};
use crate::javascript::call::Call;

pub(super) const UTIL: Api = Api {
    name: "util",
    methods: &[
        ("printd", dates::print),
        ("scand", dates::scan),
        ("printf", printf::printf),
        ("printx", |call| call.give(fill_mask(&call.required_text(0, "cFormat")?, &call.required_text(1, "cSource")?))),
        ("byteToChar", byte_to_char),
        ("charToByte", |call| call.give(call.required_text(0, "cChar")?.chars().next().map_or(0, u32::from))),
        ("streamFromString", streams::from_string),
        ("stringFromStream", streams::to_string),
    ],
    cancelled: "readFileIntoStream",
    lacking_methods: "crackURL iconStreamFromIcon spansToXML xmlToSpans",
    ..Api::EMPTY
};

fn byte_to_char<'js>(call: &Call<'_, 'js>) -> Result<Value<'js>> {
    let byte =
        u8::try_from(call.number(0, "nByte")?.unwrap_or(0.0) as i64).map_err(|_| call.fail("that is no byte"))?;
    call.give(char::from(byte).to_string())
}

/// `util.printx`: `9`, `A` and `X` take the next digit, letter or either, `?` any character and `*` the rest.
fn fill_mask(mask: &str, source: &str) -> String {
    let (mut mask, mut source, mut case, mut out) = (mask.chars(), source.chars(), '=', String::new());
    while let Some(symbol) = mask.next() {
        let taken: String = match symbol {
            '>' | '<' | '=' => {
                case = symbol;
                continue;
            }
            '9' => source.find(char::is_ascii_digit).into_iter().collect(),
            'A' => source.find(|next| next.is_alphabetic()).into_iter().collect(),
            'X' => source.find(|next| next.is_alphanumeric()).into_iter().collect(),
            '?' => source.next().into_iter().collect(),
            '*' => source.by_ref().collect(),
            _ => {
                out.extend(if symbol == '\\' { mask.next() } else { Some(symbol) });
                continue;
            }
        };
        out += &match case {
            '>' => taken.to_uppercase(),
            '<' => taken.to_lowercase(),
            _ => taken,
        };
    }
    out
}
