//! Integers of up to 128 bits, signed or not.

use std::borrow::Cow;

use ethnum::I256;
use serde::{Serialize, Serializer};
use utoipa::openapi::RefOr;
use utoipa::openapi::schema::{ObjectBuilder, OneOfBuilder, Schema, Type};

/// An integer from `i128::MIN` to `u128::MAX`. It is boxed so that patterns stay small.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Integer(Box<I256>);

/// The greatest magnitude that every JSON reader keeps exact.
const EXACT_IN_JSON: i64 = (1 << 53) - 1;

impl Integer {
    pub fn new(value: impl Into<I256>) -> Self {
        Self(Box::new(value.into()))
    }

    /// Reads decimal digits with an optional minus sign.
    pub fn parse(text: &str) -> Option<Self> {
        match text.as_bytes().first()? {
            b'-' => text.parse::<i128>().ok().map(Self::new),
            b'+' => None,
            _ => text.parse::<u128>().ok().map(Self::new),
        }
    }

    pub fn get(&self) -> I256 {
        *self.0
    }
}

impl Serialize for Integer {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match i64::try_from(self.get()) {
            Ok(small) if (-EXACT_IN_JSON..=EXACT_IN_JSON).contains(&small) => serializer.serialize_i64(small),
            _ => serializer.collect_str(&self.0),
        }
    }
}

impl utoipa::PartialSchema for Integer {
    fn schema() -> RefOr<Schema> {
        OneOfBuilder::new()
            .description(Some(
                "An integer of up to 128 bits, as a number or a decimal string. Answers use a string beyond 53 bits.",
            ))
            .item(ObjectBuilder::new().schema_type(Type::Integer))
            .item(ObjectBuilder::new().schema_type(Type::String).pattern(Some("^-?[0-9]+$")))
            .into()
    }
}

impl utoipa::ToSchema for Integer {
    fn name() -> Cow<'static, str> {
        "BigInteger".into()
    }
}
