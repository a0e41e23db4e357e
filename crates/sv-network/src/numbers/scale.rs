//! From floats to integers and back.
//!
//! Data that are all short decimals are multiplied by a power of ten, which is exact, and shifted up
//! to fill the integer type. Other costs are multiplied by a power of two and rounded. Other bounds
//! are read as their shortest decimals, so that 0.1 + 0.2 is 0.3 even beside 1/3, and digits that do
//! not fit are rounded outward.

use sv_model::decimal::{self, DIGITS_LIMIT, POWERS};
use sv_model::rational;

use super::Int;

/// Whole numbers below this are exact as floats, with all their neighbours.
pub(crate) const EXACT_INTEGERS: f64 = (1_u64 << 53) as f64;

/// Keeps the factor of a binary scale finite.
const LARGEST_EXPONENT: i32 = 1000;

/// The same for a decimal scale.
const MOST_PLACES: i32 = 300;

/// Numbers are read in blocks that stay in the first cache between passes.
pub(crate) const BLOCK: usize = 1024;

/// The sum of sizes, the least number, and a sum that is zero only if all are whole. Separate
/// lanes let the loop use vector instructions.
fn totals(numbers: &[f64]) -> [f64; 3] {
    const LANES: usize = 4;
    let (mut sizes, mut least, mut fractions) =
        ([0.0; LANES], [f64::INFINITY; LANES], [0.0; LANES]);
    let (chunks, rest) = numbers.as_chunks::<LANES>();
    let mut add = |lane: usize, number: f64| {
        sizes[lane] += number.abs();
        least[lane] = if least[lane] < number { least[lane] } else { number };
        fractions[lane] += (number - decimal::round(number)).abs();
    };
    for chunk in chunks {
        (0..LANES).for_each(|lane| add(lane, chunk[lane]));
    }
    rest.iter().for_each(|&number| add(0, number));
    [sizes.iter().sum(), least.into_iter().fold(f64::INFINITY, f64::min), fractions.iter().sum()]
}

/// What must be known of some numbers to scale them.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Extent {
    /// The sum of their sizes.
    pub total: f64,
    /// The least of them, far or not.
    pub least: f64,
    /// The decimal places that write them all, unless one is not a short decimal.
    pub places: Option<u32>,
    /// Whether a finite number was left out as far.
    pub has_far: bool,
}

impl Extent {
    /// The extent of those numbers whose size is below `far`.
    pub(crate) fn of(numbers: &[f64], far: f64) -> Self {
        let mut extent = Self { total: 0.0, least: f64::INFINITY, places: Some(0), has_far: false };
        let near = |number: &f64| if number.abs() < far { number.abs() } else { 0.0 };
        for block in numbers.chunks(BLOCK) {
            // Bounds mostly repeat, and then one stands for the block.
            let first = block[0].to_bits();
            let repeats = block[block.len() / 2].to_bits() == first
                && block.iter().fold(0, |bits, number| bits | (number.to_bits() ^ first)) == 0;
            let (block, copies) = if repeats { (&block[..1], block.len()) } else { (block, 1) };
            let [mut total, least, fractions] = totals(block);
            if total >= far {
                extent.has_far |=
                    block.iter().any(|number| number.is_finite() && number.abs() >= far);
                total = block.iter().map(near).sum();
            }
            if fractions != 0.0 {
                extent.places =
                    extent.places.and_then(|known| places(known, block.iter().map(near)));
            }
            extent.total += total * copies as f64;
            extent.least = extent.least.min(least);
        }
        extent
    }

    /// The extent of both sets of numbers.
    pub(crate) fn join(self, other: Self) -> Self {
        let places = self.places.zip(other.places).map(|(a, b)| a.max(b));
        Self {
            total: self.total + other.total,
            least: self.least.min(other.least),
            places,
            has_far: self.has_far || other.has_far,
        }
    }

    /// The low bits left over when the numbers are held exactly in `N`, if they can be.
    pub(crate) fn spare_bits<N: Int>(self) -> Option<u32> {
        let scaled = self.total.max(f64::MIN_POSITIVE) * POWERS[self.places? as usize];
        u32::try_from(N::DATA_BITS - bits(scaled).max(1)).ok()
    }
}

