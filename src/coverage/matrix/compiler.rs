//! What the matrix is built with, and how places come to be.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::formula::{Formula, Polarity};
use super::node::{Case, NodeId, PlaceId};
use super::place::{Place, Role};
use super::store::Matrix;
use super::told::Telling;
use crate::coverage::cost;
use crate::inhabitation::{Budget, Limit};
use crate::typing::{Args, DeclId, Facet, FieldId, Form, Head, Origin, Part, Pat, Term, Terms, TypedArm};

/// A pattern that waits for its place to be built, and the node that it will be.
#[derive(Clone, Copy)]
pub struct Occurrence<'p> {
    pub pattern: &'p Pat,
    pub node: NodeId,
    pub context: Context<'p>,
}

/// What a pattern stands in.
#[derive(Clone, Copy)]
pub struct Context<'p> {
    pub arm: &'p TypedArm,
    /// Whose variables its views' types have, by its position in [`Compiler::scopes`].
    pub scope: u32,
    /// Whether the node is for the values that fail the pattern.
    pub is_negated: bool,
    pub purpose: Duty,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Duty {
    /// A test of an arm, under no `not`. It may tell the type at its place.
    Telling,
    Testing,
    /// Part of the row for the values that break a promise. No arm evaluates it, so it must itself say exactly when a
    /// pattern fails without diverging.
    Promising,
}

/// The match itself, or a `complete` set at one place.
pub struct VariableScope {
    pub vars: Args,
    /// How many sets it took to make the places that it makes.
    pub generation: u8,
}

/// What a test asks of the value at its place.
#[derive(Clone, Copy)]
pub enum Demand<'p> {
    Head(&'p Head, &'p [(u32, Pat)]),
    Whole(DeclId),
    Facet(Facet),
    /// That it is defined, which for a promise must be a test that can fail.
    Defined,
}

pub struct Test<'p> {
    pub node: NodeId,
    pub asked: Demand<'p>,
    pub context: Context<'p>,
    /// The signatures whose values it may accept, by their positions at its place.
    pub signatures: SmallVec<[usize; 1]>,
}

/// A place that is not built yet.
#[derive(Default)]
pub struct Unbuilt<'p> {
    pub occurrences: Vec<Occurrence<'p>>,
    /// The nodes that are to test that its view has not been evaluated.
    pub unevaluated: Vec<NodeId>,
    pub generation: u8,
}

pub struct Compiler<'c, 'p, 'e> {
    pub matrix: Matrix,
    pub terms: &'c mut Terms<'e>,
    pub budget: &'c mut Budget,
    /// A parent comes before its children.
    pub waiting: VecDeque<Unbuilt<'p>>,
    pub built: PlaceId,
    pub scopes: Vec<VariableScope>,
    /// The views of the place at hand, by their names.
    pub views: FxHashMap<&'p str, SmallVec<[(Term, PlaceId); 1]>>,
    /// The places of the fields of the one at hand.
    pub fields: FxHashMap<FieldId, PlaceId>,
    pub tellings: Vec<Telling>,
    /// The patterns that lints may point at, by their numbers.
    pub noted: Vec<(u32, NodeId)>,
}

impl<'p> Context<'p> {
    pub fn negated(self) -> Self {
        let purpose = if self.purpose == Duty::Telling { Duty::Testing } else { self.purpose };
        Self { is_negated: !self.is_negated, purpose, ..self }
    }

    pub fn at(self, pattern: &'p Pat, node: NodeId) -> Occurrence<'p> {
        Occurrence { pattern, node, context: self }
    }
}

impl<'p> Compiler<'_, 'p, '_> {
    #[inline]
    pub fn check(&mut self) -> Result<(), Limit> {
        self.check_with(0)
    }

    #[inline]
    pub fn check_with(&mut self, further_nodes: usize) -> Result<(), Limit> {
        self.budget.charge(self.terms.take_work());
        if self.matrix.overflows_with(further_nodes) || self.terms.is_full() {
            Err(Limit::Size)
        } else {
            self.budget.check()
        }
    }

