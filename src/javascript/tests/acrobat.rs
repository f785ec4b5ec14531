use super::{ORDER, check, check_at, fill, options, outcome, scripted};
use crate::{Answer, Options, ProblemKind};

#[test]
fn util_formats_and_reads() {
    check(
        r#"
        util.printd("ddd d mmmm yy, h:MM:ss tt \\d", new Date()) ⇒ 'Sun 1 March 26, 2:30:00 pm d'
        util.printd(0, new Date()) ⇒ 'D:20260301143000+01'00''
        util.printd({cFormat: "date(de_DE){D. MMMM YYYY}", oDate: new Date(), bXFAPicture: true}) ⇒ '1. März 2026'
        util.scand("mm/dd/yyyy", "2-3-2024").toDateString() ⇒ 'Sat Feb 03 2024'
        util.scand("yyyymmdd HH:MM", "20240203 07:08").toString() ⇒ 'Sat Feb 03 2024 07:08:00 GMT+0100'
        util.scand("mm/dd/yyyy", "2024-02-03").getDate() + util.scand("mm/dd/yyyy", new Date()).getDate() ⇒ 4
        ["02/30/2024", "", "never", "1/1/20245"].map(function (t) { return "" + util.scand("mm/dd/yyyy", t) }).join() ⇒ 'null,null,null,null'
        util.printf("%,0.2f|%,2.1f|%05d|%+d|%x|%4s|%%", 1234.565, -1234.5, 42, 1, 255, "a") ⇒ '1,234.57|-1.234,5|00042|+1|ff|   a|%'
        util.printx("(999) >AA\\9*", "a415-xy.z") ⇒ '(415) XY9.Z'
        util.stringFromStream(Net.streamEncode(util.streamFromString("é"), "base64")) ⇒ 'w6k='
        var s = SOAP.streamDecode(util.streamFromString("w6k="), "base64"); s.read(1) + "/" + s.read(9) ⇒ 'c3/a9'
        color.equal(color.convert(color.red, "CMYK"), ["RGB", 1, 0, 0]) + color.transparent[0] ⇒ 'trueT'
        XMLData.parse("<a><b>1</b></a>", false).a.b.value ⇒ '1'
        "#,
    );
}

#[test]
fn the_document_reaches_fields_and_attachments() {
    check_at(
        Some("Empty"),
        r#"
        app.viewerVersion > 20 && app.viewerType ⇒ 'Exchange-Pro'
        event.target == app.activeDocs[0] && event.target.xfa == xfa && event.target.numPages ⇒ 1
        event.target.getField("order[0].Row[1].Qty[0]").value = 2; xfa.resolveNode("Row[1].Qty").rawValue ⇒ 2
        event.target.getField("order[0].Empty[0]").value + event.target.getField("nothing") ⇒ 'null'
        event.target.getField("order[0].Qty[0]").display = display.hidden; event.target.getField("order.Qty").display + Qty.presence ⇒ '1visible'
        var f = event.target.getField("order[0].Signed[0]"); f.type + f.signatureValidate() + f.signatureInfo().status ⇒ 'signature00'
        Qty.rawValue = Price.rawValue = 9; event.target.resetForm(["order[0].Qty[0]"]); Qty.rawValue + Price.rawValue ⇒ 12
        var d = event.target; d.createDataObject("a.txt", "é"); d.dataObjects[0].size + util.stringFromStream(d.getDataObjectContents("a.txt")) ⇒ '2é'
        var d = event.target; d.createDataObject({cName: "a", cValue: ""}); d.removeDataObject("a"); d.dataObjects ⇒ null
        "#,
    );
}

#[test]
fn only_what_acrobat_lacks_is_undefined() {
    check(
        r#"
        typeof app.nothing + typeof app.openDoc ⇒ 'undefinedfunction'
        app.nothing() ⇒ line 1, column 4: TypeError: not a function; `app` has no `nothing`
        app.openDoc("a.pdf") ⇒ line 1, column 4: `app.openDoc` is not supported
        event.target.metadata ⇒ line 1, column 1: `event.target.metadata` is not supported
        Collab ⇒ line 1, column 1: `Collab` is not supported
        try { Net.HTTP.request({}) } catch (e) { e.name } ⇒ 'NotAllowedError'
        app.runtimeHighlight = true; global.mine = 1; console.println("x"); app.runtimeHighlight + global.mine ⇒ 2
        "#,
    );
}

#[test]
fn what_we_lack_is_reported_even_when_caught() {
    let form =
        fill(&scripted("A", "initialize", "try { app.openDoc('a') } catch (e) {} this.rawValue = 'on'"), &options());
    let problems = form.problems();
    assert_eq!(problems.iter().map(|problem| problem.kind).collect::<Vec<_>>(), [ProblemKind::Unsupported]);
    assert!(problems[0].message.contains("`app.openDoc`"));
    assert_eq!(form.get("A").unwrap(), "on".into());
}

#[test]
fn questions_get_the_callers_answer_and_dialogs_are_cancelled() {
    let script =
        "[app.alert({cMsg: 'Sure?', nType: 2}), app.execDialog({}), event.target.importDataObject('a')].join()";
    assert_eq!(outcome(&mut fill(ORDER, &options()), None, script), "'4,cancel,false'");
    let mut form = fill(ORDER, &Options { answer: Answer::No, ..options() });
    assert_eq!(outcome(&mut form, None, script), "'3,cancel,false'");
    let said = ["Sure?", "(`app.execDialog` was cancelled)", "(`event.target.importDataObject` was cancelled)"];
    assert_eq!(form.validate().messages, said);
}

#[test]
fn short_timers_fire_when_the_script_ends() {
    let script = r#"
        function later(text, delay) { return app.setTimeOut("this.xfa.form.order.Name.rawValue += '" + text + "'", delay) }
        later("2", 200); later("1", 100); later("never", 600000); app.clearTimeOut(later("cleared", 1));
        Name.rawValue"#;
    let mut form = fill(ORDER, &options());
    assert_eq!(outcome(&mut form, None, script), "'Ada'");
    assert_eq!(form.get("Name").unwrap(), "Ada12".into());
    let endless = "function again() { app.setTimeOut('again()', 0) } again()";
    assert!(outcome(&mut form, None, endless).contains("more than 64 timers"));
}
