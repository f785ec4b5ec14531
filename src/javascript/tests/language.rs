use super::{ORDER, check, check_at, fill, options, outcome};

#[test]
fn free_names_go_by_scope() {
    check(
        r#"
        Qty.rawValue * Price.rawValue ⇒ 7.5
        order.Row.Qty.rawValue ⇒ 7
        Empty.rawValue + "!" ⇒ 'null!'
        Qty ⇒ 3
        var Qty = 1; Qty ⇒ 1
        function f(Qty) { return Qty } f(1) + Qty.rawValue ⇒ 4
        try { throw 1 } catch (Qty) {} Qty.rawValue ⇒ 3
        { let Qty = 1 } Qty.rawValue ⇒ 3
        (function Qty() { return typeof Qty })() ⇒ 'function'
        ({Qty: 1}).Qty ⇒ 1
        Qty: for (;;) break Qty; 2 ⇒ 2
        typeof Nothing + typeof Qty ⇒ 'undefinedobject'
        resolveNode("Row[1]").index + $.name + $record.name ⇒ '1orderorder'
        for (x = 0; x < 3; x++); x + "/" + this.x ⇒ '3/0in'
        with (Row) { Qty.rawValue + Price.rawValue } ⇒ 9.5
        var Name = 1; with (Math) { max(Name, Qty.rawValue) } ⇒ 3
        new Function("a", "return a * Qty.rawValue")(2) ⇒ 6
        (function () {}) instanceof Function ⇒ true
        "#,
    );
    check_at(
        Some("Row[1].Qty"),
        r#"
        Qty == this && parent.index ⇒ 1
        color.rawValue + Date.rawValue + new Date().getFullYear() ⇒ 'redtoday2026'
        rawValue = 9; this.rawValue ⇒ 9
        function f() { return this.name } f() ⇒ 'Qty'
        "#,
    );
}

#[test]
fn nodes_are_objects() {
    check(
        r#"
        Qty === xfa.resolveNode("order.Qty") && Qty != Price ⇒ true
        Qty.note = [1, 2]; Qty.note.length ⇒ 2
        typeof Qty.nothing ⇒ 'undefined'
        ["rawValue" in Qty, Qty.hasOwnProperty("rawValue"), "nothing" in Qty].join() ⇒ 'true,true,false'
        xfa.__proto__.twice = function () { return this.rawValue * 2 }; Qty.twice() + "/" + ({}).twice ⇒ '6/undefined'
        "" + Qty ⇒ '[object XFAObject]'
        Row.all.length + Row.all.item(1).index ⇒ 3
        Name.rawValue = undefined; Name.isNull ⇒ true
        Name.rawValue = ["a", "b"]; Name.rawValue ⇒ 'a,b'
        "#,
    );
}

#[test]
fn the_result_is_the_last_expression_that_ran() {
    check(
        r#"
        1; if (false) 2 ⇒ 1
        1; var a = 2; function f() { 3 } ⇒ 1
        1, 2 ⇒ 2
        5; for (var i = 0; i < 0; i++) 6; while (false); ⇒ 5
        switch (2) { case 1: "a"; break; case 2: "b"; break; default: "c" } ⇒ 'b'
        try { 1 } finally { 2 } ⇒ 1
        if (Qty.rawValue) return "early"; "late" ⇒ 'early'
        var a = 1␤a++␤a // comment ⇒ 2
        if (true) 1␤else 2 ⇒ 1
        var a = 8, g = 2; a /g/ 2 ⇒ 2
        if (true) /a[/]b/.test("a/b") ⇒ true
        do 1; while (false) 2 ⇒ 2
        var a ⇒ null
        _Row.addInstance(1) ⇒ null
        "#,
    );
}

#[test]
fn every_kind_of_line_end_works() {
    let script = "var a = 'x\\\r\ny' // one\ra += 'z' // two\r\na";
    assert_eq!(outcome(&mut fill("", &options()), None, script), "'xyz'");
}

#[test]
fn later_syntax_works() {
    check(
        r#"
        [1, 2].map(Price => Price * Qty.rawValue).join() ⇒ '3,6'
        const {a, b: [c = Qty.rawValue]} = {a: 1, b: []}; `${a}${`${c}`}${Name.rawValue}` ⇒ '13Ada'
        ({Qty}).Qty.rawValue ⇒ 3
        ({get a() { return this.b }, b: Qty.rawValue}).a ⇒ 3
        let sum = 0; for (const n of [...[1, 2]]) sum += n ** 2; sum ⇒ 5
        Qty.nothing?.rawValue ?? 1 ⇒ 1
        "#,
    );
}

#[test]
fn eval_sees_variables_and_the_form() {
    check(
        r#"
        var row = "Row"; eval(row + ".Qty.rawValue") ⇒ 7
        function f(Qty) { return eval("Qty + Price.rawValue") } f(1) ⇒ 3.5
        function f(a) { return eval("eval('a + Qty.rawValue')") } f(1) ⇒ 4
        eval("var made = 5; function g() { return 1 }"); made + g() ⇒ 6
        eval("this.name") + eval(3) + eval("({a: 1})").a ⇒ 'order31'
        try { eval("1 +") } catch (e) { e.name } ⇒ 'SyntaxError'
        "#,
    );
}

