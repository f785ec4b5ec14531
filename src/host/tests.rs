use std::time::Duration;

use super::*;

#[test]
fn the_ambient_locale_is_the_callers_then_the_forms_then_american() {
    for (of_caller, of_form, ambient) in [
        (Some("fi-FI"), Some("fr_CA"), "fi_FI"),
        (None, Some("fr_CA"), "fr_CA"),
        (None, Some("qq_QQ"), "en_US"),
        (None, None, "en_US"),
    ] {
        let options = Options { locale: of_caller.map(String::from), ..Options::default() };
        let host = Host::new(&options, Arc::new(Locales::new(None, of_form.map(String::from)))).unwrap();
        assert_eq!(host.locale("ambient").unwrap().name, ambient);
    }
}

#[test]
fn the_wall_clock_jumps_when_daylight_saving_starts() {
    for (now, wall, offset) in
        [("2025-03-30T00:59:59Z", "2025-03-30 01:59:59", 3600), ("2025-03-30T01:00:00Z", "2025-03-30 03:00:00", 7200)]
    {
        let now = Some(DateTime::parse_from_rfc3339(now).unwrap().into());
        let host = Host::for_test(&Options { now, time_zone: Some("europe/prague".into()), ..Options::default() });
        assert_eq!((host.local_now().to_string().as_str(), host.utc_offset()), (wall, offset));
    }
}

#[test]
fn an_option_that_cannot_be_used_is_refused() {
    let far_future = UNIX_EPOCH + Duration::from_secs(300_000_000_000);
    for (options, cause) in [
        (Options { locale: Some("qq_QQ".into()), ..Options::default() }, "unknown locale `qq_QQ`"),
        (Options { time_zone: Some("Europe/Prage".into()), ..Options::default() }, "`Europe/Prague`"),
        (Options { now: Some(far_future), ..Options::default() }, "from 1 to 9999"),
        (Options { locale_folders: vec!["no-such-folder".into()], ..Options::default() }, "no-such-folder: "),
    ] {
        let error = Host::new(&options, Arc::new(Locales::new(None, None))).err().unwrap().to_string();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn only_a_seed_makes_chance_repeat() {
    let draw = |seed| {
        let host = Host::for_test(&Options { seed, ..Options::default() });
        (host.random(), host.uuid())
    };
    assert_eq!(draw(Some(7)), draw(Some(7)));
    assert_ne!(draw(None).1, draw(None).1);
}

#[test]
fn each_script_gets_its_own_steps() {
    let mut options = Options::default();
    options.limits.steps = 10;
    let host = Host::for_test(&options);
    for _ in 0..2 {
        host.start_script();
        host.spend(10).unwrap();
        assert!(host.spend(1).unwrap_err().message().contains("the limit `steps` is 10"));
    }
}

#[test]
fn a_flood_of_messages_is_cut_and_counted() {
    let host = Host::for_test(&Options::default());
    (0..MOST_MESSAGES + 2).for_each(|number| host.say(number.to_string()));
    assert_eq!(host.messages()[MOST_MESSAGES - 1..], ["999", "(2 more left out)"]);
}

#[test]
fn only_a_large_record_gets_twice_the_time() {
    let mut options = Options::default();
    options.limits.time = Duration::from_secs(3600);
    let host = Host::for_test(&options);
    for (nodes, hours) in [(250_000, 1.0), (250_001, 2.0)] {
        host.start_clock_for(nodes);
        assert_eq!(((host.deadline() - std::time::Instant::now()).as_secs_f64() / 3600.0).round(), hours);
    }
}
