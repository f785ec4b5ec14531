use std::path::PathBuf;

use super::catalog::BUILT_IN;
use super::*;

fn find(name: &str) -> Option<Arc<Locale>> {
    Locales::new(None, None).catalog(&[]).unwrap().find(name)
}

fn locale_set(name: &str, symbols: &[(&str, &str)]) -> String {
    let symbol = |(name, text): &(&str, &str)| format!("<numberSymbol name='{name}'>{text}</numberSymbol>");
    let symbols: String = symbols.iter().map(symbol).collect();
    format!("<localeSet><locale name='{name}'><numberSymbols>{symbols}</numberSymbols></locale></localeSet>")
}

fn folder_with(file: &[u8]) -> (tempfile::TempDir, [PathBuf; 1]) {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("own.xml"), file).unwrap();
    let path = folder.path().to_owned();
    (folder, [path])
}

#[test]
fn the_form_outranks_a_folder_which_outranks_the_built_in_files() {
    let (_folder, folders) = folder_with(locale_set("de_DE", &[("decimal", "d"), ("grouping", "g")]).as_bytes());
    let locales = Locales::new(Some(locale_set("de_DE", &[("decimal", "f")])), None);
    let locale = locales.catalog(&folders).unwrap().find("de_DE").unwrap();
    assert_eq!([&locale.decimal, &locale.grouping, &locale.short_months[2]], ["f", "g", "Mrz"]);
    assert_eq!(find("de_DE").unwrap().decimal, ",");
}

#[test]
fn a_partial_definition_inherits_from_the_nearest_known_locale() {
    for (name, january) in [("de_AT", "Jänner"), ("fr_QQ", "janvier"), ("de_CH_OFFICE", "Januar"), ("qq", "January")] {
        let locales = Locales::new(Some(locale_set(name, &[("zero", "०")])), None);
        let locale = locales.catalog(&[]).unwrap().find(name).unwrap();
        assert_eq!((locale.name.as_str(), locale.months[0].as_str(), locale.zero), (name, january, '०'));
    }
}

#[test]
fn a_name_is_found_in_any_spelling_or_by_its_parent() {
    for (name, found) in [
        ("DE-ch", Some("de_CH")),
        ("de_CH.UTF-8", Some("de_CH")),
        ("sr-latn-rs", Some("sr_Latn_RS")),
        ("de_DE_OFFICE", Some("de_DE")),
        ("fr_QQ", Some("fr")),
        ("qq_DE", None),
        ("und", None),
        ("", None),
        ("../de", None),
    ] {
        assert_eq!(find(name).as_ref().map(|locale| locale.name.as_str()), found, "{name}");
    }
}

#[test]
fn cldr_serves_the_other_locales() {
    for (name, may, long_date, currency) in [
        ("uk_UA", "травня", "D MMMM YYYY' р.'", "UAH"),
        ("pt_PT", "maio", "D' de 'MMMM' de 'YYYY", "EUR"),
        ("iw_IL", "מאי", "D' ב'MMMM YYYY", "ILS"),
        ("da", "maj", "D. MMMM YYYY", "DKK"),
        ("en_NZ", "May", "D MMMM YYYY", "NZD"),
    ] {
        let locale = find(name).unwrap();
        assert_eq!(
            [&locale.months[4], locale.date_pattern(Style::Long), &locale.currency_code],
            [may, long_date, currency]
        );
    }
    assert_eq!(find("ko_KR").unwrap().currency_pattern, "$z,zz9");
    assert_eq!(find("en_AU").unwrap().time_pattern(Style::Short), "h:MM A");
}

#[test]
fn every_file_in_the_locales_folder_is_built_in() {
    let files = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/locales")).unwrap();
    assert_eq!(files.count(), BUILT_IN.len());
    for (language, xml) in BUILT_IN {
        let mut set = locale_set::LocaleSet::default();
        set.read(xml).unwrap();
        assert!(set.defines(language), "{language}");
    }
}

#[test]
fn a_callers_file_may_be_in_utf16() {
    let text = format!("\u{FEFF}{}", locale_set("qq", &[("minus", "−")]));
    let (_folder, folders) = folder_with(&text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>());
    assert_eq!(Locales::new(None, None).catalog(&folders).unwrap().find("qq").unwrap().minus, "−");
}

#[test]
fn a_callers_bad_file_is_named() {
    for (text, cause) in [("<other/>", "own.xml: expected `localeSet`"), ("<localeSet>\n<a></b>", "own.xml:2:")] {
        let (_folder, folders) = folder_with(text.as_bytes());
        let error = Locales::new(None, None).catalog(&folders).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn patterns_are_shown_in_local_letters() {
    let locale = find("es_ES").unwrap();
    assert_eq!(locale.local_date_pattern(Style::Long), "t' de 'MMMM' de 'uuuu");
    assert_eq!(locale.local_time_pattern(Style::Long), "HH:mm:ss z");
}

#[test]
fn text_is_ordered_by_the_language() {
    assert_eq!(find("de_DE").unwrap().compare("ö", "z"), Ordering::Less);
    assert_eq!(find("sv_SE").unwrap().compare("ö", "z"), Ordering::Greater);
}
