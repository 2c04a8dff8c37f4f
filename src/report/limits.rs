//! The limits of one request, and what to tell a caller who meets one.

use super::answer::LimitReached;
use crate::inhabitation::Limit;
use crate::syntax::TextSyntax;

/// A limit that a request may set, up to the checker's ceiling.
#[derive(Clone, Copy, Debug)]
pub struct Adjustable {
    pub value: u64,
    ceiling: u64,
}

#[derive(Clone, Copy, Debug)]
pub struct LimitsInForce {
    pub depth: Adjustable,
    pub steps: Adjustable,
    pub request_steps: u64,
    /// Whether earlier matches have used those up.
    pub is_request_spent: bool,
    pub answer_bytes: usize,
}

impl Adjustable {
    pub fn new(asked: u64, ceiling: u64) -> Self {
        Self { value: asked.min(ceiling), ceiling }
    }

    fn advice(self, name: &str, syntax: TextSyntax) -> String {
        let ceiling = self.ceiling;
        match syntax {
            _ if self.value >= ceiling => format!("that is the server's ceiling, which `--max-{name}` raises"),
            TextSyntax::Ml => format!("raise `limits.{name}`, or `{name}` in the query, up to {ceiling}"),
            TextSyntax::Notation => format!("raise the option `{name}`, as far as `{name} = {ceiling};`"),
        }
    }
}

impl LimitsInForce {
    pub(super) fn reached(&self, limit: Limit, syntax: TextSyntax) -> LimitReached {
        let Self { depth, steps, request_steps, is_request_spent, .. } = *self;
        let (name, message) = match limit {
            Limit::Depth => {
                ("depth", format!("the search reached a depth of {}; {}", depth.value, depth.advice("depth", syntax)))
            }
            Limit::Steps if is_request_spent => (
                "request_steps",
                format!(
                    "earlier matches used the request's {request_steps} steps; split the request, or raise `--max-request-steps`"
                ),
            ),
            Limit::Steps | Limit::Cancelled => {
                ("steps", format!("the search used its {} steps; {}", steps.value, steps.advice("steps", syntax)))
            }
            Limit::Size => {
                ("size", "a goal or the matrix is too large to hold, or a family does not stop reducing; simplify the match or its types".into())
            }
            Limit::Forall => ("forall", "a polymorphic value was neither found nor refuted; no limit helps".into()),
            Limit::Engine => ("engine", "the Prolog engine failed on this goal, or its proof of a value did not pass the check".into()),
        };
        LimitReached { name: name.into(), message }
    }
}
