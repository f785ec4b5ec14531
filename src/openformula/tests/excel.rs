use super::{Bench, Syntax};

#[track_caller]
fn check(cases: &str) {
    Bench::new(Syntax::Excel, "Sales.C3").check(cases);
}

#[test]
fn addresses_in_a1_style() {
    check(
        "
        =SUM($B$2:B3, 1) => 31
        =SUM(C:C) => 14
        ='Next year'!A3 => 5
        =SUM('Sales:Next year'!B2) => 1010
        =SUM((B2,B4)) => 40
        =SUM(B2:C3 B3:B4) => 20
        =@B2:B4 => 20
        =INDEX({1,2;3,4}, 2, 1) => 3
        =[1]Sales!B2 => #REF!
        =LOG10(100)*Rate => 1
        ",
    );
}

#[test]
fn addresses_in_r1c1_style() {
    check(
        "
        =R2C2 => 10
        =RC[-1]+R[1]C => 24
        =SUM(Sales!R2C2:R4C2) => 60
        =R[-5]C => #REF!
        ",
    );
}

#[test]
fn structured_references() {
    check(
        r#"
        =SUM(Orders[Jan]) => 60
        =ROWS(Orders[]) => 3
        =ROWS(Orders[#All]) => 5
        =ROWS(Orders[#Data]) => 3
        =COUNTA(Orders[#Headers]) => 4
        =SUM(Orders[#Totals]) => 67
        =Orders[[#Total Row],[Feb]] => 7
        =SUM(Orders[[Jan]:[Feb]]) => 67
        =ROWS(Orders[[#Headers],[#Data],[Jan]]) => 4
        =SUM(Orders[ [#Data], [#Totals], [Jan]:[Feb] ]) => 134
        =Orders[[#This Row],[Region]] => "West"
        =[@Jan]*[@[Feb]] => 40
        =SUM([@[Jan]:[Feb]]) => 22
        =[Jan] => 20
        =[@[Item '#]] => "axb"
        =Sales[#Totals] => #REF!
        =Orders[Jna] => 2: #REF!: the table has no column `Jna`; did you mean `Jan`?
        =Orders[[#All],[#Data]] => 9: only `#Headers` with `#Data`, or `#Data` with `#Totals`, go together
        "#,
    );
}

#[test]
fn each_syntax_has_its_own_meaning_of_a_name() {
    check("=FDIST(3, 2, 2) => 0.25\n=CEILING(-2.5, -1) => -3\n=_xlfn.STDEV.S(1, 3, 5) => 2");
    super::check("=FDIST(3; 2; 2) => 0.75\n=CEILING(-2.5; -1) => -2\n=COM.MICROSOFT.CEILING(-2.5; -1) => -3");
}

#[test]
fn later_functions() {
    check(
        r#"
        =XLOOKUP(25, B2:B4, A2:A4, "none") => "none"
        =XLOOKUP(25, B2:B4, A2:A4, , -1) => "West"
        =XLOOKUP(25, B2:B4, A2:A4, , 1) => "Eastern"
        =XLOOKUP("Ea*", A2:A4, B2:B4, , 2, -1) => 30
        =XLOOKUP("Ea*", A2:A4, B2:B4) => #N/A
        =SUM(XLOOKUP("West", A2:A4, B2:C4)) => 22
        =IFS(FALSE, 1/0, FALSE, 2) => #N/A
        =SWITCH("b", "A", 1/0, "B", 2) => 2
        =TEXTJOIN("-", FALSE, "a", E2:E3, "b") => "a---b"
        =MAXIFS(B2:B4, A2:A4, "North") => 0
        "#,
    );
}
