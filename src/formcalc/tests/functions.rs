use std::time::{Duration, UNIX_EPOCH};

use super::{check, check_by, run_with};
use crate::formcalc::builtins;
use crate::{Limits, Options};

#[test]
fn every_example_gives_its_result() {
    let options =
        Options { url_replies: vec![("https://rates.example/eur".into(), "1.08".into())], ..Options::default() };
    let examples: Vec<_> = builtins::all().map(|builtin| builtin.example).collect();
    check_by(|script| run_with(&options, script), &examples);
}

#[test]
fn nulls_are_skipped_or_passed_on() {
    check(&[
        ("Sum(null, null)", "null"),
        ("Count(null)", "0"),
        ("Round(1.5, null)", "null"),
        ("Concat(null, null)", "null"),
        (r#"Replace("aba", "a", null)"#, r#""b""#),
        ("Oneof(null, 0, null)", "1"),
        ("Within(null, 0, 1)", "null"),
    ]);
}

#[test]
fn positions_count_characters_and_stay_within_the_text() {
    check(&[
        (r#"At("žluťoučký", "č")"#, "7"),
        (r#"Substr("žába", 0, 2)"#, r#""žá""#),
        (r#"Substr("žába", 40, 2)"#, r#""a""#),
        (r#"Right("žába", -1)"#, r#""""#),
        (r#"Stuff("", 3, 3, "x")"#, r#""x""#),
        (r#"Upper("i", "tr_TR")"#, r#""İ""#),
        ("Str(-12.5, 3)", r#""-13""#),
        ("Str(1234, 3)", r#""***""#),
    ]);
}

#[test]
fn loans_end_and_refuse_nonsense() {
    check(&[
        ("PPmt(2100, 1.2, 1210, 1, 99)", "2100"),
        ("IPmt(2100, 1.2, 1210, 3, 1)", "0"),
        ("PPmt(1000, 0.12, 5, 1, 1)", "1:1: the payment does not cover the interest"),
        ("Pmt(1000, 0, 12)", "1:1: `Pmt` needs `rate` to be above zero, but it is 0"),
        ("Sqrt(-1)", "1:1: `Sqrt` has no finite result here"),
    ]);
}

#[test]
fn dates_and_times_follow_the_host() {
    // 2024-06-30 at 23:30 in Greenwich, when it is already July in Berlin.
    let now = Some(UNIX_EPOCH + Duration::from_secs(1_719_790_200));
    let options =
        Options { now, time_zone: Some("Europe/Berlin".into()), locale: Some("de_DE".into()), ..Options::default() };
    check_by(
        |script| run_with(&options, script),
        &[
            ("Num2Date(Date())", r#""01.07.2024""#),
            (r#"Num2Time(Time(), "HH:MM")"#, r#""01:30""#),
            (r#"Num2GMTime(IsoTime2Num("01:00"), "HH:MM")"#, r#""23:00""#),
            (r#"Date2Num("30.02.2024")"#, "0"),
            ("Num2Date(0)", r#""""#),
        ],
    );
}

#[test]
fn any_arguments_give_a_finite_value_or_a_placed_error() {
    const ODD: &[&str] = &[
        "null",
        "0",
        "-1",
        "0.5",
        "3",
        "1e308",
        "-1e308",
        "5e-324",
        "2147483648",
        "1e19",
        r#""""#,
        r#""é😀""#,
        r#""&#xD800;%ff""#,
        r#""date{'""#,
        r#""z9.99E""#,
        r#""HH:MM Z""#,
        r#""9999-12-31T23:59:59-23:59""#,
        r#""ja_JP""#,
    ];
    let options = Options { limits: Limits { string_bytes: 10_000, ..Limits::default() }, ..Options::default() };
    let mut random = fastrand::Rng::with_seed(11);
    for builtin in builtins::all() {
        for _ in 0..40 {
            let count = random.usize(*builtin.arity().start()..=5.min(*builtin.arity().end()));
            let arguments: Vec<_> = (0..count).map(|_| ODD[random.usize(..ODD.len())]).collect();
            let script = format!("{}({})", builtin.name, arguments.join(", "));
            let outcome = run_with(&options, &script);
            let is_value = outcome == "null" || outcome.starts_with('"') || outcome.parse().is_ok_and(f64::is_finite);
            assert!(is_value || outcome.starts_with("1:1: "), "{script} gives {outcome}");
        }
    }
}
