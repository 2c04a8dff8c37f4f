//! One column of the matrix.

use std::rc::Rc;
use std::sync::Arc;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use super::node::{Case, PlaceId};
use super::signature::{PatternSyntax, Signature};
use crate::typing::{
    DeclId, Env, Facet, FieldId, Floats, Functor, Head, Outline, Part, Runs, Sketch, Term, View, Want,
};

/// The two cases of a flag.
pub const NO: Case = 0;
pub const YES: Case = 1;

/// How a place is reached from its parent.
#[derive(Clone, Debug)]
pub enum Role {
    Root,
    /// It is a part of the values of this case.
    Part(Case),
    /// It is this field, in every class that has it. Where the class has not, it may be taken for anything, since each
    /// test of it comes with a test for the field.
    Field(FieldId),
    /// It is the result of this function, whatever the parent's case.
    View(Arc<View>),
    /// It is no value, but says whether something holds of the parent.
    Flag,
}

#[derive(Debug)]
pub struct Place {
    /// Its type before any equation. Below a tested place, that may have more values than can be there.
    pub ty: Term,
    pub parent: Option<PlaceId>,
    pub role: Role,
    /// One for each type that patterns test for here. There are several only where equations decide the type, and at a
    /// tested place.
    pub signatures: SmallVec<[Signature; 1]>,
    /// How many cases it has: those of the signatures, and then these two.
    pub cases: Case,
    /// The case of the values of all other types, unless the type is known.
    pub foreign: Option<Case>,
    /// The case of the undefined value, if the place is delicate.
    pub undefined: Option<Case>,
    /// Whether a pattern can stand here without the constructors that tell the type.
    pub has_known_type: bool,
    /// Whether choosing a case may bring an equation.
    pub has_equations: bool,
    /// Whether its value may be undefined. The result of a view is, until the view is evaluated.
    pub is_lazy: bool,
    /// Whether that matters. If the type surely has a value, an undefined one can be replaced by it
    /// without changing which arm is chosen (Maranget, section 4), and the place counts as strict.
    pub is_delicate: bool,
    /// Whether it is at or below an `indirect` field, where every case counts as possible.
    pub is_indirect: bool,
    /// Whether it is at or below a type that the request does not state.
    pub is_unstated: bool,
    /// Whether it is tested, or at or below a view. It then counts as a wildcard until it or a place below is narrowed.
    pub is_watched: bool,
    /// The results of the views of its value.
    pub views: Vec<PlaceId>,
    pub tested: Option<Box<Tested>>,
}

/// What a place at or below a set type has besides. Its cases come from the outline of its type, and each that the search
/// ends with is then checked against the type itself.
#[derive(Debug)]
pub struct Tested {
    pub outline: Rc<Outline>,
    /// The sort of each signature, and the reverse.
    pub sorts: Arc<[Functor]>,
    pub by_sort: FxHashMap<Functor, usize>,
    /// The cases that the outline allows.
    pub possible: Runs,
    pub fields: FxHashMap<FieldId, PlaceId>,
    /// The facets that the arms test.
    pub facets: IndexSet<Facet, FxBuildHasher>,
    /// The flags of an unseen class, and those of any value.
    pub unseen_flags: IndexMap<Facet, PlaceId, FxBuildHasher>,
    pub hidden_flags: IndexMap<Facet, PlaceId, FxBuildHasher>,
}

impl Place {
    /// A place that has no cases yet.
    pub fn new(part: Part, parent: Option<PlaceId>, role: Role) -> Self {
        Self {
            ty: part.ty,
            parent,
            role,
            signatures: SmallVec::new(),
            cases: 0,
            foreign: None,
            undefined: None,
            has_known_type: true,
            has_equations: false,
            is_lazy: !part.strict,
            is_delicate: false,
            is_indirect: part.indirect,
            is_unstated: false,
            is_watched: false,
            views: Vec::new(),
            tested: None,
        }
    }

    pub fn signature(&self, case: Case) -> Option<&Signature> {
        let position = self.signatures.partition_point(|signature| signature.cases().end <= case);
        self.signatures.get(position)
    }

    /// At a tested place, the signature of the values of `sort`.
    pub fn signature_of(&self, sort: Functor) -> Option<&Signature> {
        Some(&self.signatures[*self.tested.as_ref()?.by_sort.get(&sort)?])
    }

    /// `None` for a case that no pattern can name.
    pub fn head(&self, case: Case) -> Option<Head> {
        self.signature(case)?.head(case)
    }

    /// What the values of `case` are, at a tested place.
    pub fn want(&self, env: &Env<'_>, case: Case) -> Want {
        let others = || self.tested.as_ref().map_or(Want::Anything, |tested| Want::Unlike(Arc::clone(&tested.sorts)));
        self.signature(case).map_or_else(others, |signature| signature.want(env, case))
    }

    /// `value`, which has `head`, with a test of its type where a literal alone could be taken for another's.
    pub fn with_its_type(&self, env: &Env<'_>, head: &Head, value: Sketch) -> Sketch {
        let is_ambiguous = match head {
            Head::Floats(_, floats) if *floats == Floats::NAN => true,
            Head::Array { .. } | Head::Constructor(..) | Head::Tuple(_) => false,
            _ => {
                self.signatures.iter().any(|it| it.functor() != head.functor() && head.is_literal_of(env, it.functor()))
                    && (matches!(head, Head::Integers(..)) || !head.has_default_type(env))
            }
        };
        match head.functor() {
            Functor::Declared(decl) if is_ambiguous && self.tested.is_some() => {
                Sketch::all([Sketch::Is(decl, Vec::new()), value])
            }
            _ => value,
        }
    }

    /// Whether `class` is within its type, so that a case may name it.
    pub fn may_show(&self, env: &Env<'_>, class: DeclId) -> bool {
        let number = env.hierarchy.of(class).number;
        self.tested.as_ref().is_none_or(|it| it.outline.is_open || it.outline.classes.contains(number))
    }

    /// How many cases there are of defined values.
    pub fn defined_cases(&self) -> Case {
        self.undefined.unwrap_or(self.cases)
    }

    /// The cases from the one that gives the plainest witness, as up to three runs.
    pub fn plainest_first(&self, env: &Env<'_>, syntax: PatternSyntax) -> [Option<(Case, Case)>; 3] {
        // Where any value may stand, one of no tested type says most.
        let foreign = self.foreign.filter(|_| self.tested.as_ref().is_some_and(|tested| tested.outline.is_open));
        let first = self.signatures.first();
        let plainest = foreign.or(first.map(|it| it.plainest(env, syntax))).unwrap_or(0);
        let last_resort = first.and_then(Signature::not_a_number).filter(|&case| case > plainest);
        let before = |end: Case| end.checked_sub(1);
        [
            Some((plainest, last_resort.and_then(before).unwrap_or(Case::MAX))),
            before(plainest).map(|last| (0, last)),
            last_resort.map(|first| (first, Case::MAX)),
        ]
    }
}
