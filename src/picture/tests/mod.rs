//! Cases for each kind of symbol, and for clauses that do not compile.

mod properties;

use chrono::DateTime;

use super::*;
use crate::options::Options;

const WINTER: &str = "2025-01-20T12:00:00Z";
const SUMMER: &str = "2025-07-20T12:00:00Z";

fn host(zone: &str, now: &str) -> Host {
    let now = DateTime::parse_from_rfc3339(now).unwrap().into();
    Host::for_test(&Options { time_zone: Some(zone.into()), now: Some(now), ..Options::default() })
}

fn within<T>(host: &Host, category: Option<Category>, work: impl FnOnce(&Context) -> T) -> T {
    work(&Context { host, locale: &host.ambient_locale(), category })
}

fn format(host: &Host, clause: &str, value: impl Into<Value>) -> Option<String> {
    within(host, None, |context| Picture::compile(clause).unwrap().format(&value.into(), context))
}

fn parse(host: &Host, clause: &str, text: &str) -> Option<Value> {
    within(host, None, |context| Picture::compile(clause).unwrap().parse(text, context))
}

/// Each row's value is written as its text, and that text is read as the value.
#[track_caller]
fn assert_both_ways<Canonical: Into<Value> + Copy>(rows: &[(&str, Canonical, &str)]) {
    let host = host("UTC", WINTER);
    for &(clause, value, text) in rows {
        assert_eq!(format(&host, clause, value).as_deref(), Some(text), "{clause}");
        assert_eq!(parse(&host, clause, text), Some(value.into()), "{clause}");
    }
}

#[test]
fn numbers() {
    assert_both_ways(&[
        ("z,zzz,zz9.99", 48210.7, "48,210.70"),
        ("num{9999}", 42.0, "0042"),
        ("ZZZ9.9", 7.5, "   7.5"),
        ("zz9.zz", 7.0, "7"),
        ("zzz.99", 0.25, ".25"),
        ("num{zz9v99}", 4.05, "405"),
        ("zz9.9S", -4.5, "4.5-"),
        ("(zz9)", -45.0, "(45)"),
        ("zz9CR", 45.0, "45  "),
        ("num{zz9db}", -45.0, "45DB"),
        ("$zz9", -45.0, "-$45"),
        ("$$ zz9", 45.0, "USD 45"),
        ("z9.9%", 0.057, "5.7%"),
        ("z9'%'", 57.0, "57%"),
        ("num{9.99E}", 0.00456, "4.56E-3"),
        ("zero{'none'}|zz9", 0.0, "none"),
        ("num.integer{}", 9876543210.0, "9,876,543,210"),
        ("num.currency{}", -9876.5, "($9,876.50)"),
        ("num(de_CH){z,zz9.99}", 9876.5, "9'876.50"),
        ("num(en_IN).currency{}", 98765432.0, "₹9,87,65,432.00"),
        ("num(ar_EG){z,zz9.9}", 9876.5, "٩٬٨٧٦٫٥"),
        ("num{９９９}", 42.0, "０４２"),
    ]);
}

#[test]
fn numbers_round_as_they_are_written() {
    let host = host("UTC", WINTER);
    for (clause, value, text) in [
        ("9.99", 1.005, "1.01"),
        ("9.99", 1.1 * 1.15, "1.27"),
        ("zz9.9", 99.96, "100.0"),
        ("s9.99", -0.001, "0.00"),
        ("num{9.9E}", 9.99, "1.0E+1"),
    ] {
        assert_eq!(format(&host, clause, value).as_deref(), Some(text), "{clause}");
    }
    assert_eq!(format(&host, "9.888", "1.50").as_deref(), Some("1.50"));
}

#[test]
fn dates_and_times() {
    assert_both_ways(&[
        ("EEEE D MMMM YYYY G", "2024-02-29", "Thursday 29 February 2024 AD"),
        ("DMMMYY", "1930-03-04", "4Mar30"),
        ("YYYY.JJJ", "2024-12-31", "2024.366"),
        ("YYYY'W'WWe", "2025-03-09", "2025W107"),
        ("date(ru_RU).long{}", "2025-03-09", "9 марта 2025 г."),
        ("date.long(nl){}", "2025-03-09", "9 maart 2025"),
        ("date(fa_IR){YYYY/MM/DD}", "2025-03-09", "۲۰۲۵/۰۳/۰۹"),
        ("h:MM A", "00:40:00", "12:40 AM"),
        ("kk:MM A", "12:40:00", "00:40 PM"),
        ("time{KK:MM}", "00:40:00", "24:40"),
        ("H:MM:SS.FFF", "07:08:09.050", "7:08:09.050"),
        ("time(ko_KR).short{}", "19:08:00", "오후 7:08"),
        ("time{HH'h'MM} date{D/M/YYYY}", "2025-03-09T19:08:00", "19h08 9/3/2025"),
        ("YYYY-MM-DDTHH:MM", "2025-03-09T19:08:00", "2025-03-09T19:08"),
    ]);
}

