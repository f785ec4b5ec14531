use super::{check_by, outcome};
use crate::Limits;
use crate::formcalc::Program;

fn compile(script: &str) -> Program {
    Program::compile(script, &Limits::default()).unwrap()
}

#[test]
fn programs_can_be_shared_between_threads() {
    let program = compile("; only a comment");
    assert!(std::thread::scope(|scope| scope.spawn(|| program.is_empty()).join().unwrap()));
    assert!(!compile("0").is_empty());
}

#[test]
fn faults_are_found_without_running() {
    let faults = |script: &str| {
        let faults = compile(script).faults(|name| name == "execCalculate");
        faults.into_iter().map(|fault| outcome(Err(fault.into()))).collect::<Vec<_>>().join(" | ")
    };
    check_by(
        faults,
        &[
            ("execCalculate() Sum(1)", ""),
            (
                "func f() do 1 endfunc if (0) then Roundd(f(2)) endif",
                "1:35: unknown function `Roundd`; did you mean `Round`? | 1:42: `f` takes no arguments, not 1",
            ),
            ("return", "1:1: `return` is a reserved word with no documented meaning"),
        ],
    );
}

#[test]
fn accessors_are_listed_with_their_use() {
    let mentions = |script: &str| {
        let mentions = compile(script).mentions().into_iter();
        mentions.map(|it| format!("{} {:?} {}", it.path, it.usage, it.at.column)).collect::<Vec<_>>().join(", ")
    };
    check_by(
        mentions,
        &[
            ("this = Row[-1].Sum + Row[2]..Tax", "$ Assign 1, Row[-1].Sum Read 8, Row[2]..Tax Read 22"),
            ("var i = 1 Row[i].#field[0]", "Row[*].#field[0] Read 11"),
            ("Exists(Page.a\\.b)", "Page.a\\.b Test 8"),
            ("_Row.addInstance(n).index", "_Row Call(\"addInstance\") 1, n Read 18"),
            ("Sum(Row.[Qty > 1].Amount)", "Row[*].Amount Read 5"),
            ("var r = Ref(Row) r.Amount", "Row Read 13"),
        ],
    );
}
