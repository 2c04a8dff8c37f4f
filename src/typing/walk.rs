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

    /// The variables of `types` as they were before any equation.
    pub fn variables_as_written(&mut self, types: &[Term]) -> Vec<Term> {
        let mut variables = Vec::new();
        self.visit(types, Self::settled, |term, node| variables.extend(matches!(node, Form::Var(_)).then_some(term)));
        variables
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
        self.marks.forget(self.nodes.len());
        self.ease_below(term)
    }

    /// Whether no search is needed to find values of all `types`.
    pub fn plainly_have_values(&mut self, types: impl IntoIterator<Item = Term>) -> bool {
        self.marks.forget(self.nodes.len());
        types.into_iter().all(|ty| self.ease_below(ty) != Ease::Unsure)
    }

    fn ease_below(&mut self, term: Term) -> Ease {
        const BY_MARK: [Ease; 3] = [Ease::Always, Ease::IfUnconstrained, Ease::Unsure];
        let term = self.resolve(term);
        self.work += 1;
        let traits = self.traits(term);
        let (Some(functor), Ease::IfUnconstrained) = (self.functor(term), traits.ease) else { return traits.ease };
        if let Some(mark) = self.marks.get(term) {
            return BY_MARK[mark as usize];
        }
        // Meeting this term again on the way down means a recursive type, which is a search's business.
        self.marks.set(term, Ease::Unsure as u8);
        let (own, needed) = self.env.ease_of(functor);
        let ease =
            stack::grow(|| needed.map(|position| self.ease_below(self.args(term)[position])).fold(own, Ease::max));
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
