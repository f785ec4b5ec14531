use std::time::Duration;

use super::{ORDER, fill, options, outcome, scripted};
use crate::{Limits, Options};

fn within(limits: Limits) -> Options {
    Options { limits, ..options() }
}

#[test]
fn no_script_gets_past_a_limit() {
    let limits = Limits { steps: 100_000, memory_bytes: 8 << 20, string_bytes: 1 << 20, ..Limits::default() };
    let cases = [
        ("steps", "for (;;);"),
        ("steps", "while (true) Qty.rawValue"),
        ("steps", "new Array(4294967295).join('')"),
        ("steps", "[].concat(new Array(4294967295))"),
        ("steps", "'a'.repeat(500000).indexOf('a'.repeat(250000) + 'b')"),
        ("call-depth", "'' + {toString: (1).toLocaleString}"),
        ("call-depth", "Object.setPrototypeOf(xfa.__proto__, Object.setPrototypeOf(xfa.host, null)); xfa.nothing"),
        ("memory-bytes", "eval('a;'.repeat(100000))"),
        ("call-depth", "(function f() { f() })()"),
        ("call-depth", "var a = []; for (var i = 0; i < 20000; i++) a = [a]; JSON.stringify(a)"),
        ("call-depth", "var s = 'eval(s)'; eval(s)"),
        ("memory-bytes", "var a = []; for (;;) a.push(new Array(1000).fill(0))"),
        ("string-bytes", "var s = 'a'; for (;;) s += s"),
        ("string-bytes", "Name.rawValue = 'a'.repeat(2000000)"),
        ("script-nesting", "eval('('.repeat(100000))"),
    ];
    let wrappers = ["@", "try { @ } catch (e) {} 1", "try { @ } finally { return 1 }", "for (;;) try { @ } catch {}"];
    for (limit, script) in cases {
        for wrapper in wrappers {
            let script = wrapper.replace('@', &format!("(function () {{ {script} }})()"));
            let mut form = fill(ORDER, &within(limits.clone()));
            let got = outcome(&mut form, None, &script);
            assert!(got.contains(&format!("`{limit}`")), "{script}: {got}");
            assert_eq!(outcome(&mut form, None, "Qty.rawValue"), "3", "after {script}");
        }
    }
}

#[test]
fn the_clock_stops_slow_steps() {
    let limits = Limits { time: Duration::from_millis(50), steps: usize::MAX, ..Limits::default() };
    for script in
        ["/(a*)*b/.test('a'.repeat(50))", "var s = 'a'.repeat(9e6); Array(1e5).fill(0).map(() => s.toUpperCase() < s)"]
    {
        let got = outcome(&mut fill(ORDER, &within(limits.clone())), None, script);
        assert!(got.contains("`time`"), "{script}: {got}");
    }
}

#[test]
fn deep_text_is_refused_and_long_text_is_not() {
    let mut form = fill(ORDER, &options());
    for opener in ["(", "[", "{", "a={b:", "if(a)", "a?", "a=>", "`${", "function a(){", "a:", "<a>{"] {
        assert!(outcome(&mut form, None, &opener.repeat(100_000)).contains("`script-nesting`"), "{opener}");
    }
    assert_eq!(outcome(&mut form, None, &format!("{} 2", "if (false) 1; else ".repeat(500))), "2");
    assert_eq!(outcome(&mut form, None, "(function f(n) { return n && 1 + f(n - 1) })(500)"), "500");
}

#[test]
fn scripts_that_start_each_other_stop_on_a_small_stack() {
    let script = "(function f(n) { n ? f(n - 1) : (name == 'A' ? B : A).execEvent('click') })(100)";
    let run = move || {
        let mut form = fill(&["A", "B"].map(|name| scripted(name, "click", script)).concat(), &options());
        form.click("A").unwrap();
        form.problems()
    };
    let problems = std::thread::Builder::new().stack_size(256 * 1024).spawn(run).unwrap().join().unwrap();
    assert!(problems[0].message.contains("`call-depth`"), "{problems:?}");
}

#[test]
fn memory_can_run_out_anywhere() {
    let script = "for (var all = [], i = 0; ; i++) try {
        all.push(Row.all, lib.count(), new Date() + '', eval('(function () { return /a' + i + '/ })'), <a>{i}</a>);
        all.push(util.streamFromString(app.viewerType), event.target.getField('order.Qty'), null.x);
    } catch (e) { all.push(e) }";
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..60 {
        let limits = Limits { memory_bytes: random.usize(..200_000), ..Limits::default() };
        let got = outcome(&mut fill(ORDER, &within(limits)), None, script);
        assert!(got.contains("`memory-bytes`"), "{got}");
    }
}
