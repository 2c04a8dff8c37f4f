//! Integers of up to 128 bits, signed or not.

use std::borrow::Cow;
use std::fmt;
use std::hash::{Hash, Hasher};

use ethnum::I256;
use serde::{Serialize, Serializer};
use utoipa::openapi::RefOr;
use utoipa::openapi::schema::{AnyOfBuilder, KnownFormat, ObjectBuilder, Schema, SchemaFormat, Type};

/// An integer from `i128::MIN` to `u128::MAX`.
// It is boxed so that patterns stay small.
#[derive(Clone, Debug)]
pub struct Integer {
    value: Box<I256>,
    /// Whether the notation writes it as a character. It is the same integer either way.
    is_char: bool,
}

impl PartialEq for Integer {
    fn eq(&self, other: &Self) -> bool {
        self.value == other.value
    }
}

impl Eq for Integer {}

impl Hash for Integer {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.value.hash(state);
    }
}

/// The greatest magnitude that every JSON reader keeps exact.
const EXACT_IN_JSON: i64 = (1 << 53) - 1;

impl Integer {
    pub(crate) fn new(value: impl Into<I256>) -> Self {
        Self { value: Box::new(value.into()), is_char: false }
    }

    /// Reads decimal digits with an optional minus sign.
    pub(crate) fn parse(text: &str) -> Option<Self> {
        match text.as_bytes().first()? {
            b'-' => text.parse::<i128>().ok().map(Self::new),
            b'+' => None,
            _ => text.parse::<u128>().ok().map(Self::new),
        }
    }

    /// Reads a JSON number whose value is whole, however it is written: 100, 100.0, 1e2 or 1000e-1.
    pub(crate) fn from_number(number: &str) -> Option<Self> {
        Self::parse(number).or_else(|| Self::parse(&whole_digits(number)?))
    }

    pub(crate) fn get(&self) -> I256 {
        *self.value
    }

    pub(crate) fn as_char(&self) -> Option<char> {
        u32::try_from(self.get()).ok().and_then(char::from_u32).filter(|_| self.is_char)
    }

    /// Its value, unless that is above `i128::MAX`.
    pub fn to_i128(&self) -> Option<i128> {
        self.get().try_into().ok()
    }

    /// Its value, unless that is negative.
    pub fn to_u128(&self) -> Option<u128> {
        self.get().try_into().ok()
    }
}

macro_rules! from_primitives {
    ($($primitive:ty)*) => {$(
        impl From<$primitive> for Integer {
            fn from(value: $primitive) -> Self {
                Self::new(value)
            }
        }
    )*};
}

from_primitives!(i8 i16 i32 i64 i128 u8 u16 u32 u64 u128);

/// The character's code point.
impl From<char> for Integer {
    fn from(value: char) -> Self {
        Self { is_char: true, ..u32::from(value).into() }
    }
}

impl fmt::Display for Integer {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.value.fmt(out)
    }
}

/// The sign and digits of a JSON number, unless it has a fraction. One far beyond 128 bits loses some of its zeros.
pub fn whole_digits(number: &str) -> Option<String> {
    const MAX_ZEROS: i64 = 40;
    let (sign, magnitude) = number.split_at(usize::from(number.starts_with('-')));
    let (mantissa, exponent) = magnitude.split_once(['e', 'E']).unwrap_or((magnitude, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let digits = [whole, fraction].concat();
    let significant = digits.trim_end_matches('0');
    if significant.is_empty() {
        return Some("0".into());
    }
    let exponent = exponent.parse().unwrap_or(if exponent.starts_with('-') { i64::MIN } else { i64::MAX });
    let zeros = exponent.saturating_add(whole.len() as i64 - significant.len() as i64);
    let zeros = usize::try_from(zeros.min(MAX_ZEROS)).ok()?;
    Some(format!("{sign}{significant}{}", "0".repeat(zeros)))
}

impl Serialize for Integer {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match i64::try_from(self.get()) {
            Ok(small) if (-EXACT_IN_JSON..=EXACT_IN_JSON).contains(&small) => serializer.serialize_i64(small),
            _ => serializer.collect_str(&self.value),
        }
    }
}

impl utoipa::PartialSchema for Integer {
    fn schema() -> RefOr<Schema> {
        // With `oneOf`, a Java client would refuse every number, which Jackson also reads as a string.
        AnyOfBuilder::new()
            .description(Some(
                "An integer of up to 128 bits, as a number or a decimal string. Answers use a string beyond 53 bits.",
            ))
            .item(
                ObjectBuilder::new()
                    .schema_type(Type::Integer)
                    .format(Some(SchemaFormat::KnownFormat(KnownFormat::Int64))),
            )
            .item(ObjectBuilder::new().schema_type(Type::String).pattern(Some("^-?[0-9]+$")))
            .into()
    }
}

impl utoipa::ToSchema for Integer {
    fn name() -> Cow<'static, str> {
        "BigInteger".into()
    }
}
