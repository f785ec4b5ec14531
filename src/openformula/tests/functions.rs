use super::check;

#[test]
fn format_codes() {
    check(
        r##"
        =TEXT(-1234.567; "#,##0.00;(#,##0.00)") => "(1,234.57)"
        =TEXT(0; "0;-0;""none""") => "none"
        =TEXT(-0.001; "0.0") => "0.0"
        =TEXT(0.256; "0.0%") => "25.6%"
        =TEXT(12345; "0.00E+00") => "1.23E+04"
        =TEXT(1500000; "0.0,,""M""") => "1.5M"
        =TEXT(5551234; "000-0000") => "555-1234"
        =TEXT(2.75; "# ?/?") => "2 3/4"
        =TEXT(150; "[>100]""many"";0") => "many"
        =TEXT("x"; "0;0;0;<@>") => "<x>"
        =TEXT(46082.75; "dddd d mmm yyyy h:mm AM/PM") => "Sunday 1 Mar 2026 6:00 PM"
        =TEXT(1.5; "[h]:mm:ss") => "36:00:00"
        =TEXT(1; """open") => #VALUE!
        "##,
    );
}

#[test]
fn rounding_follows_the_decimal_number_that_was_meant() {
    check(
        "
        =ROUND(2.675; 2) => 2.68
        =ROUND(-2.5) => -3
        =ROUNDUP(0.1+0.2; 1) => 0.3
        =INT(4.35*100) => 435
        =MOD(0.3; 0.1) => 0
        ",
    );
}

#[test]
fn a_basis_counts_days_alike_in_every_function() {
    check(
        r#"
        =YEARFRAC("2026-02-10"; "2026-05-10") => 0.25
        =RECEIVED("2026-02-10"; "2026-05-10"; 99; 0.04) => 100
        =PRICEDISC("2026-02-10"; "2026-05-10"; 0.04; 100) => 99
        =YEARFRAC("2026-02-28"; "2026-03-31")*360 => 31
        =YEARFRAC("2027-07-01"; "2028-07-01"; 1) => 1
        "#,
    );
}

#[test]
fn edges_that_the_standard_spells_out() {
    check(
        r#"
        =IF(FALSE(); 1) => FALSE
        =IF(FALSE(); 1; ) => 0
        =NEGBINOMDIST(0; 1; 0.5) => #NUM!
        =PERCENTRANK({0;1}; 1/12) => 0.0833
        =TRIM("a"&CHAR(9)&"b"&CHAR(9)&CHAR(10)&"c ")="a"&CHAR(9)&"b c" => TRUE
        =RANK(15; January) => #N/A
        =SUBTOTAL(9; [.B2:.B5]) => 60
        =LOOKUP(30; January; [.A2]) => "Eastern"
        =MATCH(2; {3;2;2;1}; -1) => 3
        =DCOUNT(Orders; ; {"Jan";"Feb"|">10";"<4"|10;""}) => 2
        =MULTIPLE.OPERATIONS([.C5]; [.C2]; [.B2]) => 16
        "#,
    );
}

#[test]
fn each_roman_form_is_shorter_and_reads_back() {
    check(
        r#"
        =TEXTJOIN(" "; 1; ROMAN(499; {0;1;2;3;4})) => "CDXCIX LDVLIV XDIX VDIV ID"
        =SUMPRODUCT(ABS(ARABIC(ROMAN(ROW([.A1:.A3999]); {0;1;2;3;4}))-ROW([.A1:.A3999]))) => 0
        "#,
    );
}
