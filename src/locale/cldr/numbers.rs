//! CLDR's number symbols and patterns, read off sample numbers that ICU writes.

use icu::decimal::DecimalFormatter;
use icu::decimal::input::Decimal;
use icu::locale::LocaleExpander;
use icu_experimental::dimension::currency::formatter::CurrencyFormatter;
use icu_experimental::dimension::percent::formatter::PercentFormatter;

use super::{Identifier, Locale, currency, typable};

/// A written number, cut at its first and last digit.
struct Sample {
    before: String,
    digits: Vec<String>,
    /// What stands between the runs of digits.
    separators: Vec<String>,
    after: String,
}

impl Sample {
    fn of(written: impl ToString) -> Option<Sample> {
        let text = typable(written);
        let other = |character: char| !character.is_numeric();
        let (before, rest) = text.split_at(text.find(char::is_numeric)?);
        let (number, after) = rest.split_at(rest.trim_end_matches(other).len());
        let runs = |gap: fn(char) -> bool| number.split(gap).filter(|run| !run.is_empty()).map(String::from).collect();
        Some(Sample {
            before: before.into(),
            digits: runs(other),
            separators: runs(char::is_numeric),
            after: after.into(),
        })
    }

    /// The currency or percent sign.
    fn sign(&self) -> String {
        [self.before.trim(), self.after.trim()].concat()
    }

    /// The picture that puts `symbol` where this sample has its sign.
    fn picture(&self, number: &str, symbol: &str) -> String {
        let side = |text: &str| if text.trim().is_empty() { String::new() } else { text.replace(text.trim(), symbol) };
        [&side(&self.before), number, &side(&self.after)].concat()
    }

    fn run_length(&self, from_end: usize) -> Option<usize> {
        Some(self.digits.iter().nth_back(from_end)?.chars().count())
    }
}

pub(super) fn fill(identifier: &Identifier, locale: &mut Locale) -> Option<()> {
    let formatter = DecimalFormatter::try_new(identifier.into(), Default::default()).ok()?;
    let sample = Sample::of(formatter.format(&"-1000000000.0".parse().ok()?))?;
    locale.zero = sample.digits.last()?.chars().next()?;
    locale.minus = sample.sign();
    locale.grouping = sample.separators.first()?.clone();
    locale.decimal = sample.separators.last()?.clone();
    // India groups the last three digits, and those before them in twos.
    let whole = if sample.run_length(2) == Some(2) { "z,zz,zz9" } else { "z,zz9" };
    locale.numeric_pattern = format!("{whole}.zzz");

    let one = Decimal::from(1);
    let percent = Sample::of(PercentFormatter::try_new(identifier.into(), Default::default()).ok()?.format(&one))?;
    locale.percent = percent.sign();
    locale.percent_pattern = percent.picture(whole, "%");

    let code = currency_code(identifier)?;
    let formatter =
        CurrencyFormatter::try_new_symbol(identifier.into(), code.parse().ok()?, Default::default()).ok()?;
    let money = Sample::of(formatter.format_fixed_decimal(&one))?;
    let number = match money.run_length(0).filter(|_| !money.separators.is_empty()) {
        Some(places) => format!("{whole}.{}", "9".repeat(places)),
        None => whole.into(),
    };
    locale.currency_pattern = money.picture(&number, "$");
    locale.currency_symbol = Some(money.sign()).filter(|sign| !sign.is_empty()).unwrap_or_else(|| code.into());
    locale.currency_decimal = money.separators.first().unwrap_or(&locale.decimal).clone();
    locale.currency_code = code.into();
    Some(())
}

/// A language alone gets the money of the country in which most people speak it.
fn currency_code(identifier: &Identifier) -> Option<&'static str> {
    const NO_CURRENCY: &str = "XXX";
    let mut likely = identifier.id.clone();
    LocaleExpander::new_common().maximize(&mut likely);
    match likely.region.filter(|region| region.is_alphabetic()) {
        Some(country) => currency::of_country(country.as_str()),
        None => Some(NO_CURRENCY),
    }
}
