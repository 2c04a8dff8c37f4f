//! Tests that take several nodes: for a set of cases, for a facet, and for the way down to a place.
//!
//! A class is a few runs of cases, one case for each class below it that has instances. Unseen classes are one more case,
//! with a flag for each facet that is tested. So k open classes take k columns, and not 2^k cases.

use super::node::{Case, Node, NodeId, NodeKind, PlaceId};
use super::place::{NO, Role, YES};
use super::store::Matrix;
use crate::typing::{Facet, Functor, Runs, Terms};

/// A node with its children, before it is in the matrix.
pub struct Formula {
    pub node: Node,
    pub children: Vec<Formula>,
}

/// Which values a test is for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Polarity {
    Inside,
    /// The other defined values.
    Outside,
    /// The other values, an undefined one too.
    NotInside,
}

impl Formula {
    pub fn test(place: PlaceId, cases: (Case, Case), children: Vec<Self>) -> Self {
        Self { node: Node::new(NodeKind::Test, place, cases), children }
    }

    pub fn any(place: PlaceId, mut children: Vec<Self>) -> Self {
        match children.pop_if(|only| only.node.place == place) {
            Some(only) if children.is_empty() => only,
            last => Self {
                node: Node::unconditional(NodeKind::Or, place),
                children: children.into_iter().chain(last).collect(),
            },
        }
    }

    pub fn all(place: PlaceId, children: Vec<Self>) -> Self {
        Self { node: Node::wildcard(place), children }
    }
}

impl Matrix {
    /// Those of `cases`, or of the others, that are possible at `id`.
    pub fn runs_on(&self, id: PlaceId, cases: &Runs, side: Polarity) -> Vec<(Case, Case)> {
        let place = self.place(id);
        let others = |end| cases.complement(end).iter().collect();
        let mut runs: Vec<_> = match side {
            Polarity::Inside => cases.iter().collect(),
            Polarity::Outside => others(place.defined_cases()),
            Polarity::NotInside => others(place.cases),
        };
        runs.retain(|&run| place.tested.as_ref().is_none_or(|tested| tested.possible.within(run).next().is_some()));
        runs
    }

    /// The test for `facet` at `id`. It may add a flag.
    pub fn facet_formula(&mut self, terms: &mut Terms<'_>, id: PlaceId, facet: Facet, side: Polarity) -> Formula {
        let (env, place) = (terms.env, self.place(id));
        let (Some(tested), wanted) = (&place.tested, if side == Polarity::Inside { YES } else { NO }) else {
            let runs = self.runs_on(id, &Runs::EMPTY, side);
            return Formula::any(id, runs.into_iter().map(|run| Formula::test(id, run, Vec::new())).collect());
        };
        if let Facet::Hidden(decl) = facet {
            let atoms = tested.outline.of_sort(env.sort(Functor::Declared(decl)));
            let is_own = |&atom| terms.functor(atom) == Some(Functor::Declared(decl));
            // A look-alike is tested beside its sort, of which it may be the only type here.
            if env[decl].data().is_some() && !tested.outline.is_open && !atoms.is_empty() && atoms.iter().all(is_own) {
                return if side == Polarity::Inside {
                    Formula::all(id, Vec::new())
                } else {
                    Formula::any(id, Vec::new())
                };
            }
            let flag = self.flag(id, facet);
            return Formula::all(id, vec![Formula::test(flag, (wanted, wanted), Vec::new())]);
        }
        let (objects, classes) = (place.signature_of(Functor::Object), env.hierarchy.with(facet));
        let is_implied = facet == Facet::Object || terms.implies(&tested.outline, facet);
        let unseen = objects.and_then(|it| it.unseen()).filter(|_| !is_implied && env.hierarchy.has_open(classes));
        let sure = match objects {
            Some(objects) if is_implied => objects.whole().into_iter().collect(),
            Some(objects) => objects.cases_of(env, classes),
            None => Runs::EMPTY,
        };
        terms.charge(4 * classes.iter().len());
        let flagged = unseen.filter(|_| side != Polarity::Inside).map(|case| (case, case));
        let runs = self.runs_on(id, &sure.iter().chain(flagged).collect(), side);
        let mut choices: Vec<Formula> = runs.into_iter().map(|run| Formula::test(id, run, Vec::new())).collect();
        if let Some(case) = unseen {
            let flag = Formula::test(self.flag(id, facet), (wanted, wanted), Vec::new());
            choices.push(Formula::test(id, (case, case), vec![flag]));
        }
        Formula::any(id, choices)
    }

    fn flag(&mut self, id: PlaceId, facet: Facet) -> PlaceId {
        let next = self.places().len() as PlaceId;
        let Some(tested) = &mut self.place_mut(id).tested else { return id };
        let flags = if matches!(facet, Facet::Hidden(_)) { &mut tested.hidden_flags } else { &mut tested.unseen_flags };
        let flag = *flags.entry(facet).or_insert(next);
        if flag == next { self.add_flag(id) } else { flag }
    }

    pub fn add_formula(&mut self, formula: &Formula) -> NodeId {
        let children: Vec<NodeId> = formula.children.iter().map(|child| self.add_formula(child)).collect();
        self.add(formula.node, &children)
    }

    /// The pattern for the values that have the place of `inner`, and match it there. It may add flags.
    pub fn way_down_to(&mut self, terms: &mut Terms<'_>, mut inner: NodeId) -> NodeId {
        while let Some(parent) = self.place(self.node(inner).place).parent {
            inner = match self.place(self.node(inner).place).role {
                Role::Part(case) => self.add(Node::new(NodeKind::Peek, parent, (case, case)), &[inner]),
                Role::Field(field) => {
                    let has_field = self.facet_formula(terms, parent, Facet::Field(field), Polarity::Inside);
                    let has_field = self.add_formula(&has_field);
                    self.add(Node::wildcard(parent), &[has_field, inner])
                }
                Role::Root | Role::View(_) | Role::Flag => self.add(Node::wildcard(parent), &[inner]),
            };
        }
        inner
    }
}
