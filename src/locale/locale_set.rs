//! Reads XFA's `localeSet` format.

use roxmltree::Node;
use rustc_hash::FxHashMap;

use super::{Locale, Style};
use crate::error::{Error, Result};
use crate::limits::Limits;

/// Longer values are no names or patterns, and would let a small picture make a huge text.
const MOST_VALUE_BYTES: usize = 256;

/// Locale definitions by name. A definition may be partial.
#[derive(Debug, Default)]
pub(super) struct LocaleSet(FxHashMap<String, Vec<(Item, String)>>);

/// One thing that a definition can set.
#[derive(Debug, Clone, Copy)]
enum Item {
    Month { short: bool, index: usize },
    Day { short: bool, index: usize },
    Meridiem(usize),
    Era(usize),
    DatePattern(Style),
    TimePattern(Style),
    DateTimeSymbols,
    NumericPattern,
    CurrencyPattern,
    PercentPattern,
    Decimal,
    Grouping,
    Percent,
    Minus,
    Zero,
    CurrencySymbol,
    CurrencyCode,
    CurrencyDecimal,
}

impl LocaleSet {
    /// Adds the definitions in `xml`. Of two with one name, the first stays.
    pub(super) fn read(&mut self, xml: &str) -> Result<()> {
        let document = crate::xml::parse(xml, &Limits::default())?;
        let root = document.root_element();
        if !matches!(root.tag_name().name(), "localeSet" | "locale") {
            return Err(Error::malformed(format!("expected `localeSet`, found `{}`", root.tag_name().name())));
        }
        for locale in root.children().chain([root]).filter(|node| node.tag_name().name() == "locale") {
            if let Some(name) = locale.attribute("name").and_then(normal_name) {
                self.0.entry(name).or_insert_with(|| items(locale));
            }
        }
        Ok(())
    }

    pub(super) fn defines(&self, name: &str) -> bool {
        self.0.contains_key(name)
    }

    /// Lays the definitions of `name`'s ancestors, and then its own, over `locale`.
    pub(super) fn apply(&self, name: &str, locale: &mut Locale) {
        if let Some((parent, _)) = name.rsplit_once('_') {
            self.apply(parent, locale);
        }
        for (item, value) in self.0.get(name).into_iter().flatten() {
            if let Some(place) = place_of(*item, locale) {
                place.clone_from(value);
            } else if let (Item::Zero, Some(zero)) = (item, value.chars().next()) {
                locale.zero = zero;
            }
        }
    }
}

/// Spells `de-ch` and `de_CH.UTF-8` as `de_CH`. None when the text cannot be a locale's name.
pub(super) fn normal_name(name: &str) -> Option<String> {
    let name = name.trim().split(['.', '@']).next().filter(|name| name.len() <= 40)?;
    let parts = name.split(['_', '-']).enumerate().map(|(index, part)| {
        let well_formed = !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_alphanumeric());
        well_formed.then(|| match (index, part.len()) {
            (0, _) => part.to_ascii_lowercase(),
            (1, 4) => part[..1].to_ascii_uppercase() + &part[1..].to_ascii_lowercase(),
            _ => part.to_ascii_uppercase(),
        })
    });
    Some(parts.collect::<Option<Vec<_>>>()?.join("_"))
}

fn items(locale: Node) -> Vec<(Item, String)> {
    let mut items = Vec::new();
    for group in locale.descendants().filter(Node::is_element) {
        for (index, node) in group.children().filter(Node::is_element).enumerate() {
            let value = node.text().filter(|text| !text.is_empty() && text.len() <= MOST_VALUE_BYTES);
            items.extend(item_of(group, node, index).zip(value.map(String::from)));
        }
    }
    items
}

fn item_of(group: Node, node: Node, index: usize) -> Option<Item> {
    let short = group.attribute("abbr") == Some("1");
    Some(match (node.tag_name().name(), node.attribute("name").unwrap_or_default()) {
        ("month", _) => Item::Month { short, index },
        ("day", _) => Item::Day { short, index },
        ("meridiem", _) => Item::Meridiem(index),
        ("era", _) => Item::Era(index),
        ("datePattern", style) => Item::DatePattern(style_named(style)?),
        ("timePattern", style) => Item::TimePattern(style_named(style)?),
        ("dateTimeSymbols", _) => Item::DateTimeSymbols,
        ("numberPattern", "numeric") => Item::NumericPattern,
        ("numberPattern", "currency") => Item::CurrencyPattern,
        ("numberPattern", "percent") => Item::PercentPattern,
        ("numberSymbol", "decimal") => Item::Decimal,
        ("numberSymbol", "grouping") => Item::Grouping,
        ("numberSymbol", "percent") => Item::Percent,
        ("numberSymbol", "minus") => Item::Minus,
        ("numberSymbol", "zero") => Item::Zero,
        ("currencySymbol", "symbol") => Item::CurrencySymbol,
        ("currencySymbol", "isoname") => Item::CurrencyCode,
        ("currencySymbol", "decimal") => Item::CurrencyDecimal,
        _ => return None,
    })
}

fn style_named(name: &str) -> Option<Style> {
    match name {
        "short" => Some(Style::Short),
        "med" => Some(Style::Medium),
        "long" => Some(Style::Long),
        "full" => Some(Style::Full),
        _ => None,
    }
}

fn place_of(item: Item, locale: &mut Locale) -> Option<&mut String> {
    Some(match item {
        Item::Month { short: false, index } => locale.months.get_mut(index)?,
        Item::Month { short: true, index } => locale.short_months.get_mut(index)?,
        Item::Day { short: false, index } => locale.days.get_mut(index)?,
        Item::Day { short: true, index } => locale.short_days.get_mut(index)?,
        Item::Meridiem(index) => locale.meridiems.get_mut(index)?,
        Item::Era(index) => locale.eras.get_mut(index)?,
        Item::DatePattern(style) => &mut locale.date_patterns[style as usize],
        Item::TimePattern(style) => &mut locale.time_patterns[style as usize],
        Item::DateTimeSymbols => &mut locale.date_time_symbols,
        Item::NumericPattern => &mut locale.numeric_pattern,
        Item::CurrencyPattern => &mut locale.currency_pattern,
        Item::PercentPattern => &mut locale.percent_pattern,
        Item::Decimal => &mut locale.decimal,
        Item::Grouping => &mut locale.grouping,
        Item::Percent => &mut locale.percent,
        Item::Minus => &mut locale.minus,
        Item::Zero => return None,
        Item::CurrencySymbol => &mut locale.currency_symbol,
        Item::CurrencyCode => &mut locale.currency_code,
        Item::CurrencyDecimal => &mut locale.currency_decimal,
    })
}
