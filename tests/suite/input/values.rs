//! Values as people write them. Each case goes in as JSON, as XML and by `set`, which must agree.

use serde_json::json;

use super::*;
use crate::support::template;

/// A field `F` with this content element, picture and locale.
fn field(content: &str, picture: &str, locale: &str) -> String {
    format!(
        r#"<field name="F" locale="{locale}"><value><{content}/></value><format><picture>{picture}</picture></format></field>"#
    )
}

/// Each line is `written => value`, or `written !! part of the message`.
#[track_caller]
fn check(body: &str, cases: &str) {
    let template = template(body);
    for case in cases.lines().map(str::trim).filter(|case| !case.is_empty()) {
        let (written, expected) = case.split_once(" => ").or_else(|| case.split_once(" !! ")).unwrap();
        let mut typed = fill(&template, "{}");
        typed.set("F", written).unwrap();
        let given = [
            json!({"F": written}).to_string(),
            json!({"form.F": written}).to_string(),
            format!("<form><F>{written}</F></form>"),
        ];
        const XML: usize = 2;
        for (way, form) in given.into_iter().map(|data| fill(&template, data)).chain([typed]).enumerate() {
            let found = input_problems(&form);
            if case.contains(" => ") {
                assert_eq!((&*value(&form, "F"), found), (expected, vec![]), "{case}");
            } else if way == XML && found.is_empty() && !expected.contains(" or ") && !expected.contains("ambiguous") {
                assert_eq!((problems(&form, ProblemKind::Format).len(), found), (1, vec![]), "{case}");
            } else {
                assert!(
                    found.len() == 1 && found[0].starts_with("error") && found[0].contains(expected),
                    "{case}: {found:?}"
                );
            }
        }
    }
}

#[test]
fn numbers_with_one_meaning_read_in_any_locale() {
    for locale in ["", "en_US", "de_DE"] {
        check(
            &field("float", "", locale),
            "1234.5 => 1234.5
            1.234 => 1.234
            1e3 => 1000
            $1,234.50 => 1234.5
            $1,234 => 1234
            1.234,50 => 1234.5
            1 234,50 € => 1234.5
            CHF 1'234.50 => 1234.5
            12,34,567 => 1234567
            1.234.567 => 1234567
            0,125 => 0.125
            12,5 => 12.5
            (12.00) => -12
            ($12.00) => -12
            -$5 => -5
            5- => -5
            １２．５ => 12.5
            −5 => -5
            15% => 0.15
            7,5 % => 0.075
            1,2,3 !! is not a number
            12 34 !! is not a number
            1,234.567,8 !! is not a number
            --5 !! is not a number
            12 apples !! is not a number
            NaN !! is not a number
            1e999 !! is not a number",
        );
    }
}

#[test]
fn a_separator_with_two_meanings_needs_a_locale_or_a_picture() {
    check(&field("float", "", ""), "1,234 !! may mark thousands or decimals; write 1234 or 1.2340");
    check(&field("float", "", "en_US"), "1,234 => 1234");
    check(&field("float", "", "de_DE"), "1,234 => 1.234\n1.234 € => 1234");
    check(&field("float", "num{z,zz9.99}", ""), "1,234 => 1234");
    check(&field("integer", "", ""), "1,234 => 1234\n2.0 => 2\n2.5 !! is not a whole number");
}

#[test]
fn pictures_say_what_a_number_means() {
    check(&field("float", "num{z9%}", ""), "15% => 0.15\n0.15 => 0.15");
    check(&field("float", "num{z9'%'}", ""), "15% => 15");
    check(&field("float", "num{zz9' kg'}", ""), "12 kg => 12");
    check(&number("F", &caption("Rate (%)")), "15% !! write 15 or 0.15");
}

