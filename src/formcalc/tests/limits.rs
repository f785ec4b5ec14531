use std::thread;
use std::time::Duration;

use super::{run, run_with};
use crate::{Limits, Options};

#[track_caller]
fn assert_stops(limits: Limits, script: &str, limit: &str) {
    let outcome = run_with(&Options { limits, ..Options::default() }, script);
    assert!(outcome.starts_with("1:") && outcome.contains(&format!("the limit `{limit}`")), "{outcome}");
}

#[test]
fn endless_work_is_stopped() {
    let few_steps = || Limits { steps: 1000, ..Limits::default() };
    assert_stops(few_steps(), "while (1) do endwhile", "steps");
    assert_stops(few_steps(), "for i = 1 upto 2 step 0 do continue endfor", "steps");
    assert_stops(few_steps(), "func f(n) do if (n) then f(n - 1) f(n - 1) endif endfunc f(60)", "steps");
    let brief = Limits { steps: usize::MAX, time: Duration::from_millis(50), ..Limits::default() };
    assert_stops(brief, "while (1) do endwhile", "time");
}

#[test]
fn endless_recursion_is_stopped() {
    assert_stops(Limits::default(), "func f() do f() endfunc f()", "call-depth");
    assert_stops(Limits { call_depth: 1, ..Limits::default() }, r#"Eval("Eval(1)")"#, "call-depth");
}

#[test]
fn strings_are_bounded_one_by_one_and_together() {
    let small = || Limits { string_bytes: 10_000, memory_bytes: 100_000, ..Limits::default() };
    assert_stops(small(), r#"var s = "x" while (1) do s = Concat(s, s) endwhile"#, "string-bytes");
    assert_stops(small(), "Space(1e18)", "string-bytes");
    assert_stops(small(), r#"Replace(Space(5000), " ", Space(5000))"#, "string-bytes");
    assert_stops(small(), "func f(s) do f(Space(5000)) endfunc f(0)", "memory-bytes");
    let dropped = "var s for i = 1 upto 100 do s = Space(5000) endfor Len(s)";
    assert_eq!(run_with(&Options { limits: small(), ..Options::default() }, dropped), "5000");
}

#[test]
fn nesting_is_bounded_and_fits_a_small_stack() {
    let nestings = [("(1 + ", ")"), ("-", ""), ("Abs(", ")"), ("do ", " end"), ("if (1) then ", " endif")];
    let work = move || {
        for (open, close) in nestings {
            let nest = |depth, inner: &str| [&open.repeat(depth), inner, &close.repeat(depth)].concat();
            assert_stops(Limits::default(), &nest(100_000, "1"), "script-nesting");
            assert_stops(Limits::default(), &format!("func f() do {} endfunc f()", nest(190, "f()")), "call-depth");
        }
        assert_eq!(run(&"1 + ".repeat(50_000).chars().chain(['1']).collect::<String>()), "50001");
    };
    thread::Builder::new().stack_size(128 * 1024).spawn(work).unwrap().join().unwrap();
}

#[test]
fn any_run_of_tokens_gives_a_value_or_a_placed_error() {
    let tokens: Vec<_> =
        r#"a a f( f( ) ) ( [ ] .[ . .. .# .* , = = + - * == 1 0 "s" $ null var func if( )then else endif
        do end for upto endfor while( endwhile endfunc break Ref( Sum( Exists( Eval( xfa \ " ! é"#
            .split_whitespace()
            .collect();
    let options = Options { limits: Limits { steps: 1000, ..Limits::default() }, ..Options::default() };
    let mut random = fastrand::Rng::with_seed(5);
    for _ in 0..3000 {
        let script: Vec<_> = (0..random.usize(1..7)).map(|_| tokens[random.usize(..tokens.len())]).collect();
        let outcome = run_with(&options, &script.join(" "));
        let is_value = outcome == "null" || outcome.starts_with('"') || outcome.parse::<f64>().is_ok();
        assert!(is_value || outcome.starts_with("1:"), "{script:?} gives {outcome}");
    }
}
