//! Complex numbers, which are text such as `3+4i`.

use std::f64::consts::{LN_2, LN_10};

use num_complex::Complex64 as Complex;

use super::Body::{Number, Text};
use crate::openformula::eval::{Call, Evaluator, Origin};
use crate::openformula::text::general;
use crate::openformula::value::{Calc, ErrorValue, Scalar, finite, require};
use crate::value::parse_number;

functions! {
    /// A complex number, written with `i` or `j`.
    "COMPLEX(real; imaginary; suffix?)" = Text(build), "3; 4" => r#""3+4i""#;
    /// The distance from zero.
    "IMABS(z)" = Number(|c| Ok(argument(c, 0)?.norm())), r#""3+4i""# => "5";
    /// The imaginary part.
    "IMAGINARY(z)" = Number(|c| Ok(argument(c, 0)?.im)), r#""3+4i""# => "4";
    /// The angle, above -π and up to π.
    "IMARGUMENT(z)" = Number(|c| Ok(argument(c, 0)?.arg())), r#""i""# => "1.5708";
    /// The conjugate.
    "IMCONJUGATE(z)" = Text(|c| unary(c, |z| z.conj())), r#""3+4i""# => r#""3-4i""#;
    /// The cosine.
    "IMCOS(z)" = Text(|c| unary(c, Complex::cos)), r#"=IMREAL(IMCOS("i"))"# => "1.54308";
    /// The hyperbolic cosine.
    "IMCOSH(z)" = Text(|c| unary(c, Complex::cosh)), r#"=IMREAL(IMCOSH("i"))"# => "0.540302";
    /// The cotangent.
    "IMCOT(z)" = Text(|c| unary(c, |z| z.cos().fdiv(z.sin()))), r#"=IMAGINARY(IMCOT("i"))"# => "-1.31304";
    /// The cosecant.
    "IMCSC(z)" = Text(|c| unary(c, |z| z.sin().finv())), r#"=IMAGINARY(IMCSC("i"))"# => "-0.850918";
    /// The hyperbolic cosecant.
    "IMCSCH(z)" = Text(|c| unary(c, |z| z.sinh().finv())), r#"=IMAGINARY(IMCSCH("i"))"# => "-1.1884";
    /// The quotient.
    "IMDIV(z; divisor)" = Text(|c| binary(c, |z, w| z / w)), r#""-1+7i"; "1+i""# => r#""3+4i""#;
    /// e to a complex power.
    "IMEXP(z)" = Text(|c| unary(c, Complex::exp)), "=IMREAL(IMEXP(COMPLEX(0; PI())))" => "-1";
    /// The natural logarithm.
    "IMLN(z)" = Text(|c| unary(c, Complex::ln)), "=IMAGINARY(IMLN(-1))" => "3.14159";
    /// The logarithm to base 10.
    "IMLOG10(z)" = Text(|c| unary(c, |z| z.ln() / LN_10)), r#"=IMREAL(IMLOG10("100i"))"# => "2";
    /// The logarithm to base 2.
    "IMLOG2(z)" = Text(|c| unary(c, |z| z.ln() / LN_2)), r#"=IMREAL(IMLOG2("8i"))"# => "3";
    /// A complex number to a power.
    "IMPOWER(z; power)" = Text(|c| binary(c, power)), r#""1+i"; 2"# => r#""2i""#;
    /// The product.
    "IMPRODUCT(numbers[]...)" = Text(|c| combine(c, Complex::ONE, |z, w| z * w)), r#""3+4i"; "1+i""# => r#""-1+7i""#;
    /// The real part.
    "IMREAL(z)" = Number(|c| Ok(argument(c, 0)?.re)), r#""3+4i""# => "3";
    /// The secant.
    "IMSEC(z)" = Text(|c| unary(c, |z| z.cos().finv())), r#"=IMREAL(IMSEC("i"))"# => "0.648054";
    /// The hyperbolic secant.
    "IMSECH(z)" = Text(|c| unary(c, |z| z.cosh().finv())), r#"=IMREAL(IMSECH("i"))"# => "1.85082";
    /// The sine.
    "IMSIN(z)" = Text(|c| unary(c, Complex::sin)), r#"=IMAGINARY(IMSIN("i"))"# => "1.1752";
    /// The hyperbolic sine.
    "IMSINH(z)" = Text(|c| unary(c, Complex::sinh)), r#"=IMAGINARY(IMSINH("i"))"# => "0.841471";
    /// The principal square root.
    "IMSQRT(z)" = Text(|c| unary(c, Complex::sqrt)), "-4" => r#""2i""#;
    /// The difference.
    "IMSUB(z; other)" = Text(|c| binary(c, |z, w| z - w)), r#""3+4i"; "1+i""# => r#""2+3i""#;
    /// The sum. Text in a range that is no complex number is left out.
    "IMSUM(numbers[]...)" = Text(|c| combine(c, Complex::ZERO, |z, w| z + w)), r#""3+4j"; "1+j""# => r#""4+5j""#;
    /// The tangent.
    "IMTAN(z)" = Text(|c| unary(c, |z| z.sin().fdiv(z.cos()))), r#"=IMAGINARY(IMTAN("i"))"# => "0.761594";
}

