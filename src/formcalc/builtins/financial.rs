//! Loans and savings. Unlike a spreadsheet's, these functions take and give positive amounts.

use super::Body::Strict;
use super::{Arguments, Builtin, builtin};
use crate::error::{ScriptError, ScriptResult};
use crate::formcalc::promote;
use crate::math::annuity::{self, Due::End};
use crate::value::Value;

const MONTHS: f64 = 12.0;
const LOAN: &[&str] = &["principal", "yearly_rate", "payment", "first_month", "months"];

pub(super) const FUNCTIONS: &[Builtin] = &[
    builtin("Apr", &["principal", "payment", "months"], Strict(yearly_rate))
        .help("The yearly rate of a loan that is repaid monthly.")
        .example("Apr(2100, 1210, 2)", "1.2"),
    builtin("CTerm", &["rate", "future", "present"], Strict(periods_to_grow))
        .help("The periods that a deposit takes to grow to a future value.")
        .example("CTerm(0.1, 1331, 1000)", "3"),
    builtin("FV", &["payment", "rate", "periods"], Strict(future_value))
        .help("What equal payments grow to.")
        .example("FV(100, 0.1, 3)", "331"),
    builtin("IPmt", LOAN, Strict(interest_paid))
        .help("The interest paid on a loan in a run of months; 0 if the payment does not cover it.")
        .example("IPmt(1000, 0.12, 110, 1, 2)", "19"),
    builtin("NPV", &["rate", "flows..."], Strict(net_present_value))
        .help("The worth today of a cash flow at the end of each period.")
        .example("NPV(0.25, 125, 250)", "260"),
    builtin("Pmt", &["principal", "rate", "periods"], Strict(payment))
        .help("The equal payment that repays a loan.")
        .example("Pmt(2100, 0.1, 2)", "1210"),
    builtin("PPmt", LOAN, Strict(principal_paid))
        .help("The principal repaid on a loan in a run of months.")
        .example("PPmt(1000, 0.12, 110, 1, 2)", "201"),
    builtin("PV", &["payment", "rate", "periods"], Strict(present_value))
        .help("The worth today of equal payments.")
        .example("PV(1210, 0.1, 2)", "2100"),
    builtin("Rate", &["future", "present", "periods"], Strict(rate_of_growth))
        .help("The rate for one period at which a deposit grows to a future value.")
        .example("Rate(1440, 1000, 2)", "0.2"),
    builtin("Term", &["payment", "rate", "future"], Strict(periods_to_save))
        .help("The periods that equal payments take to grow to a future value.")
        .example("Term(100, 0.1, 331)", "3"),
];

fn positive(args: &Arguments<'_>, position: usize) -> ScriptResult<f64> {
    Some(args.number(position)).filter(|number| *number > 0.0).ok_or_else(|| args.refuse(position, "above zero"))
}

fn not_negative(args: &Arguments<'_>, position: usize) -> ScriptResult<f64> {
    Some(args.number(position)).filter(|number| *number >= 0.0).ok_or_else(|| args.refuse(position, "zero or more"))
}

fn three_positive(args: &Arguments<'_>) -> ScriptResult<[f64; 3]> {
    Ok([positive(args, 0)?, positive(args, 1)?, positive(args, 2)?])
}

fn yearly_rate(args: &Arguments<'_>) -> ScriptResult<Value> {
    let [principal, payment, months] = three_positive(args)?;
    // The payment would be all interest at this rate, so the answer is never above it.
    let guess = payment / principal;
    Ok(annuity::rate(months, -payment, principal, 0.0, End, guess).map_or(f64::NAN, |rate| rate * MONTHS).into())
}

fn periods_to_grow(args: &Arguments<'_>) -> ScriptResult<Value> {
    let [rate, future, present] = three_positive(args)?;
    Ok(annuity::periods(rate, 0.0, -present, future, End).into())
}

fn periods_to_save(args: &Arguments<'_>) -> ScriptResult<Value> {
    let [payment, rate, future] = three_positive(args)?;
    Ok(annuity::periods(rate, -payment, 0.0, future, End).into())
}

fn future_value(args: &Arguments<'_>) -> ScriptResult<Value> {
    let (payment, rate, periods) = (positive(args, 0)?, not_negative(args, 1)?, positive(args, 2)?);
    Ok(annuity::future_value(rate, periods, -payment, 0.0, End).into())
}

fn present_value(args: &Arguments<'_>) -> ScriptResult<Value> {
    let (payment, rate, periods) = (positive(args, 0)?, args.number(1), positive(args, 2)?);
    Ok(annuity::present_value(rate, periods, -payment, 0.0, End).into())
}

fn net_present_value(args: &Arguments<'_>) -> ScriptResult<Value> {
    Ok(annuity::net_present_value(positive(args, 0)?, args.values.iter().skip(1).map(promote::number)).into())
}

fn payment(args: &Arguments<'_>) -> ScriptResult<Value> {
    let [principal, rate, periods] = three_positive(args)?;
    Ok(annuity::payment(rate, periods, -principal, 0.0, End).into())
}

fn rate_of_growth(args: &Arguments<'_>) -> ScriptResult<Value> {
    let [future, present, periods] = three_positive(args)?;
    Ok(((future / present).powf(periods.recip()) - 1.0).into())
}

fn interest_paid(args: &Arguments<'_>) -> ScriptResult<Value> {
    Ok(repayments(args)?.map_or(0.0, |paid| paid.interest).into())
}

fn principal_paid(args: &Arguments<'_>) -> ScriptResult<Value> {
    let paid = repayments(args)?.ok_or_else(|| ScriptError::runtime("the payment does not cover the interest"))?;
    Ok(paid.principal.into())
}

struct Paid {
    interest: f64,
    principal: f64,
}

/// What a run of monthly payments goes to. `None` if they do not cover the interest.
fn repayments(args: &Arguments<'_>) -> ScriptResult<Option<Paid>> {
    let [loan, yearly_rate, payment] = three_positive(args)?;
    let (first, months) = (not_negative(args, 3)?.trunc(), not_negative(args, 4)?.trunc());
    let rate = yearly_rate / MONTHS;
    if payment < loan * rate {
        return Ok(None);
    }
    // Only full payments count. The margin keeps the last one of a loan that they repay exactly.
    let term = (annuity::periods(rate, -payment, loan, 0.0, End) + 1e-9).floor();
    let end = (first + months - 1.0).min(term).max(0.0);
    let start = (first - 1.0).clamp(0.0, end);
    let owed_after = |months| -annuity::future_value(rate, months, -payment, loan, End);
    let principal = owed_after(start) - owed_after(end);
    Ok(Some(Paid { interest: (end - start) * payment - principal, principal }))
}
