//! Powers, logarithms, angles and chance.

use std::f64::consts::PI;

use super::Body::{Number, Unary};
use crate::openformula::decimal::{snap, sum};
use crate::openformula::eval::{Call, nearly_equal, power};
use crate::openformula::value::{Calc, ErrorValue, divide, require};

functions! {
    /// The number without its sign.
    "ABS(number)" = Unary(f64::abs), "-2" => "2";
    /// The arc cosine. All angles are in radians.
    "ACOS(number)" = Unary(f64::acos), "-1" => "3.14159";
    /// The inverse hyperbolic cosine.
    "ACOSH(number)" = Unary(libm::acosh), "2" => "1.31696";
    /// The arc cotangent, between 0 and π.
    "ACOT(number)" = Unary(|x| 1f64.atan2(x)), "-1" => "2.35619";
    /// The inverse hyperbolic cotangent.
    "ACOTH(number)" = Unary(|x| libm::atanh(x.recip())), "2" => "0.549306";
    /// The arc sine.
    "ASIN(number)" = Unary(f64::asin), "1" => "1.5708";
    /// The inverse hyperbolic sine.
    "ASINH(number)" = Unary(libm::asinh), "1" => "0.881374";
    /// The arc tangent.
    "ATAN(number)" = Unary(f64::atan), "1" => "0.785398";
    /// The angle of a point.
    "ATAN2(x; y)" = Number(angle), "-1; 0" => "3.14159";
    /// The inverse hyperbolic tangent.
    "ATANH(number)" = Unary(libm::atanh), "0.5" => "0.549306";
    /// The cosine.
    "COS(angle)" = Unary(f64::cos), "PI()" => "-1";
    /// The hyperbolic cosine.
    "COSH(number)" = Unary(f64::cosh), "1" => "1.54308";
    /// The cotangent.
    "COT(angle)" = Number(|c| divide(1.0, c.number(0)?.tan())), "PI()/4" => "1";
    /// The hyperbolic cotangent.
    "COTH(number)" = Number(|c| divide(1.0, c.number(0)?.tanh())), "1" => "1.31304";
    /// The cosecant.
    "CSC(angle)" = Number(|c| divide(1.0, c.number(0)?.sin())), "PI()/6" => "2";
    /// The hyperbolic cosecant.
    "CSCH(number)" = Number(|c| divide(1.0, c.number(0)?.sinh())), "1" => "0.850918";
    /// Radians as degrees.
    "DEGREES(angle)" = Unary(f64::to_degrees), "PI()" => "180";
    /// 1 if two numbers are equal, else 0.
    "DELTA(number; other?)" = Number(|c| c.numbers(0).map(|[x, y]| nearly_equal(x, y).into())), "2; 2" => "1";
    /// e to a power.
    "EXP(number)" = Unary(f64::exp), "1" => "2.71828";
    /// 1 if a number reaches the step, else 0.
    "GESTEP(number; step?)" = Number(|c| c.numbers(0).map(|[x, step]| (x >= step).into())), "5; 4" => "1";
    /// The natural logarithm.
    "LN(number)" = Unary(f64::ln), "2" => "0.693147";
    /// The logarithm to a base, 10 by default.
    "LOG(number; base?)" = Number(logarithm), "8; 2" => "3";
    /// The logarithm to base 10.
    "LOG10(number)" = Unary(f64::log10), "1000" => "3";
    /// The remainder, with the sign of the divisor.
    "MOD(number; divisor)" = Number(remainder), "-7; 3" => "2";
    /// π.
    "PI()" = Number(|_| Ok(PI)), "" => "3.14159";
    /// A number to a power, as `^` gives it.
    "POWER(number; power)" = Number(|c| power(c.number(0)?, c.number(1)?)), "2; 10" => "1024";
    /// The whole part of a division.
    "QUOTIENT(number; divisor)" = Number(|c| Ok(snap(divide(c.number(0)?, c.number(1)?)?).trunc())), "-7; 2" => "-3";
    /// Degrees as radians.
    "RADIANS(angle)" = Unary(f64::to_radians), "180" => "3.14159";
    /// A random number from 0 up to, but never, 1.
    "RAND()" = Number(|c| Ok(c.eval.cells.host().random())), "=RAND()<1" => "TRUE";
    /// A random whole number, both ends included.
    "RANDBETWEEN(low; high)" = Number(random_between), "=RANDBETWEEN(1; 6)<=6" => "TRUE";
    /// The secant.
    "SEC(angle)" = Unary(|x| x.cos().recip()), "PI()/3" => "2";
    /// The hyperbolic secant.
    "SECH(number)" = Unary(|x| x.cosh().recip()), "1" => "0.648054";
    /// A power series, whose powers start at `first` and rise by `step`.
    "SERIESSUM(x; first; step; coefficients[])" = Number(series), "2; 0; 1; {1;2;3}" => "17";
    /// 1, 0 or -1, as the number is positive, zero or negative.
    "SIGN(number)" = Unary(|x| if x == 0.0 { 0.0 } else { x.signum() }), "-5" => "-1";
    /// The sine.
    "SIN(angle)" = Unary(f64::sin), "PI()/6" => "0.5";
    /// The hyperbolic sine.
    "SINH(number)" = Unary(f64::sinh), "1" => "1.1752";
    /// The square root.
    "SQRT(number)" = Unary(f64::sqrt), "16" => "4";
    /// The square root of a number times π.
    "SQRTPI(number)" = Unary(|x| (x * PI).sqrt()), "1" => "1.77245";
    /// The tangent.
    "TAN(angle)" = Unary(f64::tan), "PI()/4" => "1";
    /// The hyperbolic tangent.
    "TANH(number)" = Unary(f64::tanh), "1" => "0.761594";
}

fn angle(call: &mut Call) -> Calc<f64> {
    match call.numbers(0)? {
        [0.0, 0.0] => Err(ErrorValue::DivZero),
        [x, y] => Ok(y.atan2(x)),
    }
}

fn logarithm(call: &mut Call) -> Calc<f64> {
    let ([number], base) = (call.positive(0)?, call.number_or(1, 10.0)?);
    require(base > 0.0)?;
    divide(number.log10(), base.log10()).map(snap)
}

fn remainder(call: &mut Call) -> Calc<f64> {
    let [number, divisor] = call.numbers(0)?;
    let times = divide(number, divisor)?;
    // 0.3 holds 0.1 three times, though not in binary.
    if divisor.fract() != 0.0 && times != 0.0 && snap(times).fract() == 0.0 {
        return Ok(0.0);
    }
    let rest = number % divisor;
    Ok(if rest != 0.0 && (rest < 0.0) != (divisor < 0.0) { rest + divisor } else { rest })
}

fn random_between(call: &mut Call) -> Calc<f64> {
    let (low, high) = (call.number(0)?.ceil(), call.number(1)?.floor());
    require(low <= high)?;
    Ok(low + (call.eval.cells.host().random() * (high - low + 1.0)).floor())
}

fn series(call: &mut Call) -> Calc<f64> {
    let ([x, first, step], coefficients) = (call.numbers(0)?, call.sequence(3..)?);
    Ok(sum(coefficients.iter().enumerate().map(|(index, factor)| factor * x.powf(first + index as f64 * step))))
}