fn parse(text: &str) -> Option<Complex> {
    let parts = text.strip_suffix(['i', 'j'])?;
    let is_between = |(offset, _): &(usize, &str)| !parts[..*offset].ends_with(['e', 'E']);
    let (real, imaginary) =
        parts.split_at(parts.rmatch_indices(['+', '-']).find(is_between).map_or(0, |found| found.0));
    let imaginary = match imaginary {
        "" | "+" => 1.0,
        "-" => -1.0,
        digits => parse_number(digits)?,
    };
    // Adding zero turns -0 into 0, which would be on the other side of the logarithm's cut.
    Some(Complex::new(if real.is_empty() { 0.0 } else { parse_number(real)? }, imaginary + 0.0))
}

fn convert(eval: &mut Evaluator, value: &Scalar) -> Calc<Complex> {
    let Scalar::Text(text) = value else { return eval.number(value).map(Complex::from) };
    eval.scan(text)?;
    let number = parse(text).or_else(|| eval.text_as_number(text).map(Complex::from));
    number.ok_or_else(|| eval.unreadable(text, "a complex number"))
}

fn argument(call: &mut Call, index: usize) -> Calc<Complex> {
    let value = call.scalar(index);
    convert(call.eval, &value)
}

fn ends_in_j(value: &Scalar) -> bool {
    matches!(value, Scalar::Text(text) if text.ends_with('j'))
}

fn write(number: Complex, with_j: bool) -> Calc<String> {
    let (real, imaginary) = (finite(number.re)?, finite(number.im)?);
    if imaginary == 0.0 {
        return Ok(general(real));
    }
    let head = if real == 0.0 { String::new() } else { general(real) };
    let sign = if imaginary < 0.0 {
        "-"
    } else if real == 0.0 {
        ""
    } else {
        "+"
    };
    let size = Some(general(imaginary.abs())).filter(|size| size != "1").unwrap_or_default();
    Ok(format!("{head}{sign}{size}{}", if with_j { 'j' } else { 'i' }))
}

fn build(call: &mut Call) -> Calc<String> {
    let ([real, imaginary], suffix) = (call.numbers(0)?, call.text(2)?);
    require(matches!(&*suffix, "" | "i" | "j")).map_err(|_| ErrorValue::Value)?;
    write(Complex::new(real, imaginary), &*suffix == "j")
}

fn unary(call: &mut Call, work: fn(Complex) -> Complex) -> Calc<String> {
    write(work(argument(call, 0)?), ends_in_j(&call.scalar(0)))
}

fn binary(call: &mut Call, work: fn(Complex, Complex) -> Complex) -> Calc<String> {
    write(work(argument(call, 0)?, argument(call, 1)?), ends_in_j(&call.scalar(0)) || ends_in_j(&call.scalar(1)))
}

fn power(base: Complex, exponent: Complex) -> Complex {
    let is_whole = exponent.im == 0.0 && exponent.re.fract() == 0.0 && exponent.re.abs() < 1e6;
    if is_whole { base.powi(exponent.re as i32) } else { base.powc(exponent) }
}

fn combine(call: &mut Call, mut result: Complex, work: fn(Complex, Complex) -> Complex) -> Calc<String> {
    let mut with_j = false;
    call.each(.., |eval, value, origin| {
        match (convert(eval, &value), &value, origin) {
            (Err(_), Scalar::Text(_), Origin::Array | Origin::Cell) | (_, Scalar::Logical(_), Origin::Cell) => {}
            (number, ..) => (result, with_j) = (work(result, number?), with_j || ends_in_j(&value)),
        }
        Ok(())
    })?;
    write(result, with_j)
}