/// A power of two above `size`.
fn bits(size: f64) -> i32 {
    size.clamp(f64::MIN_POSITIVE, f64::MAX).log2().floor() as i32 + 1
}

/// The decimal places, `known` or more, that write all of `sizes`.
fn places(known: u32, mut sizes: impl Iterator<Item = f64>) -> Option<u32> {
    sizes.try_fold(known, |most, size| {
        let fits = decimal::digits(size, POWERS[most as usize]).is_some() || size.fract() == 0.0;
        if fits { Some(most) } else { Some(most.max(decimal::places(size)?)) }
    })
}

/// What a [`Scale`] multiplies by.
#[derive(Debug, Clone, Copy)]
enum Factor {
    /// 10 to this power, which makes every number whole.
    Short(i32),
    /// 10 to this power. What is then not whole is rounded up.
    Long(i32),
    /// A power of two, and the product is rounded.
    Binary,
}

/// The map x ↦ round(x · factor) · 2^shift.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Scale {
    factor: f64,
    shift: u32,
    kind: Factor,
}

impl Scale {
    /// The finest scale at which the numbers of `extent` fit `N`.
    pub(crate) fn new<N: Int>(extent: Extent) -> Self {
        if let Some((places, shift)) = extent.places.zip(extent.spare_bits::<N>()) {
            return Self {
                factor: POWERS[places as usize],
                shift,
                kind: Factor::Short(places as i32),
            };
        }
        let exponent = (N::DATA_BITS - bits(extent.total)).min(LARGEST_EXPONENT);
        Self { factor: 2_f64.powi(exponent), shift: 0, kind: Factor::Binary }
    }

    /// The same among the powers of ten.
    pub(crate) fn decimal<N: Int>(extent: Extent) -> Self {
        let scale = Self::new::<N>(extent);
        if scale.is_exact() {
            return scale;
        }
        let places = (scale.factor.log10().floor() as i32).min(MOST_PLACES);
        Self { factor: 10_f64.powi(places), shift: 0, kind: Factor::Long(places) }
    }

    /// Whether nothing is rounded.
    pub(crate) fn is_exact(self) -> bool {
        matches!(self.kind, Factor::Short(_))
    }

    /// The integer that stands for 1.
    pub(crate) fn unit(self) -> f64 {
        self.factor * self.grain()
    }

    /// The least difference between two scaled data.
    pub(crate) fn grain(self) -> f64 {
        (1_u128 << self.shift) as f64
    }

    /// The integer that stands for `value`.
    #[inline(always)]
    pub(crate) fn apply<N: Int>(self, value: f64) -> N {
        let scaled = value * self.factor;
        let whole = if scaled.abs() < DIGITS_LIMIT && !matches!(self.kind, Factor::Long(_)) {
            N::from_i128(decimal::round_to_integer(scaled).into())
        } else {
            self.apply_long(value)
        };
        whole << self.shift
    }

    #[inline(never)]
    fn apply_long<N: Int>(self, value: f64) -> N {
        let (Factor::Short(places) | Factor::Long(places)) = self.kind else {
            return N::from_f64(value * self.factor);
        };
        let Some((digits, exponent)) = rational::decimal(value).filter(|own| own.0 != 0) else {
            return N::ZERO;
        };
        let (digits, power) = (i128::from(digits), places + exponent);
        let ten_to = 10_i128.saturating_pow(power.unsigned_abs());
        N::from_i128(if power >= 0 {
            digits.saturating_mul(ten_to)
        } else {
            -(-digits).div_euclid(ten_to)
        })
    }

    /// The float nearest to the number that `value`, a sum of scaled data, stands for.
    #[inline]
    pub(crate) fn undo<N: Int>(self, value: N) -> f64 {
        let whole = value >> self.shift;
        let float = whole.nearest();
        let places = match self.kind {
            Factor::Short(places @ 1..) if float.abs() >= EXACT_INTEGERS => places,
            Factor::Long(places) if float != 0.0 => places,
            _ => return float / self.factor,
        };
        nearest_decimal(whole.into(), places).unwrap_or(float / self.factor)
    }
}

/// The float nearest to `digits` × 10^−`places`. Converting and then dividing would round twice.
#[inline(never)]
fn nearest_decimal(digits: i128, places: i32) -> Option<f64> {
    format!("{digits}e{}", -places).parse().ok()
}
