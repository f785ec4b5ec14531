//! A number as decimal digits, so that scaling and rounding work on what a person would write.

use crate::value::{Value, parse_number};

/// `0.digits` times ten to the power `point`.
#[derive(Debug, Clone, Default)]
pub(super) struct Decimal {
    pub(super) negative: bool,
    /// The first is never zero. Trailing zeros are those that the value was written with.
    digits: Vec<u8>,
    point: i32,
}

impl Decimal {
    pub(super) fn of(value: &Value) -> Option<Decimal> {
        if let Value::Text(text) = value {
            // A number of thousands of digits is read as far as a double holds it.
            let number = parse_number(text)?;
            return Decimal::read(text.trim()).or_else(|| Decimal::of(&Value::Number(number)));
        }
        let number = value.to_number().filter(|number| number.is_finite())?;
        // Fifteen digits drop the noise of binary arithmetic, so that 1.1 * 1.15 rounds as 1.265 does.
        let text = if number.abs() < 1e13 { format!("{number:.14e}") } else { format!("{number:e}") };
        let mut decimal = Decimal::read(&text)?;
        while decimal.digits.pop_if(|digit| *digit == 0).is_some() {}
        if decimal.is_zero() { Some(Decimal::default()) } else { Some(decimal) }
    }

    /// Reads text that is known to spell a number.
    fn read(text: &str) -> Option<Decimal> {
        const MOST_BYTES: usize = 400;
        let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let exponent =
            exponent.parse::<i16>().ok().filter(|power| power.unsigned_abs() < 400 && text.len() < MOST_BYTES)?;
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let all = whole.bytes().chain(fraction.bytes()).filter(u8::is_ascii_digit).map(|digit| digit - b'0');
        let digits: Vec<u8> = all.skip_while(|digit| *digit == 0).collect();
        let point = digits.len() as i32 - fraction.len() as i32 + i32::from(exponent);
        Some(Decimal { negative: text.starts_with('-') && !digits.is_empty(), digits, point })
    }

    pub(super) fn is_zero(&self) -> bool {
        self.digits.is_empty()
    }

    /// How many digits stand before the radix. Negative when zeros follow the radix.
    pub(super) fn magnitude(&self) -> i32 {
        if self.is_zero() { 0 } else { self.point }
    }

    /// How many digits the value has after the radix, trailing zeros included.
    pub(super) fn places(&self) -> i32 {
        (self.digits.len() as i32 - self.point).max(0)
    }

    /// Multiplies by a power of ten.
    pub(super) fn shift(&mut self, power: i32) {
        self.point += power;
    }

    /// The digit worth ten to the power `place`.
    pub(super) fn digit(&self, place: i32) -> u8 {
        usize::try_from(self.point - 1 - place).ok().and_then(|index| self.digits.get(index)).copied().unwrap_or(0)
    }

    /// Rounds to that many places after the radix, ties away from zero.
    pub(super) fn round(&mut self, places: i32) {
        if self.places() <= places {
            return;
        }
        let up = self.digit(-places - 1) >= 5;
        self.digits.truncate((self.point + places).max(0) as usize);
        if up {
            let nines = self.digits.iter().rev().take_while(|digit| **digit == 9).count();
            let kept = self.digits.len() - nines;
            self.digits[kept..].fill(0);
            match self.digits[..kept].last_mut() {
                Some(digit) => *digit += 1,
                None => {
                    self.digits.insert(0, 1);
                    self.point += 1;
                }
            }
        }
        if self.is_zero() {
            *self = Decimal { point: -places, ..Decimal::default() };
        }
    }
}