    /// Which values a test in `context` is for. In a strict language a promise is about values that match, so all that
    /// they need is evaluated, and an undefined result breaks it.
    pub fn side(&self, context: Context<'_>) -> Polarity {
        match context {
            Context { is_negated: false, .. } => Polarity::Inside,
            Context { purpose: Duty::Promising, .. } if self.terms.env.is_strict() => Polarity::NotInside,
            _ => Polarity::Outside,
        }
    }

    pub fn new_place(&mut self, part: Part, parent: Option<PlaceId>, role: Role, generation: u8) -> PlaceId {
        let ty = self.terms.settled(part.ty);
        let ty = if self.terms.meets_unfolding() { self.terms.open(ty) } else { ty };
        let ty = if self.terms.meets_sets() { ty } else { self.terms.reduct(ty) };
        let (ty, is_view) = (self.terms.settled(ty), matches!(role, Role::View(_)));
        let above = parent.map(|parent| self.matrix.place(parent));
        let is_watched = is_view || above.is_some_and(|above| above.is_watched);
        let above = above.filter(|_| !is_view);
        let is_indirect = part.indirect || above.is_some_and(|above| above.is_indirect);
        // A variable of the scrutinee that is no index, and that typing has not inferred, may vary in the same way.
        let varies = matches!(self.terms.node(ty), Form::Var(Origin::Free(_))) && !self.terms.traits(ty).indexed;
        let is_unstated = varies || self.terms.is_unstated(ty) || above.is_some_and(|above| above.is_unstated);
        self.catch_up();
        self.waiting.push_back(Unbuilt { generation, ..Unbuilt::default() });
        self.matrix.add_place(Place { ty, is_indirect, is_unstated, is_watched, ..Place::new(part, parent, role) })
    }

    /// Gives the flags that were added their turns, in which nothing is done.
    pub fn catch_up(&mut self) {
        self.waiting.resize_with(self.matrix.places().len() - self.built as usize, Unbuilt::default);
    }

    /// Leaves `occurrence` for a place that is not built yet.
    #[inline]
    pub fn put_off(&mut self, place: PlaceId, occurrence: Occurrence<'p>) {
        self.waiting[(place - self.built) as usize].occurrences.push(occurrence);
    }

    pub fn generation(&self, context: Context<'_>) -> u8 {
        self.scopes[context.scope as usize].generation
    }

    pub fn place_of_part(
        &mut self,
        parent: PlaceId,
        case: Case,
        head: &Head,
        position: u32,
        context: Context<'_>,
    ) -> PlaceId {
        let id = self.matrix.split_of(self.terms, parent, case);
        let places = &self.matrix.split(id).places;
        let position = match *head {
            Head::Array { items, rest: Some(rest), .. } if position >= rest => {
                places.len() - (items - position) as usize
            }
            _ => position as usize,
        };
        places[position].unwrap_or_else(|| self.new_part(parent, case, position, self.generation(context)))
    }

    pub fn new_part(&mut self, parent: PlaceId, case: Case, position: usize, generation: u8) -> PlaceId {
        let split = self.matrix.split_of(self.terms, parent, case);
        let place = self.new_place(
            self.matrix.split(split).instance.parts[position],
            Some(parent),
            Role::Part(case),
            generation,
        );
        self.matrix.set_place_of_part(split, position, place);
        place
    }

    pub fn place_of_field(&mut self, parent: PlaceId, field: FieldId, context: Context<'_>) -> PlaceId {
        if let Some(&known) = self.fields.get(&field) {
            return known;
        }
        let bound = self.terms.field_bound(self.matrix.place(parent).ty, field);
        let place = self.new_place(bound, Some(parent), Role::Field(field), self.generation(context));
        *self.fields.entry(field).or_insert(place)
    }

    /// Makes `id` the root of `formula`.
    pub fn fill_with(&mut self, id: NodeId, formula: &Formula) {
        let first = self.matrix.fill(id, formula.node, formula.children.iter().map(|_| None));
        self.budget.charge(cost::COMPILE_TEST);
        formula.children.iter().zip(first..).for_each(|(child, id)| self.fill_with(id, child));
    }
}