#[test]
fn eras() {
    assert_both_ways(&[
        ("date(ja){gggY年M月D日}", "2019-04-30", "平成31年4月30日"),
        ("date(ja){gggY年M月D日}", "2019-05-01", "令和1年5月1日"),
        ("date(ja){gYY.MM.DD}", "1989-01-07", "S64.01.07"),
        ("date(ja){ggＹＹＹＹＹ年ＭＭＭＭ月ＤＤＤ日}", "2013-12-25", "平二十五年十二月二五日"),
        ("date(zh_TW){gYY/MM/DD}", "2025-03-09", "民國114/03/09"),
        ("date(th_TH){D/M/YYYY gg}", "2025-03-09", "9/3/2568 พ.ศ."),
    ]);
    assert_eq!(parse(&host("UTC", WINTER), "date(ja){gggY年M月D日}", "令和元年5月1日"), Some("2019-05-01".into()));
}

#[test]
fn texts() {
    assert_both_ways(&[
        ("AA-999", "Žu007", "Žu-007"),
        ("text{OO/XX}", "a1 %", "a1/ %"),
        ("text{999} | text{999-99}", "00123", "001-23"),
        (r"text{'it''s '\u0041A}", "b", "it's Ab"),
    ]);
    assert_both_ways(&[("null{'blank'}|text{9}", None::<f64>, "blank")]);
}

#[test]
fn a_text_that_does_not_fit_is_not_read() {
    let host = host("UTC", WINTER);
    for (clause, text) in [
        ("zz9.99", "4.5"),
        ("zz9", "1234"),
        ("(zz9)", "(45"),
        ("z,zz9", ",123"),
        ("D/M/YYYY", "31/4/2025"),
        ("EEE D/M/YYYY", "Mon 9/3/2025"),
        ("MMM D", "Mar 9"),
        ("h:MM A", "13:00 PM"),
        ("HH:MM", "24:00"),
        ("text{99}", "4½"),
        ("date(qq_QQ){YYYY}", "2025"),
    ] {
        assert_eq!(parse(&host, clause, text), None, "{clause}");
    }
}

#[test]
fn zones_follow_daylight_saving() {
    for (zone, now, text) in [
        ("America/Chicago", WINTER, "06:00 CST -0600"),
        ("America/Chicago", SUMMER, "07:00 CDT -0500"),
        ("Australia/Adelaide", WINTER, "22:30 GMT+10:30 +1030"),
        ("Australia/Adelaide", SUMMER, "21:30 GMT+09:30 +0930"),
        ("Asia/Shanghai", SUMMER, "20:00 GMT+08:00 +0800"),
        ("Europe/London", WINTER, "12:00 GMT Z"),
    ] {
        assert_eq!(format(&host(zone, now), "HH:MM Z z", "12:00Z").as_deref(), Some(text), "{zone}");
    }
}

#[test]
fn a_change_of_zone_can_change_the_day() {
    let (host, clause) = (host("Asia/Tokyo", WINTER), "date{D/M/YYYY} time{HH:MMzz}");
    assert_eq!(format(&host, clause, "2024-12-31T20:00Z").as_deref(), Some("1/1/2025 05:00+09:00"));
    assert_eq!(parse(&host, clause, "31/12/2024 20:00Z"), Some("2025-01-01T05:00:00".into()));
}

#[test]
fn a_field_shows_what_no_alternative_fits() {
    let host = host("UTC", WINTER);
    let shown = |category, clause: &str, value: Value| {
        within(&host, Some(category), |context| Picture::compile(clause).unwrap().show(&value, context))
    };
    assert_eq!(format(&host, "z,zz9", 1234567.0), None);
    assert_eq!(shown(Category::Number, "z,zz9", 1234567.0.into()), "1,234,567");
    assert_eq!(shown(Category::Date, "D/M/YY", "soon".into()), "soon");
    assert_eq!(shown(Category::Number, "9999", "42".into()), "0042");
    assert_eq!(shown(Category::Text, "9999", "42".into()), "42");
    assert_eq!(shown(Category::Text, "zero{}|text{9-99}", "000".into()), "0-00");
}

#[test]
fn a_field_with_no_picture_follows_its_locale() {
    let host = Host::for_test(&Options { locale: Some("de_DE".into()), ..Options::default() });
    let both = |category, value: Value| {
        within(&host, Some(category), |context| [display(&value, context), edit(&value, context)])
    };
    assert_eq!(both(Category::Number, (-9876.5).into()), ["-9876,5"; 2]);
    assert_eq!(both(Category::Date, "2025-03-09".into()), ["09.03.2025", "09.03.25"]);
}

#[test]
fn a_malformed_clause_says_where_and_why() {
    for (clause, position, cause) in [
        ("zz9 'each", 5, "the quote is never closed"),
        ("text{9}|num{zz9", 9, "the brace is never closed"),
        ("num{9.9.9}", 8, "only one radix"),
        ("date{DD/MM/YYY}", 12, "`YYY` is no date symbol"),
        ("dat{D}", 1, "`date`"),
        ("date.lng{}", 1, "`long`"),
        ("num{9} each", 8, "needs quotes"),
        (&"9".repeat(5000), 4097, "too long"),
    ] {
        let error = Picture::compile(clause).unwrap_err();
        assert!(error.position == position && error.message.contains(cause), "{clause}: {error}");
    }
}

#[test]
fn matching_gives_up_on_a_clause_with_countless_readings() {
    let clause = format!("text{{{}9}}", "*".repeat(100));
    assert_eq!(parse(&host("UTC", WINTER), &clause, &" ".repeat(100)), None);
}
