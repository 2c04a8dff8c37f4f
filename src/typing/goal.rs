//! Goals over set types: a type, perhaps with a sieve that its value must pass.

use std::sync::Arc;

use super::sieve::Sieve;
use super::table::Functor;
use super::term::{Args, Term};
use super::terms::Terms;

impl Terms<'_> {
    /// The goal "a value of `ty` that passes `sieve`". `parts` has a goal without a type for each of its keys.
    pub fn sieved(&mut self, ty: Option<Term>, sieve: Arc<Sieve>, parts: &[Term]) -> Term {
        self.charge(self.sieves.len());
        let number = self.sieves.iter().position(|known| *known == sieve).unwrap_or(self.sieves.len());
        self.hold(if number == self.sieves.len() { 16 * (sieve.has.len() + sieve.lacks.len()) } else { 0 });
        self.sieves.extend((number == self.sieves.len()).then_some(sieve));
        let ty = ty.unwrap_or_else(|| self.apply(Functor::Hole, Args::new()));
        self.apply(Functor::Sieve(number as u32), [ty].iter().chain(parts).copied().collect())
    }

    /// Whether a variable, which a later equation may bind, has a say in the head of a value of `goal`.
    pub fn waits(&mut self, goal: Term) -> bool {
        let (mut pending, mut seen) = (vec![goal], rustc_hash::FxHashSet::default());
        while let Some(term) = pending.pop() {
            let term = self.normal(term);
            self.work += 1;
            match self.functor(term) {
                _ if !self.traits(term).has_vars || !seen.insert(term) => {}
                None if !self.is_unknown(term) => return true,
                Some(Functor::Sieve(_)) => pending.push(self.args(term)[0]),
                Some(functor) if functor.is_connective() => pending.extend(self.args(term)),
                _ => {}
            }
        }
        false
    }
}
