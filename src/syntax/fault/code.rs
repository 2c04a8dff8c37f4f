//! The kinds of fault.

use serde::Deserialize;

/// The kinds of fault. Each has one stable name and one HTTP status.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Code {
    /// The body is in no encoding that can be read.
    Encoding,
    /// The body is compressed.
    ContentEncoding,
    /// The body is neither JSON nor OCaml.
    Syntax,
    /// A query parameter is unknown or has a wrong value.
    InvalidQuery,
    /// An object or a record has no field of this name.
    UnknownField,
    /// A required field is absent.
    MissingField,
    /// A field is given twice.
    DuplicateField,
    /// A value is not one that its place allows.
    InvalidValue,
    /// A name is declared twice.
    DuplicateName,
    /// No type has this name.
    UnknownType,
    /// A type variable is not in scope.
    UnknownVariable,
    /// No constructor has this name.
    UnknownConstructor,
    /// Several types have this constructor or field.
    AmbiguousName,
    /// There are too many or too few arguments or items.
    WrongArity,
    /// A pattern does not fit the type at its place.
    TypeMismatch,
    /// An alias is defined in terms of itself.
    AliasCycle,
    /// A type or a pattern is past a limit on nesting or size.
    TooDeep,
    /// The body is past its limit.
    BodyTooLarge,
    /// The answer would be past its limit.
    AnswerTooLarge,
    /// The service has no such route.
    NotFound,
    /// The route takes another method.
    MethodNotAllowed,
    /// The body came too slowly.
    Timeout,
    /// The service has no room for the request now.
    Overloaded,
    /// No Prolog engine can answer.
    EngineDown,
    /// A fault of inhabit's own.
    Internal,
}

impl Code {
    pub(crate) fn name_and_status(self) -> (&'static str, u16) {
        match self {
            Self::Encoding => ("encoding", 400),
            Self::ContentEncoding => ("content_encoding", 415),
            Self::Syntax => ("syntax", 400),
            Self::InvalidQuery => ("invalid_query", 400),
            Self::UnknownField => ("unknown_field", 422),
            Self::MissingField => ("missing_field", 422),
            Self::DuplicateField => ("duplicate_field", 422),
            Self::InvalidValue => ("invalid_value", 422),
            Self::DuplicateName => ("duplicate_name", 422),
            Self::UnknownType => ("unknown_type", 422),
            Self::UnknownVariable => ("unknown_variable", 422),
            Self::UnknownConstructor => ("unknown_constructor", 422),
            Self::AmbiguousName => ("ambiguous_name", 422),
            Self::WrongArity => ("wrong_arity", 422),
            Self::TypeMismatch => ("type_mismatch", 422),
            Self::AliasCycle => ("alias_cycle", 422),
            Self::TooDeep => ("too_deep", 422),
            Self::BodyTooLarge => ("body_too_large", 413),
            Self::AnswerTooLarge => ("answer_too_large", 413),
            Self::NotFound => ("not_found", 404),
            Self::MethodNotAllowed => ("method_not_allowed", 405),
            Self::Timeout => ("timeout", 408),
            Self::Overloaded => ("overloaded", 503),
            Self::EngineDown => ("engine_down", 503),
            Self::Internal => ("internal", 500),
        }
    }
}
