//! Writing patterns.

use crate::syntax::{CallerSpan, Integer, Pattern, Type};

impl Pattern {
    /// The wildcard.
    pub const ANY: Self = Self::Any { name: None, span: None };

    /// A variable, which matches as the wildcard does.
    pub fn variable(name: impl Into<String>) -> Self {
        Self::Any { name: Some(name.into()), span: None }
    }

    /// A choice, tried from left to right.
    pub fn or(alternatives: impl IntoIterator<Item = Self>) -> Self {
        Self::Or { alternatives: alternatives.into_iter().collect(), span: None }
    }

    /// A tuple.
    pub fn tuple(items: impl IntoIterator<Item = Self>) -> Self {
        Self::Tuple { items: items.into_iter().collect(), span: None }
    }

    /// A record. Omitted fields are wildcards.
    pub fn record(fields: impl IntoIterator<Item = (impl Into<String>, Self)>) -> Self {
        Self::Record { fields: Box::new(fields.into_iter().collect()), ty: None, span: None }
    }

    /// A constructor, with a pattern for each of its fields.
    pub fn constructor(name: impl Into<String>, args: impl IntoIterator<Item = Self>) -> Self {
        Self::Constructor { name: name.into(), args: args.into_iter().collect(), fields: None, ty: None, span: None }
    }

    /// A constructor, with patterns by field name. Omitted fields are wildcards.
    pub fn constructor_with_fields(
        name: impl Into<String>,
        fields: impl IntoIterator<Item = (impl Into<String>, Self)>,
    ) -> Self {
        let fields = Some(Box::new(fields.into_iter().collect()));
        Self::Constructor { name: name.into(), args: Vec::new(), fields, ty: None, span: None }
    }

    /// One integer or character.
    pub fn integer(value: impl Into<Integer>) -> Self {
        Self::Integer { value: value.into(), span: None }
    }

    /// The integers from `min` to `max`, both included. An absent end is unbounded.
    pub fn range(min: Option<Integer>, max: Option<Integer>) -> Self {
        Self::Range { min, max, span: None }
    }

    /// One string.
    pub fn string(value: impl Into<String>) -> Self {
        Self::String { value: value.into(), span: None }
    }

    /// One float, which must be finite.
    pub fn float(value: f64) -> Self {
        Self::Float { value, span: None }
    }

    /// An array of just these items.
    pub fn array(items: impl IntoIterator<Item = Self>) -> Self {
        Self::Array { items: items.into_iter().collect(), rest: None, span: None }
    }

    /// An array with any number of items between `prefix` and `suffix`.
    pub fn array_with_rest(prefix: impl IntoIterator<Item = Self>, suffix: impl IntoIterator<Item = Self>) -> Self {
        let mut items: Vec<Self> = prefix.into_iter().collect();
        let rest = Some(items.len());
        items.extend(suffix);
        Self::Array { items, rest, span: None }
    }

    /// A bang pattern, which evaluates the value first.
    pub fn force(pattern: Self) -> Self {
        Self::Force { pattern: Box::new(pattern), span: None }
    }

    /// A test of the type. For a class, `args` are patterns for all of its own fields, or none.
    pub fn is(declaration: impl Into<String>, args: impl IntoIterator<Item = Self>) -> Self {
        Self::Is { ty: declaration.into().into(), args: args.into_iter().collect(), fields: None, span: None }
    }

    /// A test of the class, with patterns for its own and inherited fields by name.
    pub fn is_with_fields(
        class: impl Into<String>,
        fields: impl IntoIterator<Item = (impl Into<String>, Self)>,
    ) -> Self {
        let fields = Some(Box::new(fields.into_iter().collect()));
        Self::Is { ty: class.into().into(), args: Vec::new(), fields, span: None }
    }

    /// The values that match all of `patterns`, which are tried from left to right.
    pub fn and(patterns: impl IntoIterator<Item = Self>) -> Self {
        Self::And { patterns: patterns.into_iter().collect(), span: None }
    }

    /// The values that do not match `pattern`.
    pub fn negation(pattern: Self) -> Self {
        Self::Not { pattern: Box::new(pattern), span: None }
    }

    /// The values for which the pure function `name` gives a result, of type `result`, that matches `pattern`.
    pub fn view(name: impl Into<String>, result: Type, pattern: Self) -> Self {
        Self::View { name: name.into(), ty: Box::new(result), pattern: Box::new(pattern), span: None }
    }

    /// The strings that start with `value`.
    pub fn prefix(value: impl Into<String>) -> Self {
        Self::Prefix { value: value.into(), span: None }
    }

    /// The floats from `min` to `max`, both included and finite. An absent end includes infinity.
    pub fn float_range(min: Option<f64>, max: Option<f64>) -> Self {
        Self::FloatRange { min, max, span: None }
    }

    /// Names the declaration of a constructor or record pattern. Other patterns have none, and stay as they are.
    pub fn of_type(mut self, declaration: impl Into<String>) -> Self {
        if let Self::Constructor { ty, .. } | Self::Record { ty, .. } = &mut self {
            *ty = Some(declaration.into().into());
        }
        self
    }

    /// Says where it stands in the caller's source.
    pub fn at(mut self, span: CallerSpan) -> Self {
        *self.span_mut() = Some(Box::new(span));
        self
    }
}
