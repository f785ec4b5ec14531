//! Japanese text in full-width and half-width characters.

use super::Body::Text;
use crate::openformula::eval::Call;
use crate::openformula::value::Calc;

functions! {
    /// Full-width letters, digits and katakana as half-width ones.
    "ASC(text)" = Text(|c| convert(c, narrow)), r#""Ａ１ガ""# => r#""A1ｶﾞ""#;
    /// Half-width letters, digits and katakana as full-width ones.
    "JIS(text)" or "DBCS" = Text(|c| convert(c, widen)), r#""A1ｶﾞ""# => r#""Ａ１ガ""#;
}

/// The full-width forms of U+FF61 and those after it.
const KANA: &str = "。「」、・ヲァィゥェォャュョッーアイウエオカキクケコサシスセソタチツテトナニヌネノハヒフヘホマミムメモヤユヨラリルレロワン゛゜";
const HALF_KANA: std::ops::RangeInclusive<char> = '\u{ff61}'..='\u{ff9f}';
/// Each mark, the kana that take it, and how far after such a kana its marked form stands.
const MARKS: [(char, &str, u32); 2] = [('ﾞ', "カキクケコサシスセソタチツテトハヒフヘホ", 1), ('ﾟ', "ハヒフヘホ", 2)];
/// The ASCII characters whose full-width forms are not the regular ones.
const IRREGULAR: [(char, char); 4] = [('"', '”'), ('\\', '￥'), ('`', '‘'), ('\'', '’')];

/// Each half-width character with its full-width form. The first pair of a character is the one to use.
fn pairs() -> impl Iterator<Item = (char, char)> {
    IRREGULAR.into_iter().chain(('!'..='~').zip('！'..='～')).chain(HALF_KANA.zip(KANA.chars())).chain([('ｰ', '―')])
}

fn convert(call: &mut Call, change: fn(&str) -> String) -> Calc<String> {
    let text = call.text(0)?;
    call.eval.spend(text.len() * 4).map(|()| change(&text))
}

fn narrow(text: &str) -> String {
    let half = |letter: char| pairs().find(|(_, full)| *full == letter).map_or(letter, |(half, _)| half);
    let mut result = String::with_capacity(text.len());
    for letter in text.chars() {
        let unmarked = |(mark, kana, distance): (char, &str, u32)| {
            let plain = char::from_u32(u32::from(letter).checked_sub(distance)?)?;
            kana.contains(plain).then(|| [half(plain), mark])
        };
        match MARKS.into_iter().find_map(unmarked) {
            Some(both) => result.extend(both),
            None => result.push(if letter.is_ascii() { letter } else { half(letter) }),
        }
    }
    result
}

fn widen(text: &str) -> String {
    let mut result = String::with_capacity(text.len());
    let mut letters = text.chars().peekable();
    while let Some(letter) = letters.next() {
        let full = pairs().find(|(half, _)| *half == letter).map_or(letter, |(_, full)| full);
        let mark = MARKS
            .iter()
            .find(|(mark, kana, _)| full != letter && kana.contains(full) && letters.next_if_eq(mark).is_some());
        result.extend(char::from_u32(u32::from(full) + mark.map_or(0, |(_, _, distance)| *distance)));
    }
    result
}
