use super::{Bench, Formula, Limits, SALES, Syntax, Workbook, book, check, show_array};

#[test]
fn operators_bind_as_the_standard_says() {
    check(
        r#"
        =-2^2 => 4
        =2^3^2 => 64
        =4^50% => 2
        =1+2&3*4 => "312"
        =1&2="12" => TRUE
        =SUM([.B2:.C3]![.B3:.B4]~[.C4]) => 24
        =SUM([.B2]:[.C2]:[.B3]) => 33
        =[.B2]![.C2] => #NULL!
        =0.3-0.2-0.1 => 0
        =+"a" => "a"
        "#,
    );
}

#[test]
fn prefixes_and_lenient_spellings_are_taken() {
    check(
        "
        of:=1+1 => 2
        formula:=2**3 => 8
        ==1==1 => TRUE
        1!=1 => FALSE
        ",
    );
}

#[test]
fn values_convert_where_another_type_is_needed() {
    check(
        r#"
        ="3"+TRUE() => 4
        =[.D4]*2 => 14
        =SUM([.D4]) => 0
        =[.Z9]&"|"&1.5&FALSE() => "|1.5FALSE"
        =[.Z9]="" => TRUE
        =1=TRUE() => FALSE
        =9<"1" => TRUE
        ="2026-03-02"-"2026-03-01" => 1
        =IF("true"; 1; 2) => 1
        "#,
    );
}

#[test]
fn a_range_for_one_value_gives_the_cell_in_line() {
    check(
        "
        =January*2 => 40
        =[.B4:.B5]*2 => #VALUE!
        ={7;8}+1 => 8
        =SUMPRODUCT(January*[.C2:.C4]) => 170
        {=SUM(January*[.C2:.C4])} => 170
        ",
    );
}

#[test]
fn arrays_stretch_along_a_single_row_or_column() {
    let book = book(SALES);
    assert_eq!(show_array(&book, "={1;2}*{10|20}"), "{10;20|20;40}");
    assert_eq!(show_array(&book, "={1;2}+{1;2;3}"), "{2;4;#N/A}");
    assert_eq!(show_array(&book, "=IF(January>10; January; -1)"), "{-1|20|30}");
    assert_eq!(show_array(&book, r#"=SUM(INDIRECT({"B2";"B3"}))"#), "10");
}

#[test]
fn references_reach_other_sheets() {
    check(
        "
        =[$'Next year'.$A$3] => 5
        =SUM([Sales.B2:'Next year'.B2]) => 1010
        =SUM([.2:.3]) => 33
        =['Next year'.C1] => #REF!
        =['other.ods'#Sales.B2] => #REF!
        =[.A9999999] => #REF!
        ",
    );
}

#[test]
fn a_sheets_own_name_hides_the_workbooks() {
    check(
        "
        =rate => 0.5
        ='Next year'.Rate => 0.25
        ='Sales'.$$'Rate' => 0.5
        ='other.ods'#Rate => #REF!
        ",
    );
    Bench::new(Syntax::OpenFormula, "'Next year'.F9").check("=Rate => 0.25");
}

#[test]
fn labels_name_columns_and_rows() {
    check(
        "
        =SUM('Feb') => 7
        ='Jan' => 20
        =SUM('East') => 11
        ='Eastern' !! 'Feb' => 4
        ='Jan'!!'Feb' => #NULL!
        ='March' => #NAME?
        ",
    );
}

#[test]
fn an_undeclared_label_runs_to_the_first_gap() {
    let mut bench = Bench::new(Syntax::OpenFormula, "'Next year'.F4");
    bench.book.labels.clear();
    bench.check("=SUM('Jan') => 11\n='Jan' => 6");
    bench.book.settings.find_labels = false;
    bench.check("=SUM('Jan') => #NAME?");
}

#[test]
fn faults_point_at_their_place() {
    check(
        r#"
        =SUM(1, 2) => 7: expected `;` or `)`, found `,`
        =1+ => 4: expected a value, but the formula ends
        =1&"open => 4: this text has no closing quote
        ={1;2|3} => 7: each row of this array needs 2 values, as the first has
        =1+SUMM(1) => 4: #NAME?: no function is named `SUMM`; did you mean `SUM`?
        =2*Januray => 4: #NAME?: no field, table or named expression is named `Januray`; did you mean `January`?
        =ROUND() => 2: #VALUE!: `ROUND(number; [places])` cannot take 0 arguments
        =1+ABS(2/[.Z9]) => 9: #DIV/0!: division by zero
        =VLOOKUP("North"; Sales; 2; 0) => 2: #N/A: "North" is not in the table
        "#,
    );
}

#[test]
fn faults_are_found_without_a_run() {
    let formula = Formula::compile("=IF(1; 2; NOSUCH()+PI(1))", Syntax::OpenFormula, &Limits::default()).unwrap();
    let columns: Vec<u32> = formula.faults().map(|fault| fault.position().unwrap().column).collect();
    assert_eq!(columns, [11, 20]);
}

#[test]
fn a_faulty_workbook_names_the_cell() {
    let refusal = |json| Workbook::from_json(json, &Limits::default()).unwrap_err().to_string();
    assert!(refusal(r#"{"sheets": {"S": {"A1": [1]}}}"#).starts_with("S.A1 must be a number"));
    assert!(refusal(r#"{"sheets": {"S": {"A1": {"formula": "=1+"}}}}"#).starts_with("the formula of S.A1, column 4"));
    assert_eq!(refusal(r#"{"sheets": {"S": {}, "s": {}}}"#), "two sheets are named `s`");
}
