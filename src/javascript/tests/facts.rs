use crate::Limits;
use crate::javascript::{Checker, Script, is_global};

#[test]
fn references_are_the_paths_from_free_names() {
    let source = "var own = Row.Qty.rawValue; function f(a) { return a.b + this.c }
        total = this.resolveNode('Row[0]'); try { Maybe.x } catch (e) {}";
    let facts = Checker::new(&Limits::default()).unwrap().facts(&Script::new(source)).unwrap();
    let found =
        facts.references.iter().map(|to| (to.path.join("."), to.argument.as_deref(), to.is_assigned, to.is_guarded));
    let expected = [
        ("Row.Qty.rawValue", None, false, false),
        ("total", None, true, false),
        ("this.resolveNode", Some("Row[0]"), false, false),
        ("Maybe.x", None, false, true),
    ];
    assert_eq!(found.collect::<Vec<_>>(), expected.map(|(path, text, set, safe)| (path.to_owned(), text, set, safe)));
    assert_eq!(facts.declared, ["own", "f"]);
}

#[test]
fn syntax_errors_are_found_without_running() {
    let checker = Checker::new(&Limits::default()).unwrap();
    for (source, line) in [("for (;;);\r\nnew.rawValue = 0", 2), ("\r\r/(/", 3), ("1 = 2", 1)] {
        assert_eq!(checker.facts(&Script::new(source)).unwrap_err().position().unwrap().line, line, "{source}");
    }
}

#[test]
fn globals_are_known() {
    assert!(["Math", "app", "display", "AFSimple"].into_iter().all(is_global));
    assert!(!is_global("window"));
}

/// The rewriting must neither break a script that QuickJS reads nor let through one that it refuses.
#[test]
fn translation_keeps_what_compiles() {
    let words: Vec<_> =
        "a é 1 'b' /c/ / this eval ( ( ) ) [ ] { { } } ; ; \n , : ? = + ++ ! => ` ${ in new typeof var \
        if(a) else while(a) do for( function f() return throw try catch(e) finally with(a) switch(a){ case //"
            .split(' ')
            .collect();
    let checker = Checker::new(&Limits::default()).unwrap();
    let context = rquickjs::Context::full(&rquickjs::Runtime::new().unwrap()).unwrap();
    let (mut random, mut compiled, mut wrong) = (fastrand::Rng::with_seed(1), 0, Vec::new());
    for _ in 0..20_000 {
        let source = (0..random.usize(1..7)).map(|_| words[random.usize(..words.len())]).collect::<Vec<_>>().join(" ");
        let definition = format!("Function({})", serde_json::json!(source));
        let plain = context.with(|ctx| ctx.eval::<(), _>(definition).map_err(|_| ctx.catch()).is_ok());
        let is_tagged_template = source.contains('`');
        let ours = checker.facts(&Script::new(&source));
        if ours.is_ok() != plain && !is_tagged_template {
            wrong.push(source);
        }
        compiled += usize::from(plain);
    }
    assert!(wrong.is_empty() && compiled > 500, "{compiled} compiled, and we differ on {wrong:?}");
}
