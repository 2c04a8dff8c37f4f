//! Writing requests, with their matches and goals.

use crate::syntax::{
    Arm, CallerSpan, CompleteSet, Declaration, Goal, Limits, Match, Pattern, Request, Semantics, TextSyntax, Type,
    TypeEquation,
};

impl Request {
    /// A request with these declarations, and no question yet.
    pub fn new(types: impl IntoIterator<Item = Declaration>) -> Self {
        Self { types: types.into_iter().collect(), ..Self::default() }
    }

    /// Adds a match to check.
    pub fn with_match(mut self, one: Match) -> Self {
        self.matches.push(one);
        self
    }

    /// Adds a type to find a value of.
    pub fn with_goal(mut self, goal: Goal) -> Self {
        self.goals.push(goal);
        self
    }

    /// Promises that every value of `ty` matches one of `patterns`.
    pub fn with_complete(mut self, ty: Type, patterns: impl IntoIterator<Item = Pattern>) -> Self {
        self.complete.push(CompleteSet { ty, patterns: patterns.into_iter().collect() });
        self
    }

    /// Asks for lints.
    pub fn lints(self) -> Self {
        Self { lints: Some(true), ..self }
    }

    /// Says which values the language has.
    pub fn with_semantics(self, semantics: Semantics) -> Self {
        Self { semantics: Some(semantics), ..self }
    }

    /// Says how the answer's texts write patterns and types.
    pub fn with_syntax(self, syntax: TextSyntax) -> Self {
        Self { syntax: Some(syntax), ..self }
    }

    /// Bounds the work for each match.
    pub fn with_limits(self, limits: Limits) -> Self {
        Self { limits: Some(limits), ..self }
    }

    /// Says that a failed guard tries the next or-alternative, as in Rust.
    pub fn guards_retry(self) -> Self {
        Self { guards_retry: Some(true), ..self }
    }

    /// Asks what each arm takes, and why each dismissed case is impossible.
    pub fn explain(self) -> Self {
        Self { explain: Some(true), ..self }
    }

    /// Lets a faulty match have errors of its own, so that the others are still answered.
    pub fn keep_going(self) -> Self {
        Self { keep_going: Some(true), ..self }
    }
}

impl Limits {
    /// Sets how many constructors deep a wildcard is split.
    pub fn with_depth(self, depth: u64) -> Self {
        Self { depth: Some(depth), ..self }
    }

    /// Sets the work on one match.
    pub fn with_steps(self, steps: u64) -> Self {
        Self { steps: Some(steps), ..self }
    }

    /// Sets the most missing cases to list.
    pub fn with_missing(self, missing: u64) -> Self {
        Self { missing: Some(missing), ..self }
    }
}

impl Match {
    /// A match on values of type `scrutinee`. A bare pattern will do for an arm.
    pub fn new(scrutinee: Type, arms: impl IntoIterator<Item = impl Into<Arm>>) -> Self {
        Self { arms: arms.into_iter().map(Into::into).collect(), ..Self::without_arms(scrutinee) }
    }

    /// A match with no arms, which is exhaustive just when its type has no value.
    pub fn without_arms(scrutinee: Type) -> Self {
        Self { id: None, scrutinee, given: None, equations: Vec::new(), arms: Vec::new(), span: None }
    }

    /// Says that the scrutinee has already matched `pattern`.
    pub fn given(self, pattern: Pattern) -> Self {
        Self { given: Some(Box::new(pattern)), ..self }
    }

    /// Says that two types, which may mention the scrutinee's variables, are equal here.
    pub fn with_equation(mut self, left: Type, right: Type) -> Self {
        self.equations.push(TypeEquation { left, right });
        self
    }

    /// Gives it a name to find it by in the answer.
    pub fn with_id(self, id: impl Into<String>) -> Self {
        Self { id: Some(id.into()), ..self }
    }

    /// Says where it stands in the caller's source.
    pub fn at(self, span: CallerSpan) -> Self {
        Self { span: Some(Box::new(span)), ..self }
    }
}

impl Arm {
    /// An arm with no guard.
    pub fn new(pattern: Pattern) -> Self {
        Self { pattern, guard: false, refutation: false, span: None }
    }

    /// An arm with a guard, which therefore covers nothing.
    pub fn guarded(pattern: Pattern) -> Self {
        Self { guard: true, ..Self::new(pattern) }
    }

    /// An arm whose author claims that no value reaches it.
    pub fn refutation(pattern: Pattern) -> Self {
        Self { refutation: true, ..Self::new(pattern) }
    }

    /// Says where it stands in the caller's source.
    pub fn at(self, span: CallerSpan) -> Self {
        Self { span: Some(Box::new(span)), ..self }
    }
}

impl From<Pattern> for Arm {
    fn from(pattern: Pattern) -> Self {
        Self::new(pattern)
    }
}

impl Goal {
    /// Asks for a value of `ty`.
    pub fn new(ty: Type) -> Self {
        Self { id: None, ty }
    }

    /// Gives it a name to find it by in the answer.
    pub fn with_id(self, id: impl Into<String>) -> Self {
        Self { id: Some(id.into()), ..self }
    }
}
