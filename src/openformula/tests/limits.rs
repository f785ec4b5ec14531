use super::{Bench, Syntax, check};

#[test]
fn what_is_too_large_is_an_error_value() {
    check(
        r#"
        =REPT("ab"; 1e12) => #NUM!
        =MUNIT(1e6) => #NUM!
        =SUMPRODUCT([.A:.XFD]+1) => #NUM!
        =CUMIPMT(0.1; 1e15; 1; 1; 1e15; 0) => #NUM!
        =IFERROR(TRANSPOSE([.1:.1048576]); "caught") => "caught"
        "#,
    );
}

#[test]
fn a_huge_range_costs_only_the_cells_in_use() {
    let mut bench = Bench::new(Syntax::OpenFormula, "'Next year'.F3");
    bench.options.limits.steps = 1000;
    bench.check("=SUM([Sales.A:.XFD]) => 134\n=COUNTIF([Sales.B:.B]; \"\")+5=2^20 => TRUE");
}

#[test]
fn names_that_never_end_run_out_of_steps() {
    let mut bench = Bench::new(Syntax::OpenFormula, "Sales.F3");
    bench.options.limits.steps = 10_000;
    assert!(bench.show("=IFERROR(Endless; 0)", false).contains("the limit `steps`"));
}

#[test]
fn long_and_deep_formulas_fit_a_small_stack() {
    let work = || {
        let bench = Bench::new(Syntax::OpenFormula, "Sales.F3");
        let nested = |depth| format!("={}1{}", "ABS(1*-".repeat(depth), ")".repeat(depth));
        assert_eq!(bench.show(&nested(199), false), "1");
        assert!(bench.show(&nested(100_000), false).contains("the limit `script-nesting`"));
        assert_eq!(bench.show(&format!("={}1", "1+".repeat(49_999)), false), "50000");
        assert_eq!(bench.show(&format!("={}1", "-".repeat(50_000)), false), "1");
        assert_eq!(bench.show(&format!("=LEN({}1)", "1&".repeat(49_999)), false), "50000");
    };
    std::thread::Builder::new().stack_size(512 * 1024).spawn(work).unwrap().join().unwrap();
}

#[test]
fn no_function_panics_on_odd_arguments() {
    let odd = r#"0 -1 1 2 0.5 13 46082 1e308 -1e308 1e-320 4e9 "" "é*" TRUE() #N/A
        [.Z9] [.A1:.D5] [.B:.B] January {1;2|3;4} {0} [.B2]~[.C2]"#;
    let odd: Vec<&str> = odd.split_whitespace().chain([""]).collect();
    let mut random = fastrand::Rng::with_seed(1);
    let mut bench = Bench::new(Syntax::OpenFormula, "Sales.F3");
    bench.options.limits.steps = 20_000;
    for (name, counts) in crate::openformula::functions::arities() {
        for _ in 0..20 {
            let arguments: Vec<&str> =
                (0..random.usize(counts.clone())).map(|_| odd[random.usize(..odd.len())]).collect();
            let source = format!("={name}({})", arguments.join(";"));
            let shown = bench.show(&source, false);
            assert!(!["inf", "-inf", "NaN"].contains(&shown.as_str()), "{source} gives {shown}");
        }
    }
}

#[test]
fn no_text_panics_the_parser() {
    let pieces = r#"[ ] [. .A1 : ! !! ' " $ $$ # #All @ ( ) { } ; , | ~ - % = R C R[1] 1 . e é SUM( Orders Sales"#;
    let pieces: Vec<&str> = pieces.split(' ').chain([" "]).collect();
    let mut random = fastrand::Rng::with_seed(2);
    for syntax in [Syntax::OpenFormula, Syntax::Excel] {
        let bench = Bench::new(syntax, "Sales.C3");
        for _ in 0..2000 {
            let source: String = (0..random.usize(1..7)).map(|_| pieces[random.usize(..pieces.len())]).collect();
            assert!(!bench.show(&source, true).is_empty(), "{source}");
        }
    }
}

#[test]
fn an_exact_look_up_does_not_read_a_long_column() {
    let mut bench = Bench::new(Syntax::OpenFormula, "Sales.F3");
    let row = |n: usize| [(n, 0, format!("Größe {}", n % 4000).as_str().into()), (n, 1, (n as f64 * 0.1).into())];
    bench.book.add_sparse_sheet("Long", (0..5000).flat_map(row)).unwrap();
    bench.options.limits.steps = 100;
    bench.check(
        r#"
        =VLOOKUP("GRÖSSE 900"; [Long.A:.B]; 2; 0) => 90
        =XLOOKUP("Größe 900"; [Long.A:.A]; [Long.B:.B]; ; 0; -1) => 490
        =MATCH("Größe 900"; [Long.A1001:.A5000]; 0) => 3901
        =MATCH(499.9; [Long.B:.B]; 0) => 5000
        =MATCH(0.3; [Long.B:.B]; 0) => 4
        =MATCH(499.9; [Long.B1:.B4999]; 0) => #N/A
        "#,
    );
}
