//! The one search: is there a value that matches these patterns and none of those?
//!
//! That is Maranget's usefulness. Exhaustiveness, dead arms, dead alternatives, missing cases and covering sets
//! are all this query with other patterns. [`traversal`] narrows places until no rival can match. What is left is
//! a [`residual`], which is typed. If it is empty, the traversal goes on.

mod ask;
mod columns;
mod forcing;
mod memo;
mod query;
mod residual;
mod rounds;
mod rows;
mod traversal;

pub use ask::Searcher;
pub use query::{Evidence, Outcome, Query, Rival};
