//! Conditions and choices.

use super::Body::{Choice, Logical};
use crate::openformula::eval::{Branches, Call, Origin};
use crate::openformula::value::{Calc, ErrorValue, Operand, Scalar};

functions! {
    /// Whether all the values are true. Empty cells and text in cells are left out.
    "AND(values[]...)" = Logical(|c| tally(c).map(|(held, all)| held == all)), "1<2; 2<3" => "TRUE";
    /// The value with that number, from 1.
    "CHOOSE(index; values...)" = Choice(choose), r#"2; "low"; "high""# => r#""high""#;
    /// The logical value false.
    "FALSE()" = Logical(|_| Ok(false)), "" => "FALSE";
    /// One value if the condition holds, another if not. Only the chosen one is worked out.
    "IF(condition; then?; otherwise?)" = Choice(condition), r#"2>1; "yes"; "no""# => r#""yes""#;
    /// The value, or the alternative if it is an error.
    "IFERROR(value; alternative)" = Choice(|b| unless(b, |_| true)), "1/0; 0" => "0";
    /// The value, or the alternative if it is `#N/A`.
    "IFNA(value; alternative)" = Choice(|b| unless(b, |error| error == ErrorValue::NotAvailable)), "NA(); 0" => "0";
    /// The value after the first condition that holds; `#N/A` if none does.
    "IFS(condition...; value...)" = Choice(first_that_holds), r#"1>2; "a"; 2>1; "b""# => r#""b""#;
    /// The opposite.
    "NOT(value)" = Logical(|c| Ok(!c.logical_or(0, false)?)), "1>2" => "TRUE";
    /// Whether any value is true.
    "OR(values[]...)" = Logical(|c| tally(c).map(|(held, _)| held > 0)), "1>2; 2>1" => "TRUE";
    /// The result after the first case that equals the value. A last argument with no case is the default.
    "SWITCH(value; case; result; more?...)" = Choice(switch), r#"3; 1; "one"; 2; "two"; "many""# => r#""many""#;
    /// The logical value true.
    "TRUE()" = Logical(|_| Ok(true)), "" => "TRUE";
    /// Whether an odd number of the values is true.
    "XOR(values[]...)" = Logical(|c| tally(c).map(|(held, _)| held % 2 == 1)), "1<2; 2<3" => "FALSE";
}

/// How many values are true, and how many there are.
fn tally(call: &mut Call) -> Calc<(usize, usize)> {
    let (mut held, mut all) = (0, 0);
    call.each(.., |eval, value, origin| {
        if origin == Origin::Argument || !matches!(value, Scalar::Text(_)) {
            held += usize::from(eval.logical(&value)?);
            all += 1;
        }
        Ok(())
    })?;
    if all == 0 {
        Err(call.eval.explain(ErrorValue::Value, "there is no logical value to test"))
    } else {
        Ok((held, all))
    }
}

fn condition(branches: &mut Branches) -> Calc<Operand> {
    let holds = branches.holds(0)?;
    let chosen = if holds { 1 } else { 2 };
    if chosen < branches.count() { branches.pick(chosen) } else { Ok(holds.into()) }
}

fn choose(branches: &mut Branches) -> Calc<Operand> {
    let index = branches.test(0);
    match branches.eval.number(&index)? as usize {
        index if (1..branches.count()).contains(&index) => branches.pick(index),
        _ => Err(ErrorValue::Value),
    }
}

fn unless(branches: &mut Branches, caught: fn(ErrorValue) -> bool) -> Calc<Operand> {
    match branches.test(0) {
        Scalar::Error(error) if caught(error) => {
            branches.eval.cause = None;
            branches.pick(1)
        }
        _ => branches.pick(0),
    }
}

fn first_that_holds(branches: &mut Branches) -> Calc<Operand> {
    for index in (0..branches.count()).step_by(2) {
        if branches.holds(index)? {
            return branches.pick(index + 1);
        }
    }
    Err(branches.eval.explain(ErrorValue::NotAvailable, "none of the conditions holds"))
}

fn switch(branches: &mut Branches) -> Calc<Operand> {
    let (value, last) = (branches.test(0).checked()?, branches.count() - 1);
    for index in (1..last).step_by(2) {
        let case = branches.test(index);
        if branches.eval.compare(&value, &case)?.is_eq() {
            return branches.pick(index + 1);
        }
    }
    if last % 2 == 1 {
        branches.pick(last)
    } else {
        Err(branches.eval.explain(ErrorValue::NotAvailable, "no case fits"))
    }
}
