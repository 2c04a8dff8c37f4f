//! Type expressions, as the request writes them.

use std::fmt;

use serde::Serialize;
use utoipa::ToSchema;

use super::Literal;

/// A type expression.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, ToSchema)]
#[serde(tag = "kind", rename_all = "snake_case")]
#[schema(no_recursion)]
#[non_exhaustive]
pub enum Type {
    /// A declared or predeclared type.
    #[non_exhaustive]
    Named {
        /// The declaration's name.
        name: String,
        /// One argument for each of its parameters.
        #[schema(required = false, nullable)]
        args: Vec<Type>,
    },
    /// A type variable. In a scrutinee it may stand for any type.
    #[non_exhaustive]
    Var {
        /// The variable's name.
        name: String,
    },
    /// A product.
    #[non_exhaustive]
    Tuple {
        /// The types of its items.
        items: Vec<Type>,
    },
    /// A function, which is always inhabited.
    #[non_exhaustive]
    Function {
        /// The argument's type.
        from: Box<Type>,
        /// The result's type.
        to: Box<Type>,
    },
    /// An array or a slice.
    #[non_exhaustive]
    Array {
        /// The type of its items.
        item: Box<Type>,
        /// Its length, if the type fixes one.
        length: Option<u64>,
    },
    /// A polymorphic type.
    #[non_exhaustive]
    Forall {
        /// The variables that it binds.
        vars: Vec<String>,
        /// The type that holds for all of them.
        body: Box<Type>,
    },
    /// A type that the caller cannot describe. It may be any type.
    Unknown,
    /// The values of any of some types. With none, it has no values.
    #[non_exhaustive]
    Union {
        /// Its members.
        items: Vec<Type>,
    },
    /// The values that some types have in common.
    #[non_exhaustive]
    Intersection {
        /// At least one type.
        items: Vec<Type>,
    },
    /// One value of `string`, `int` or `bool`.
    #[non_exhaustive]
    Literal {
        /// The value.
        value: Literal,
    },
    /// A type constructor applied to further arguments, as `f a` is in Haskell.
    #[non_exhaustive]
    Apply {
        /// A variable, or a named type that lacks its last arguments.
        head: Box<Type>,
        /// The further arguments.
        args: Vec<Type>,
    },
}

/// ML syntax.
impl fmt::Display for Type {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fn list(
            out: &mut fmt::Formatter<'_>,
            items: impl Iterator<Item = impl fmt::Display>,
            between: &str,
        ) -> fmt::Result {
            items
                .enumerate()
                .try_for_each(|(index, item)| write!(out, "{}{item}", if index == 0 { "" } else { between }))
        }
        match self {
            Self::Named { name, args } => {
                match args.as_slice() {
                    [] => {}
                    [only] => write!(out, "{} ", Operand(only))?,
                    _ => out.write_str("(").and(list(out, args.iter(), ", ")).and(out.write_str(") "))?,
                }
                out.write_str(name)
            }
            Self::Var { name } => write!(out, "'{}", name.trim_start_matches('\'')),
            Self::Tuple { items } if items.is_empty() => out.write_str("()"),
            Self::Tuple { items } => list(out, items.iter().map(Operand), " * "),
            Self::Function { from, to } => write!(out, "{} -> {to}", Operand(from)),
            Self::Array { item, length: None } => write!(out, "{} array", Operand(item)),
            Self::Array { item, length: Some(length) } => write!(out, "{} array[{length}]", Operand(item)),
            Self::Forall { vars, body } => list(out, vars.iter().map(Self::var), " ").and(write!(out, ". {body}")),
            Self::Unknown => out.write_str("_"),
            Self::Union { items } if items.is_empty() => out.write_str("never"),
            Self::Union { items } => list(out, items.iter().map(Operand), " | "),
            Self::Intersection { items } => list(out, items.iter().map(Operand), " & "),
            Self::Literal { value } => value.fmt(out),
            Self::Apply { head, args } => {
                args.iter().try_for_each(|arg| write!(out, "{} ", Operand(arg))).and(Operand(head).fmt(out))
            }
        }
    }
}

/// A type in a place where it may need parentheses.
struct Operand<'a>(&'a Type);

impl fmt::Display for Operand<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            Type::Union { items } if items.is_empty() => self.0.fmt(out),
            Type::Tuple { .. }
            | Type::Function { .. }
            | Type::Forall { .. }
            | Type::Union { .. }
            | Type::Intersection { .. } => write!(out, "({})", self.0),
            simple => simple.fmt(out),
        }
    }
}
