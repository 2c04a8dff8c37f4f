//! Questions that walk a term. Terms are shared and may be cyclic, so each walk marks where it has been.

use super::{Args, Ease, Form, Functor, Term, Terms};
use crate::stack;

impl Terms<'_> {
    /// Calls `visit` once on each distinct part of `roots`, which it reaches through `follow`.
    pub fn visit(&mut self, roots: &[Term], follow: fn(&Self, Term) -> Term, mut visit: impl FnMut(Term, &Form<'_>)) {
        self.marks.forget(self.nodes.len());
        let mut pending: smallvec::SmallVec<[Term; 32]> = roots.iter().rev().copied().collect();
        while let Some(term) = pending.pop() {
            let term = follow(self, term);
            self.work += 1;
            if self.marks.set(term, 0) {
                visit(term, self.node(term));
                pending.extend(self.args(term).iter().rev().copied());
            }
        }
    }

    /// The same under the current bindings, and also into the arguments of hidden types that are not reduced.
    pub fn visit_deeply(&mut self, roots: &[Term], mut visit: impl FnMut(Term, &Form<'_>)) {
        self.marks.forget(self.nodes.len());
        let mut pending: smallvec::SmallVec<[Term; 32]> = roots.iter().rev().copied().collect();
        while let Some(term) = pending.pop() {
            let term = self.resolve(term);
            self.work += 1;
            if self.marks.set(term, 0) {
                visit(term, self.node(term));
                let fact = self.as_hidden(term).filter(|fact| fact.calls.is_none());
                pending.extend(fact.map_or(self.args(term), |fact| &fact.args).iter().rev().copied());
            }
        }
    }

    /// The variables of `types` as they were before any equation.
    pub fn variables_as_written(&mut self, types: &[Term]) -> Vec<Term> {
        let mut variables = Vec::new();
        self.visit(types, Self::settled, |term, node| variables.extend(matches!(node, Form::Var(_)).then_some(term)));
        variables
    }

    /// Whether an equation may bind one of the variables of `ty`.
    pub fn may_be_refined(&mut self, ty: Term) -> bool {
        let variables = self.variables_as_written(&[ty]);
        variables.into_iter().any(|var| self.traits(var).indexed || self.as_hidden(var).is_some())
    }

    pub fn is_cyclic(&mut self, term: Term) -> bool {
        self.marks.forget(self.nodes.len());
        self.finds_cycle(term)
    }

    fn finds_cycle(&mut self, term: Term) -> bool {
        const OPEN: u8 = 0;
        const FINISHED: u8 = 1;
        let term = self.resolve(term);
        self.work += 1;
        if !self.traits(term).has_vars {
            return false;
        }
        if let Some(mark) = self.marks.get(term) {
            return mark == OPEN;
        }
        self.marks.set(term, OPEN);
        let found = stack::grow(|| (0..self.args(term).len()).any(|index| self.finds_cycle(self.args(term)[index])));
        self.marks.set(term, FINISHED);
        found
    }

    /// How sure a value of `term` is under the current bindings.
    pub fn ease(&mut self, term: Term) -> Ease {
        self.reduce_for_ease(&[term]);
        self.marks.forget(self.nodes.len());
        self.ease_below(term)
    }

    /// Whether no search is needed to find values of all `types`.
    pub fn plainly_have_values(&mut self, types: impl IntoIterator<Item = Term>) -> bool {
        let types: Args = types.into_iter().collect();
        self.reduce_for_ease(&types);
        self.marks.forget(self.nodes.len());
        types.into_iter().all(|ty| self.ease_below(ty) != Ease::Unsure)
    }

    /// A call that can be reduced must not be taken for a variable. This reduces those whose values `types` need.
    fn reduce_for_ease(&mut self, types: &[Term]) {
        if !self.meets_unfolding || self.hidden.is_empty() {
            return;
        }
        let (mut pending, mut seen) = (Args::from_slice(types), rustc_hash::FxHashSet::default());
        while let Some(term) = pending.pop() {
            self.work += 1;
            let term = self.resolve(term);
            if self.traits(term).ease != Ease::IfUnconstrained || !seen.insert(term) {
                continue;
            }
            match self.functor(term) {
                None => pending.push(self.normal(term)),
                Some(functor) if functor.is_connective() => pending.extend_from_slice(self.args(term)),
                Some(functor) => pending.extend(self.env.ease_of(functor).1.map(|position| self.args(term)[position])),
            }
        }
    }

    /// Whether `term` itself is a variable that may be as large a type as is wanted.
    fn is_free(&self, term: Term) -> bool {
        let bounds = |it: &super::Inclusion| it.watched.contains(&term) && self.resolve(it.sup) != term;
        self.functor(term).is_none() && !self.inclusions().any(bounds)
    }

    /// The member of a union or an intersection whose plainest value is one of the whole, if one is known.
    pub fn easiest_member(&mut self, ty: Term) -> Option<Term> {
        let (env, members) = (self.env, Args::from_slice(self.args(ty)));
        if matches!(self.functor(ty), Some(Functor::Intersection(_))) {
            return self.only_constraint(&members).filter(|_| self.ease(ty) != Ease::Unsure);
        }
        let rank = |terms: &mut Self, member: Term| {
            let rank = match terms.functor(terms.resolve(member)) {
                Some(Functor::Declared(decl)) => env[decl].recipe.as_ref().map_or(u32::MAX, |recipe| recipe.rank),
                Some(Functor::Literal(_) | Functor::Array(None)) => 0,
                _ => u32::MAX,
            };
            (terms.ease(member), rank)
        };
        let ranked = members.into_iter().map(|member| (rank(self, member), member));
        ranked.min_by_key(|(rank, _)| *rank).filter(|((ease, _), _)| *ease != Ease::Unsure).map(|(_, member)| member)
    }

    /// The one of `members` that is left when the free variables are taken to hold everything.
    fn only_constraint(&self, members: &[Term]) -> Option<Term> {
        let mut others = members.iter().copied().filter(|&member| !self.is_free(self.resolve(member)));
        match (others.next(), others.next()) {
            (only, None) => only.or(members.first().copied()),
            _ => None,
        }
    }

    fn ease_below(&mut self, term: Term) -> Ease {
        const BY_MARK: [Ease; 3] = [Ease::Always, Ease::IfUnconstrained, Ease::Unsure];
        let term = self.resolve(term);
        self.work += 1;
        let traits = self.traits(term);
        if self.functor(term).is_none() && !self.is_free(term) {
            return Ease::Unsure;
        }
        let (Some(functor), Ease::IfUnconstrained) = (self.functor(term), traits.ease) else { return traits.ease };
        if let Some(mark) = self.marks.get(term) {
            return BY_MARK[mark as usize];
        }
        // Meeting this term again on the way down means a recursive type, which is a search's business.
        self.marks.set(term, Ease::Unsure as u8);
        let (own, needed) = self.env.ease_of(functor);
        let ease = stack::grow(|| match functor {
            Functor::Union(count) => {
                (0..count as usize).map(|position| self.ease_below(self.args(term)[position])).fold(own, Ease::min)
            }
            Functor::Intersection(_) => match self.only_constraint(self.args(term)) {
                Some(member) => self.ease_below(member).max(Ease::IfUnconstrained),
                None => Ease::Unsure,
            },
            _ => needed.map(|position| self.ease_below(self.args(term)[position])).fold(own, Ease::max),
        });
        self.marks.set(term, ease as u8);
        ease
    }

    /// What must have values for all of `types` to: tuples and fixed arrays opened, repeats and sure
    /// things left out.
    pub fn premises(&mut self, types: impl IntoIterator<Item = Term>, follow: fn(&Self, Term) -> Term) -> Args {
        self.marks.forget(self.nodes.len());
        let mut premises = Args::new();
        let mut pending: Args = types.into_iter().collect();
        pending.reverse();
        while let Some(term) = pending.pop() {
            let term = follow(self, term);
            self.work += 1;
            if self.traits(term).ease == Ease::Always || !self.marks.set(term, 0) {
                continue;
            }
            match self.functor(term) {
                Some(Functor::Tuple(_) | Functor::Array(_)) => pending.extend(self.args(term).iter().rev().copied()),
                _ => premises.push(term),
            }
        }
        premises
    }
}
