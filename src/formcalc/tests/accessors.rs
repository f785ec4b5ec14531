//! Each script runs on a fresh copy of `order.xdp`, in the second row's `Price`.

use std::time::UNIX_EPOCH;

use super::{check_by, run_in};
use crate::{Data, LoadOptions, Options, Template};

#[track_caller]
fn check(cases: &[(&str, &str)]) {
    check_by(|script| run_in(include_str!("order.xdp"), "Row[1].Price", script), cases);
}

#[test]
fn objects_stand_for_their_values() {
    check(&[
        ("$ + this.rawValue + Quantity", "42"),
        ("Row.Quantity", "2"),
        ("Row[-1].Quantity + Row[+1].Quantity * 10", "31"),
        (r#"Row[0.9].Price + Row["1"].Price"#, "30"),
        ("$record.Row[2].Quantity", r#""3""#),
        ("order..Post + Costs.end + Costs.#field[0]", "9.5"),
        ("Concat(Paid, Note.isNull)", r#""11""#),
        ("Note + Note", "null"),
        ("+Note + Note", "0"),
        ("Note == Row[2].Price", "1"),
        ("var Costs = 1 Costs.Post + Costs", "5"),
    ]);
}

#[test]
fn sets_go_to_functions_and_loops() {
    check(&[
        ("Sum(Row[*].Price, 1)", "31"),
        ("Count(Row[*].Price)", "2"),
        ("Sum(Costs.*)", "5.5"),
        (r#"Sum(xfa.resolveNodes("Row[*].Quantity"))"#, "6"),
        ("var least = 2 Sum(Row.[Quantity >= least].Quantity)", "5"),
        ("Sum(Row.[Quantity > 9].Price)", "null"),
        ("Row.[Price == 10].Quantity", "1"),
        ("var t = 0 foreach row in (Row[*]) do t = t + row.Quantity * row.Price endfor", "50"),
        ("Row[*].Price + 1", "1:1: this is a set, where one value is needed; only functions like `Sum` take sets"),
        ("Abs(Row.[1].Price)", "1:5: 3 objects pass the predicate, where one value is needed"),
        (
            "Sum(Extra[*].Fee)",
            "1:5: there is no `Extra[*]` here; where a row may be missing, test for it with `Exists`",
        ),
    ]);
}

#[test]
fn assignments_set_values_and_properties() {
    check(&[
        ("Note = 1 / 3 Note", r#""0.33333333333""#),
        ("$ = Quantity $.rawValue", "2"),
        ("rawValue = 7 $", "7"),
        ("Row[*].Quantity = 5 Sum(Row[*].Quantity)", "15"),
        (r#"Row[*].presence = "hidden" Row[2].presence"#, r#""hidden""#),
        (r#"Note.border.edge[1].color.#value = "9,8,7" Note.border.edge[1].color.value"#, r#""9,8,7""#),
        (r#"Note.caption.value.text = "To" Note.caption.value.#text"#, r#""To""#),
        ("$record.Row[0].Price = 8 Row[0].Price", "8"),
        ("Costs = 1", "1:1: the subform `Costs` has no value to set"),
        ("$.index = 1", "1:3: `index` is read-only"),
    ]);
}

#[test]
fn references_keep_the_object() {
    check(&[
        ("var r = Ref(Note) r = 5 Note", r#""5""#),
        ("var r = Note r = 5 Note", "null"),
        ("var r = Ref(Note) r = Ref($) r = 5 Concat(Note, $)", r#""5""#),
        ("var r = Ref($) r = Ref(null) r = 5 $", "20"),
        ("var r = Ref($) r = null $", "null"),
        ("func double(f) do f = f * 2 endfunc double(Ref($)) $", "40"),
        ("Ref(Note) == Ref(Row[2].Price)", "0"),
        ("Ref(Note).name", r#""Note""#),
    ]);
}

#[test]
fn methods_take_and_give_objects() {
    check(&[
        ("var row = _Extra.addInstance(1) row.Fee = 3 Sum(Extra[*].Fee)", "3"),
        ("_Row.removeInstance(Row[0].Quantity) Sum(Row[*].Quantity)", "4"),
        (r#"resolveNode("Quantity") * 2"#, "4"),
        (r#"$.resolveNode("Costs") == null"#, "0"),
        (r#"$.resolveNode("Nothing") == null"#, "1"),
        ("Row.all.item(Row.all.length - 1).Quantity", "3"),
        ("$layout.page($) + $layout.page(Ref($))", "2"),
    ]);
}

#[test]
fn what_is_missing_is_an_error_unless_tested_for() {
    check(&[
        ("Concat(Exists(Note), Exists(Row[3]), Exists(Row[0 - 1]), Exists($.presence))", r#""1001""#),
        (r#"Exists($.resolveNode("Nothing").name)"#, "0"),
        ("Concat(HasValue(Note), HasValue(Nothing), HasValue(Costs), HasValue($))", r#""0001""#),
        ("1 + Quantty", "1:5: there is no `Quantty` here; did you mean `Quantity`?"),
        ("Costs.Pots", "1:7: the subform `Costs` has no `Pots`; did you mean `Post`?"),
        ("Row[+2].Price", "1:1: there is no `Row[+2]` here; where a row may be missing, test for it with `Exists`"),
        ("Abs(Costs)", "1:5: the subform `Costs` has no value"),
        ("var r = Ref(Costs) if (r) then 1 endif", "1:24: the subform `Costs` has no value"),
        ("var v = $ v.name", "1:13: a value has no `name`; `Ref` keeps an object in a variable"),
    ]);
}

#[test]
fn the_container_gives_the_locale() {
    assert_eq!(run_in(include_str!("order.xdp"), "Costs.Post", "Num2Date(1)"), r#""01.01.1900""#);
}

/// Before XDP, a form had a bare `xfa` root, untyped fields, and names that reached into other subforms.
#[test]
fn a_form_in_the_first_syntax_calculates() {
    let line = |price| {
        format!(
            r#"<field name="Count"><validate><script>Within($, 0, 12)</script></validate></field>
               <field name="Each"><value><text>{price}</text></value></field>
               <field name="Cost"><calculate><script>Count * Each</script></calculate></field>"#
        )
    };
    let xfa = format!(
        r#"<xfa><template><subform name="Bill"><subform name="Lines">{}</subform><subform Name="Foot">
           <field name="Due"><calculate><script>Num2Date(Date() + 30, DateFmt())</script></calculate></field>
           <field name="All"><calculate><script>Str(Sum(Cost[*]), 7, 2)</script></calculate></field>
           </subform></subform></template></xfa>"#,
        [1.25, 4.0].map(line).concat()
    );
    let options = Options { now: Some(UNIX_EPOCH), time_zone: Some("UTC".into()), ..Options::default() };
    let mut form = Template::from_bytes(xfa, &LoadOptions::default()).unwrap().fill(Data::default(), &options).unwrap();
    form.set("Lines.Count[0]", 2).unwrap();
    form.set("Lines.Count[1]", 13).unwrap();
    let values = ["Lines.Cost[0]", "Lines.Cost[1]", "All", "Due"].map(|field| form.get(field).unwrap().to_string());
    assert_eq!(values, ["2.5", "52", "  54.50", "Jan 31, 1970"]);
    assert_eq!(form.problems().len(), 1);
}
