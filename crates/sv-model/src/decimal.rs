//! Short decimals: those of at most 15 digits, which are all different floats.
//!
//! A number that was typed is nearly always one, and stands for that decimal exactly. A number that
//! needs 16 or 17 digits was [computed](is_computed), and so rounded.

/// The powers of ten that a float holds exactly.
pub const POWERS: [f64; 23] = [
    1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16,
    1e17, 1e18, 1e19, 1e20, 1e21, 1e22,
];

/// The digits of a short decimal, read as a whole number, are below this in size.
pub const DIGITS_LIMIT: f64 = 1e15;

/// The floats near this one are the whole numbers.
const SHIFT: f64 = (3_u64 << 51) as f64;

/// The nearest whole number, for sizes below 2⁵¹. Unlike `f64::round` it needs no library call, so
/// loops over it are vectorised.
#[inline]
pub fn round(value: f64) -> f64 {
    (value + SHIFT) - SHIFT
}

/// [`round`] as an integer, in two instructions.
#[inline]
pub fn round_to_integer(value: f64) -> i64 {
    (value + SHIFT).to_bits().wrapping_sub(SHIFT.to_bits()) as i64
}

/// `value` × `power`, for one of the [`POWERS`], if that is a whole number of at most 15 digits.
#[inline]
pub fn digits(value: f64, power: f64) -> Option<f64> {
    let digits = round(value * power);
    (digits.abs() < DIGITS_LIMIT && digits / power == value).then_some(digits)
}

/// The fewest decimal places that write `value`, if it is a short decimal of at most 22 places.
pub fn places(value: f64) -> Option<u32> {
    let in_range = POWERS.iter().take_while(|&&power| (value * power).abs() < DIGITS_LIMIT);
    in_range.zip(0..).find_map(|(&power, places)| digits(value, power).map(|_| places))
}

/// Whether `value` bears the mark of rounding, as 0.30000000000000004 does: it is not whole, and
/// needs 16 or 17 digits.
pub fn is_computed(value: f64) -> bool {
    // Most numbers are whole or have a few places, and need not be printed to tell.
    let is_short = || power_for(value, 15).is_some_and(|power| digits(value, power).is_some());
    round(value) != value
        && !is_short()
        && crate::rational::decimal(value)
            .is_some_and(|(digits, exponent)| exponent < 0 && (digits as f64).abs() >= DIGITS_LIMIT)
}

/// The greatest of the [`POWERS`] that surely leaves `size` with at most `digits` digits before the
/// point.
#[inline]
pub fn power_for(size: f64, digits: i32) -> Option<f64> {
    let bits = ((size.to_bits() >> 52) & 0x7ff) as i32 - 1022;
    // Adding 400 makes the cast round down.
    let whole_digits = (f64::from(bits) * std::f64::consts::LOG10_2 + 400.0) as i32 - 399;
    let places = usize::try_from(digits - whole_digits).ok()?;
    Some(POWERS[places.min(POWERS.len() - 1)])
}

/// The decimal of about `digits` digits, at most 15, that is within a relative `tolerance` of
/// `value`, if there is one.
#[inline]
pub fn nearby(value: f64, digits: i32, tolerance: f64) -> Option<f64> {
    let power = power_for(value, digits)?;
    let short = round(value * power) / power;
    ((short - value).abs() <= tolerance * value.abs()).then_some(short)
}
