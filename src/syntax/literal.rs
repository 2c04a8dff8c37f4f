//! The value of a literal type.

use std::borrow::Cow;
use std::fmt;

use serde::{Serialize, Serializer};
use utoipa::openapi::RefOr;
use utoipa::openapi::schema::{AnyOfBuilder, KnownFormat, ObjectBuilder, Schema, SchemaFormat, Type};

use super::Integer;

/// The one value of a literal type.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Literal {
    /// A value of `string`.
    String(String),
    /// A value of `int`.
    Integer(Integer),
    /// A value of `bool`.
    Bool(bool),
}

impl From<&str> for Literal {
    fn from(value: &str) -> Self {
        Self::String(value.into())
    }
}

impl From<String> for Literal {
    fn from(value: String) -> Self {
        Self::String(value)
    }
}

impl<T: Into<Integer>> From<T> for Literal {
    fn from(value: T) -> Self {
        Self::Integer(value.into())
    }
}

impl From<bool> for Literal {
    fn from(value: bool) -> Self {
        Self::Bool(value)
    }
}

impl fmt::Display for Literal {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::String(text) => write!(out, "{text:?}"),
            Self::Integer(value) => value.fmt(out),
            Self::Bool(value) => value.fmt(out),
        }
    }
}

/// An integer is always a number here, since a string would be another literal.
impl Serialize for Literal {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::String(text) => serializer.serialize_str(text),
            Self::Integer(value) => match value.to_i128() {
                Some(signed) => serializer.serialize_i128(signed),
                None => serializer.serialize_u128(value.get().as_u128()),
            },
            Self::Bool(value) => serializer.serialize_bool(*value),
        }
    }
}

impl utoipa::PartialSchema for Literal {
    fn schema() -> RefOr<Schema> {
        let of_type = |ty| ObjectBuilder::new().schema_type(ty);
        AnyOfBuilder::new()
            .description(Some("A string, an integer of up to 128 bits, or a boolean."))
            .item(of_type(Type::Boolean))
            .item(of_type(Type::Integer).format(Some(SchemaFormat::KnownFormat(KnownFormat::Int64))))
            .item(of_type(Type::String))
            .into()
    }
}

impl utoipa::ToSchema for Literal {
    fn name() -> Cow<'static, str> {
        "LiteralValue".into()
    }
}
