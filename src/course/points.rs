//! Points, summed exactly: ten tenths make 1, and so do three thirds.

use std::fmt;

use crate::base::toml_table::Table;

/// A whole number of units so small that every decimal of six places, divided by any number up to 30, is exact.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Points(u128);

/// A number from a course file, as the simplest fraction that it can stand for: 0.3333333333333333 is a third.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fraction {
    numerator: u32,
    denominator: u32,
}

/// One of the ever closer fractions that a continued fraction gives.
#[derive(Clone, Copy)]
struct Convergent {
    numerator: f64,
    denominator: f64,
}

/// The least common multiple of 1 to 30, times a million.
const UNITS_PER_POINT: u128 = 2_329_089_562_800 * 1_000_000;
const UNITS_PER_PRINTED_DIGIT: u128 = UNITS_PER_POINT / 10_000;
const MOST_POINTS: f64 = 1_000_000.0;

impl Fraction {
    pub const NONE: Fraction = Fraction::new(0, 1);
    pub const ALL: Fraction = Fraction::new(1, 1);

    pub const fn new(numerator: u32, denominator: u32) -> Fraction {
        Fraction { numerator, denominator }
    }

    /// Follows the continued fraction of `value` until it is as close as a float can tell.
    pub fn nearest(value: f64) -> Fraction {
        let tolerance = 1e-13 * value.max(1.0);
        let mut previous = Convergent { numerator: 1.0, denominator: 0.0 };
        let mut best = Convergent { numerator: value.floor(), denominator: 1.0 };
        let mut rest = value.fract();
        while (best.numerator / best.denominator - value).abs() > tolerance && rest > 0.0 {
            let whole = rest.recip().floor();
            let next = Convergent {
                numerator: whole * best.numerator + previous.numerator,
                denominator: whole * best.denominator + previous.denominator,
            };
            if next.numerator.max(next.denominator) > f64::from(u32::MAX) {
                break;
            }
            previous = best;
            best = next;
            rest = rest.recip().fract();
        }
        Fraction::new(best.numerator as u32, best.denominator as u32)
    }

    /// The share of an exercise's points under `key`.
    pub fn read_share(table: &Table<'_>, key: &str) -> Option<Fraction> {
        Fraction::read(table, key, 1.0, "a share of the points, from 0 to 1")
    }

    fn read(table: &Table<'_>, key: &str, most: f64, required: &str) -> Option<Fraction> {
        let value: f64 = table.get(key)?;
        if !(0.0..=most).contains(&value) {
            table.diagnostics.add(table.place(key).error(format!("`{key}` must be {required}")));
            return None;
        }
        Some(Fraction::nearest(value))
    }
}

impl Points {
    pub const ZERO: Points = Points(0);
    pub const ONE: Points = Points(UNITS_PER_POINT);

    pub fn read(table: &Table<'_>, key: &str) -> Option<Points> {
        let required = "a number that is not negative, up to a limit of a million";
        let number = Fraction::read(table, key, MOST_POINTS, required)?;
        Some(Points::ONE.times(number))
    }

    pub fn times(self, fraction: Fraction) -> Points {
        let numerator = u128::from(fraction.numerator);
        let denominator = u128::from(fraction.denominator.max(1));
        Points((self.0 * numerator + denominator / 2) / denominator)
    }

    /// The value to four decimals, as it is printed.
    pub fn rounded(self) -> f64 {
        self.ten_thousandths() as f64 / 10_000.0
    }

    pub fn is_whole(self) -> bool {
        self.ten_thousandths().is_multiple_of(10_000)
    }

    /// What share of `max` this is. Of nothing, everyone has all.
    pub fn share_of(self, max: Points) -> f64 {
        if max.0 == 0 { 1.0 } else { self.0 as f64 / max.0 as f64 }
    }

    pub fn is_below(self, percent: f64, max: Points) -> bool {
        self.share_of(max) * 100.0 + 1e-9 < percent
    }

    fn ten_thousandths(self) -> u64 {
        ((self.0 + UNITS_PER_PRINTED_DIGIT / 2) / UNITS_PER_PRINTED_DIGIT) as u64
    }
}

impl std::ops::Add for Points {
    type Output = Points;

    fn add(self, other: Points) -> Points {
        Points(self.0 + other.0)
    }
}

impl std::iter::Sum for Points {
    fn sum<I: Iterator<Item = Points>>(points: I) -> Points {
        points.fold(Points::ZERO, |sum, next| sum + next)
    }
}

impl fmt::Display for Points {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let ten_thousandths = self.ten_thousandths();
        let whole = ten_thousandths / 10_000;
        let decimals = ten_thousandths % 10_000;
        if decimals == 0 {
            return fmt::Display::fmt(&whole, f);
        }
        let digits = format!("{decimals:04}");
        write!(f, "{whole}.{}", digits.trim_end_matches('0'))
    }
}

/// Whole points are written as integers, and others to four decimals.
impl serde::Serialize for Points {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if self.is_whole() {
            serializer.serialize_u64(self.ten_thousandths() / 10_000)
        } else {
            serializer.serialize_f64(self.rounded())
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn points(value: f64) -> Points {
        Points::ONE.times(Fraction::nearest(value))
    }

    #[test]
    fn sums_are_exact() {
        assert_eq!([points(0.1); 10].into_iter().sum::<Points>(), Points::ONE);
        assert_eq!([points(1.0 / 3.0); 3].into_iter().sum::<Points>(), Points::ONE);
        assert_eq!([Points::ONE.times(Fraction::new(1, 7)); 7].into_iter().sum::<Points>(), Points::ONE);
    }

    #[test]
    fn four_decimals_are_printed_at_most() {
        let printed = [0.0, 2.0, 0.05, 2.0 / 3.0, 12.5, 0.33, 1e-9, 999_999.25].map(|value| points(value).to_string());
        assert_eq!(printed, ["0", "2", "0.05", "0.6667", "12.5", "0.33", "0", "999999.25"]);
    }
}
