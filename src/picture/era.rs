//! The eras by which East Asian locales count years.

use chrono::{Datelike, NaiveDate};

use crate::locale::Locale;

#[derive(Debug)]
pub(super) struct Era {
    /// The year, month and day on which it starts. That year is its year 1.
    start: (i32, u32, u32),
    /// For `g`, `gg`, `ggg`, and the full-width `ｇ` and `ｇｇ`.
    pub(super) names: [&'static str; 5],
}

/// Those of one language stand together, the oldest first.
const ERAS: [(&str, Era); 8] = [
    ("ja", Era { start: (1868, 9, 8), names: ["M", "明", "明治", "Ｍ", "㍾"] }),
    ("ja", Era { start: (1912, 7, 30), names: ["T", "大", "大正", "Ｔ", "㍽"] }),
    ("ja", Era { start: (1926, 12, 25), names: ["S", "昭", "昭和", "Ｓ", "㍼"] }),
    ("ja", Era { start: (1989, 1, 8), names: ["H", "平", "平成", "Ｈ", "㍻"] }),
    ("ja", Era { start: (2019, 5, 1), names: ["R", "令", "令和", "Ｒ", "㋿"] }),
    ("zh_TW", Era { start: (1912, 1, 1), names: ["民國", "民國", "中華民國", "民國", "民國"] }),
    ("ko", Era { start: (-2332, 1, 1), names: ["단기"; 5] }),
    ("th", Era { start: (-542, 1, 1), names: ["BE", "พ.ศ.", "พุทธศักราช", "BE", "พ.ศ."] }),
];

impl Era {
    /// The year before its first.
    pub(super) fn year_zero(&self) -> i32 {
        self.start.0 - 1
    }
}

/// The locale's own eras. Most locales have none.
pub(super) fn eras(locale: &Locale) -> impl Iterator<Item = &'static Era> {
    let of_locale = |name: &str| name == locale.name || name == locale.language();
    ERAS.iter().filter(move |(name, _)| of_locale(name)).map(|(_, era)| era)
}

pub(super) fn era_of(date: NaiveDate, locale: &Locale) -> Option<&'static Era> {
    eras(locale).filter(|era| era.start <= (date.year(), date.month(), date.day())).last()
}