#[test]
fn dates_follow_the_picture_then_the_locale_and_are_never_guessed() {
    let anywhere = "2026-03-04 => 2026-03-04
        2026/3/4 => 2026-03-04
        4 March 2026 => 2026-03-04
        Mar 4th, 2026 => 2026-03-04
        04-Mar-26 => 2026-03-04
        2026-03-04 00:00:00 => 2026-03-04
        03/03/2026 => 2026-03-03
        31/02/2026 !! there is no such day
        46085 !! count of days, write it as 2026-03-04";
    for (picture, locale, cases) in [
        ("", "", "03/04/2026 !! write 2026-04-03 or 2026-03-04\n13/04/2026 => 2026-04-13\n03.04.2026 => 2026-04-03"),
        ("", "en_US", "03/04/2026 => 2026-03-04\n03.04.2026 !! is ambiguous\n13/04/2026 !! with the month first"),
        ("", "de_DE", "03.04.2026 => 2026-04-03\n3/4/26 => 2026-04-03\n3. Mai 2026 => 2026-05-03"),
        ("date{DD/MM/YYYY}", "en_US", "03/04/2026 => 2026-04-03\n3-4-2026 => 2026-04-03"),
        ("date{DDMMYYYY}", "", "01021012 => 1012-02-01"),
    ] {
        check(&field("date", picture, locale), &format!("{anywhere}\n{cases}"));
    }
    check(
        &field("time", "", ""),
        "14:30:00 => 14:30:00\n2:30 pm => 14:30:00\n9 AM => 09:00:00\n25:00 !! is not a time",
    );
    check(&field("dateTime", "", "en_GB"), "04/03/2026 14:30 => 2026-03-04T14:30:00");
}

#[test]
fn a_bind_picture_spells_the_data_and_json_stays_canonical() {
    let template =
        template(r#"<field name="F"><value><date/></value><bind><picture>date{DD.MM.YYYY}</picture></bind></field>"#);
    for data in [r#"{"F": "2026-03-04"}"#, r#"{"F": "04.03.2026"}"#, "<form><F>04.03.2026</F></form>"] {
        let mut form = fill(&template, data);
        assert_eq!(json_of(&mut form), json!({"F": "2026-03-04"}));
        assert!(output(&mut form, Format::Xml).contains("<F>04.03.2026</F>"), "{data}");
    }
}

#[test]
fn text_keeps_its_leading_zeros_and_its_digits() {
    check(&text("F", ""), "00123 => 00123\n1,234 => 1,234");
    assert_eq!(
        value(&fill(&template(&text("F", "")), r#"{"F": 123456789012345678901234}"#), "F"),
        "123456789012345678901234"
    );
}

#[test]
fn a_check_box_takes_yes_and_no_as_its_own_values() {
    check(
        &check_box("F", "3", ""),
        "true => 3\nYes => 3\nx => 3\n1 => 3\n3 => 3\nFALSE => 0\nno => 0\nmaybe !! neither yes nor no",
    );
    assert_eq!(value(&fill(&template(&check_box("F", "Y", "")), r#"{"F": true}"#), "F"), "Y");
}

#[test]
fn one_member_of_a_radio_group_is_on() {
    let members = check_box("A", "7", &caption("Yes")) + &check_box("B", "8", &caption("No"));
    let group = format!(r#"<exclGroup name="F">{members}</exclGroup>"#);
    check(&group, "8 => 8\nyes => 7\ntrue => 7\nfalse => 8\nB => 8\nPerhaps !! is none of its choices: `Yes`, `No`");
    for body in [group, format!("<exclGroup>{members}</exclGroup>")] {
        let form = fill(&saved_with(&body, "<F>7</F><A>7</A>"), r#"{"B": true}"#);
        assert_eq!((&*value(&form, "A"), &*value(&form, "B")), ("0", "8"), "{body}");
    }
}

#[test]
fn a_list_takes_a_value_or_a_label() {
    check(
        &countries("F", ""),
        "PE => PE\nPeru => PE\npe => PE\nＰＥＲＵ => PE\nChile !! is none of its choices: `France`, `Peru`",
    );
    check(&countries("F", r#"textEntry="1""#), "Peru => PE\nChile => Chile");
    check(&countries("F", "").replace("France", "Peru"), "Peru !! fits several choices");
}

#[test]
fn a_refusal_lasts_until_the_next_value_and_keeps_the_old_one() {
    let mut form = fill(&template(&number("F", "")), r#"{"F": 1}"#);
    form.set("F", "one").unwrap();
    form.set("F", "two").unwrap();
    assert_eq!(
        (&*value(&form, "F"), input_problems(&form)),
        ("1", vec!["error: `two` for F is not a number".to_owned()])
    );
    form.set("F", 2).unwrap();
    assert!(form.validate().valid);
}
