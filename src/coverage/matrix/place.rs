//! One column of the matrix.

use smallvec::SmallVec;

use super::node::{Case, PlaceId};
use super::signature::Signature;
use crate::typing::{Head, Term};

#[derive(Debug)]
pub struct Place {
    /// Its type before any equation.
    pub ty: Term,
    pub parent: Option<PlaceId>,
    /// One for each type that patterns test for here. There are several only where equations decide the type.
    pub signatures: SmallVec<[Signature; 1]>,
    /// How many cases it has: those of the signatures, and then these two.
    pub cases: Case,
    /// The case of the values of all other types, unless the type is known.
    pub foreign: Option<Case>,
    /// The case of the undefined value, if the place is delicate.
    pub undefined: Option<Case>,
    /// Whether `ty` itself is that of the one signature.
    pub has_known_type: bool,
    /// Whether choosing a case may bring an equation.
    pub has_equations: bool,
    /// Whether its value may be undefined.
    pub is_lazy: bool,
    /// Whether that matters. If the type surely has a value, an undefined one can be replaced by it
    /// without changing which arm is chosen (Maranget, section 4), and the place counts as strict.
    pub is_delicate: bool,
    /// Whether it is at or below an `indirect` field, where every case counts as possible.
    pub is_indirect: bool,
    /// Whether it is at or below a type that the request does not state.
    pub is_unstated: bool,
}

impl Place {
    pub fn signature(&self, case: Case) -> Option<&Signature> {
        self.signatures.iter().find(|signature| signature.cases().contains(&case))
    }

    /// `None` for a case that no pattern can name.
    pub fn head(&self, case: Case) -> Option<Head> {
        self.signature(case)?.head(case)
    }
}
