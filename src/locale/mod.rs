//! Locale data: names, patterns and symbols.

mod catalog;
mod cldr;
mod locale_set;
#[cfg(test)]
mod tests;

use std::cmp::Ordering;
use std::sync::{Arc, OnceLock};

use icu::collator::{Collator, CollatorBorrowed};

pub(crate) use catalog::{Catalog, Locales};

/// The length of a locale's date or time pattern.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Style {
    Short,
    Medium,
    Long,
    Full,
}

/// How one language and country write dates, times and numbers. The default is `en_US`.
#[derive(Debug, Clone)]
pub(crate) struct Locale {
    /// Such as `de_CH`.
    pub(crate) name: String,
    pub(crate) months: [String; 12],
    pub(crate) short_months: [String; 12],
    /// Sunday first.
    pub(crate) days: [String; 7],
    pub(crate) short_days: [String; 7],
    /// Before noon, and after.
    pub(crate) meridiems: [String; 2],
    /// BC, and AD.
    pub(crate) eras: [String; 2],
    /// By [`Style`].
    date_patterns: [String; 4],
    time_patterns: [String; 4],
    /// The letters by which users know the parts of a date, in the order of `GyMdkHmsSEDFwWahKzZ`.
    date_time_symbols: String,
    pub(crate) numeric_pattern: String,
    /// May hold a second alternative, for negative amounts.
    pub(crate) currency_pattern: String,
    pub(crate) percent_pattern: String,
    pub(crate) decimal: String,
    pub(crate) grouping: String,
    pub(crate) percent: String,
    pub(crate) minus: String,
    /// The other nine digits follow this one in Unicode.
    pub(crate) zero: char,
    pub(crate) currency_symbol: String,
    pub(crate) currency_code: String,
    pub(crate) currency_decimal: String,
    collator: OnceLock<Option<Arc<CollatorBorrowed<'static>>>>,
}

impl Default for Locale {
    fn default() -> Self {
        const MONTHS: &str = "January February March April May June July August September October November December";
        const DAYS: &str = "Sunday Monday Tuesday Wednesday Thursday Friday Saturday";
        fn names<const N: usize>(list: &str, letters: usize) -> [String; N] {
            let mut names = list.split(' ').map(|name| name.chars().take(letters).collect());
            std::array::from_fn(|_| names.next().unwrap_or_default())
        }
        Locale {
            name: "en_US".into(),
            months: names(MONTHS, usize::MAX),
            short_months: names(MONTHS, 3),
            days: names(DAYS, usize::MAX),
            short_days: names(DAYS, 3),
            meridiems: ["AM", "PM"].map(String::from),
            eras: ["BC", "AD"].map(String::from),
            date_patterns: ["M/D/YY", "MMM D, YYYY", "MMMM D, YYYY", "EEEE, MMMM D, YYYY"].map(String::from),
            time_patterns: ["h:MM A", "h:MM:SS A", "h:MM:SS A Z", "h:MM:SS A Z"].map(String::from),
            date_time_symbols: "GyMdkHmsSEDFwWahKzZ".into(),
            numeric_pattern: "z,zz9.zzz".into(),
            currency_pattern: "$z,zz9.99|($z,zz9.99)".into(),
            percent_pattern: "z,zz9%".into(),
            decimal: ".".into(),
            grouping: ",".into(),
            percent: "%".into(),
            minus: "-".into(),
            zero: '0',
            currency_symbol: "$".into(),
            currency_code: "USD".into(),
            currency_decimal: ".".into(),
            collator: OnceLock::new(),
        }
    }
}

impl Locale {
    /// Such as `de`.
    pub(crate) fn language(&self) -> &str {
        language_of(&self.name)
    }

    pub(crate) fn date_pattern(&self, style: Style) -> &str {
        &self.date_patterns[style as usize]
    }

    pub(crate) fn time_pattern(&self, style: Style) -> &str {
        &self.time_patterns[style as usize]
    }

    /// The date pattern in the letters that the locale's users know, such as `tt.MM.uu`. For prompts only.
    pub(crate) fn local_date_pattern(&self, style: Style) -> String {
        let places = [('G', 0), ('Y', 1), ('M', 2), ('D', 3), ('E', 9), ('J', 10), ('W', 12), ('w', 13)];
        self.localize(self.date_pattern(style), &places)
    }

    /// The time pattern in the letters that the locale's users know. For prompts only.
    pub(crate) fn local_time_pattern(&self, style: Style) -> String {
        let places = [('K', 4), ('H', 5), ('M', 6), ('S', 7), ('F', 8), ('A', 14), ('h', 15), ('k', 16), ('Z', 17)];
        self.localize(self.time_pattern(style), &places)
    }

    fn localize(&self, pattern: &str, places: &[(char, usize)]) -> String {
        let mut quoted = false;
        let local = |letter: char| {
            quoted ^= letter == '\'';
            let place = places.iter().find(|(symbol, _)| !quoted && *symbol == letter);
            place.and_then(|(_, place)| self.date_time_symbols.chars().nth(*place)).unwrap_or(letter)
        };
        pattern.chars().map(local).collect()
    }

    /// Orders text as the locale's dictionaries do. Only identical texts are equal.
    pub(crate) fn compare(&self, left: &str, right: &str) -> Ordering {
        let collator = self.collator.get_or_init(|| {
            let id = cldr::identifier(&self.name).unwrap_or(icu::locale::Locale::UNKNOWN);
            Collator::try_new((&id).into(), Default::default()).ok().map(Arc::new)
        });
        let collated = collator.as_ref().map_or(Ordering::Equal, |collator| collator.compare(left, right));
        collated.then_with(|| left.cmp(right))
    }
}

fn language_of(name: &str) -> &str {
    name.split('_').next().unwrap_or(name)
}