#[test]
fn script_objects_keep_their_state() {
    check(
        r#"
        lib.count(); lib.count(); lib.calls ⇒ 2
        lib.calls = 10; order.variables.lib.count() ⇒ 11
        lib.count(); lib.own() ⇒ 1
        lib.added + lib.name + lib.nothing ⇒ 'on thislibundefined'
        list.value ⇒ '<rows><row/></rows>'
        broken.f() ⇒ line 1, column 1: expected a name, but the script ends (in the script object `broken`, line 1, column 14)
        1;␤  lib.fail() ⇒ line 2, column 7: ReferenceError: `Missing` is not defined (in the script object `lib`, line 8, column 24)
        "#,
    );
    check_at(Some("Row[1].Qty"), "lib.total() ⇒ 7.5");
}

#[test]
fn the_prompt_keeps_its_variables() {
    let mut form = fill(ORDER, &options());
    let lines = ["var Qty = 2; function twice() { return 2 * Qty }", "var more = 1; Qty = 4", "twice() + more"];
    assert_eq!(lines.map(|line| outcome(&mut form, None, line)), ["null", "4", "9"]);
}

#[test]
fn old_habits_work() {
    check(
        r#"
        /(\d+)-(\d+)/.test("a12-34b"); [RegExp.$2, RegExp.$3, RegExp.lastMatch, RegExp.rightContext].join() ⇒ '34,,12-34,b'
        "x=1".replace(/(\w)=/, ""); "y".match(/z/); RegExp.$1 ⇒ 'x'
        var r = new RegExp(); r.compile("^[0-9]+$"); r.test("12") ⇒ true
        010 + 09 + parseInt("08") + escape("é") ⇒ '25%E9'
        var sum = 0; for each (var n in {a: 1, b: 2}) sum += n; sum ⇒ 3
        if (true) { function f() { return 1 } } f() ⇒ 1
        (-1234567.5).toLocaleString() ⇒ '-1,234,567.5'
        var x = <p a={'"'}>␤ <b> {Name.rawValue + "&"} </b>␤</p>; x.toXMLString() ⇒ '<p a="&quot;"><b>Ada&amp;</b></p>'
        "" + <a b="}">1 &lt; 2</a> ⇒ '1 < 2'
        function f(x) { return x.@id + x..b } 1 ⇒ 1
        (<a><b/></a>).b ⇒ line 1, column 2: E4X's `.b` is not supported
        Qty.@id ⇒ line 1, column 4: E4X's operators are not supported
        "#,
    );
}

#[test]
fn dates_follow_the_host() {
    check(
        r#"
        "" + new Date() ⇒ 'Sun Mar 01 2026 14:30:00 GMT+0100'
        [Date.now(), new Date().getYear(), new Date().getDay(), new Date() instanceof Date].join() ⇒ '1772371800000,126,0,true'
        new Date(2026, 6, 1).toISOString() + new Date(2026, 6, 1).getTimezoneOffset() ⇒ '2026-06-30T22:00:00.000Z-120'
        new Date(2026, 2, 29, 2, 30).getHours() ⇒ 3
        new Date(99, 13, 0).toDateString() ⇒ 'Mon Jan 31 2000'
        var d = new Date(); d.setDate(d.getDate() + 31); d.setMinutes(5, 6); d.toLocaleString() ⇒ 'Wednesday, April 01, 2026 14:05:06'
        var d = new Date(NaN); d.setHours(1); d + "/" + d.getDate() ⇒ 'Invalid Date/NaN'
        new Date(new Date("2026-03-01")).getHours() + "/" + new Date("2026-03-01T10:00").getHours() ⇒ '1/10'
        new Date("2026-03-01T10:00:00.5Z").toISOString() ⇒ '2026-03-01T10:00:00.500Z'
        ["2/30/2026", "2026/3/2", "2 March 2026"].map(function (t) { return new Date(t).getDate() }).join() ⇒ '2,2,2'
        new Date("Mar 1, 2026 2:30 PM EST").toISOString() ⇒ '2026-03-01T19:30:00.000Z'
        Date.parse(new Date()) ⇒ 1772371800000
        ["03-01-2026", "soon", "", "20260301"].map(Date.parse).join() ⇒ 'NaN,NaN,NaN,NaN'
        Date.prototype.next = function () { return this.getDate() + 1 }; util.scand("d/m/yy", "5/1/26").next() ⇒ 6
        "#,
    );
}

#[test]
fn a_seed_repeats_random_numbers() {
    let draw = |seed| outcome(&mut fill("", &crate::Options { seed: Some(seed), ..options() }), None, "Math.random()");
    assert_eq!(draw(1), draw(1));
    assert_ne!(draw(1), draw(2));
}

#[test]
fn errors_say_where_and_why() {
    check(
        r#"
        1;␤Qty.rawValue + Prise.rawValue ⇒ line 2, column 16: ReferenceError: `Prise` is not defined; did you mean `Price`?
        "é"; Row.Totl.rawValue ⇒ line 1, column 6: TypeError: cannot read property 'rawValue' of undefined; the subform `Row` has no `Totl`
        1;␤if (this.Empty.rawValue.length) 2 ⇒ line 2, column 5: TypeError: cannot read property 'length' of null
        ␤  throw "no" ⇒ line 2, column 8: the script threw: no
        if (a { } ⇒ line 1, column 7: expected `)`, found `{`
        1; /* open ⇒ line 1, column 4: this comment is never closed
        ␤Qty; /a)/ ⇒ line 2, column 6: this regular expression is not valid: extraneous characters at the end
        }) (function () { ⇒ line 1, column 1: expected a value, found `}`
        try { Row.all.item() } catch (e) { e.name } ⇒ 'GeneralError'
        "#,
    );
}
