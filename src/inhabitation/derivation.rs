//! A checked proof, from which a value can be drawn.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::typing::{Head, Instance, Taken, Term};

/// How a value of each of some types is built.
pub type Derivations = FxHashMap<Term, Rc<Derivation>>;

/// One for each of some goals.
pub type EachDerivation = Vec<Rc<Derivation>>;

pub enum Derivation {
    /// Any value of the type will do.
    Unconstrained,
    /// The value is one of those that contain it.
    Cycle,
    Built(Head, Instance, Derivations),
    Taken(Taken, Derivations),
}
