//! The functions that views apply, and the promises of complete sets.

use super::{Pat, Ty};

/// Two of them may have one name, and then their results are of different declarations.
#[derive(Clone, Debug)]
pub struct Function {
    pub name: String,
    /// A polymorphic function applies to this declaration of one parameter, which is the variable of its result.
    /// In any other's result, the variables are the scrutinee's.
    pub subject: Option<usize>,
    pub result: Ty,
}

/// Every value of `subject` matches one of `patterns`.
#[derive(Clone, Debug)]
pub struct Promise {
    pub subject: Ty,
    pub patterns: Vec<Pat>,
    /// Whether some pattern stands at a type that only equations tell.
    pub has_dependent_column: bool,
}
