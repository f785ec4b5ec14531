//! What is written is read back, in any locale; and no clause or text causes a panic.

use chrono::Days;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

use super::*;

/// Every built-in locale, and others with their own digits, signs, grouping or word order.
fn locales() -> impl Strategy<Value = &'static str> {
    const NAMES: &str = "cs_CZ de_CH de_DE en_CA en_GB en_US es_ES es_MX fr_CA fr_FR it_IT ja_JP nl_BE nl_NL pl_PL \
        pt_BR ro_RO sv_SE tr_TR zh_CN ar_EG bg_BG bn_BD de_AT el_GR eu_ES fa_IR fi_FI he_IL hi_IN hu_HU ko_KR my_MM \
        nb_NO pt_CV ru_RU th_TH vi_VN zh_TW";
    select(NAMES.split(' ').collect::<Vec<_>>())
}

fn assert_read_back(locale: &str, clause: &str, value: Value) {
    let (host, picture) = (host("America/St_Johns", SUMMER), Picture::compile(clause).unwrap());
    let context = Context { host: &host, locale: &host.locale(locale).unwrap(), category: None };
    let text = picture.format(&value, &context).unwrap();
    assert_eq!(picture.parse(&text, &context), Some(value), "{text}");
}

fn day_from(year: i32, days: u64) -> Value {
    canonical::date_text(NaiveDate::from_ymd_opt(year, 1, 1).unwrap() + Days::new(days)).into()
}

fn clock(seconds: u32) -> String {
    canonical::time_text(NaiveTime::from_num_seconds_from_midnight_opt(seconds, 0).unwrap())
}

/// Whole numbers of every length up to twelve digits.
fn amounts() -> impl Strategy<Value = f64> {
    (-999_999_999_999i64..=999_999_999_999, 0..12u32).prop_map(|(number, cut)| (number / 10i64.pow(cut)) as f64)
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 512,
        rng_seed: RngSeed::Fixed(3),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn dates_by_the_locales_patterns(
        locale in locales(),
        style in select(&["short", "medium", "long", "full"]),
        days in 0..36_525u64,
    ) {
        assert_read_back(locale, &format!("date.{style}{{}}"), day_from(1930, days));
    }

    #[test]
    fn dates_of_any_year(
        locale in locales(),
        clause in select(&["YYYYMMDD", "EEE D MMM YYYY", "J/YYYY", "ggg Y/M/D", "MMMM D YYYY G", "YYYY-MM-DD WW"]),
        days in prop_oneof![0..3_652_059u64, 680_000..740_000u64],
    ) {
        assert_read_back(locale, clause, day_from(1, days));
    }

    #[test]
    fn times(
        locale in locales(),
        clause in select(&["time.medium{}", "time.long{}", "h:M:S A", "A kk:MM:SS", "time{KKMMSSz}", "H:MM:SS Z"]),
        seconds in 0..86_400u32,
    ) {
        assert_read_back(locale, clause, clock(seconds).into());
    }

    #[test]
    fn dates_with_times(locale in locales(), days in 0..36_525u64, seconds in 0..86_400u32) {
        let moment = format!("{}T{}", day_from(1930, days), clock(seconds));
        assert_read_back(locale, "datetime.long{}", moment.into());
    }

    #[test]
    fn numbers_by_symbols(
        locale in locales(),
        clause in select(&[
            "z,zzz,zzz,zz9.99", "$SZ,ZZZ,ZZZ,ZZ9.ZZ", "($zzzzzzzzzz.zz9)", "zzzzzzzzz9.88CR", "num{s9999999999v99}",
            "szzzzzzzzzzz9%", "num{s9.99999999999E}",
        ]),
        cents in amounts(),
    ) {
        assert_read_back(locale, clause, (cents / 100.0).into());
    }

    #[test]
    fn numbers_by_the_locales_patterns(
        locale in locales(),
        (style, scale) in select(&[("integer", 1.0), ("currency", 1.0), ("percent", 100.0), ("decimal", 1000.0)]),
        units in amounts(),
    ) {
        assert_read_back(locale, &format!("num.{style}{{}}"), (units / scale).into());
    }

    #[test]
    fn nothing_panics(
        clause in r"(num\{|text\{|date\(ja\)\{|time\{|zero\{)?([9zZ8.,vVsS()E$%*?|'XAＹgDJhHKFWew\\]|MM|YYYY|CR){0,10}\}?",
        text in r"[-+0-9 .,:ETZe十元é]{0,14}|\PC{0,6}",
        number in any::<f64>(),
    ) {
        let Ok(picture) = Picture::compile(&clause) else { return Ok(()) };
        within(&host("Asia/Kathmandu", WINTER), None, |context| {
            let read = picture.parse(&text, context);
            assert!(read.as_ref().and_then(Value::as_number).is_none_or(f64::is_finite));
            for value in [text.as_str().into(), Value::Number(number), "9999-12-31T23:59Z".into(), Value::Null] {
                let (shown, formatted) = (picture.show(&value, context), picture.format(&value, context));
                assert!(formatted.is_none_or(|formatted| formatted == shown));
            }
        });
    }
}
