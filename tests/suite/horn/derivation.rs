//! Replays a witness as a derivation, with a unifier of its own.

use super::program::{Atom, Program, Term, variables};

pub enum Derivation {
    /// A wildcard: the witness only claims that there is a proof.
    Omitted,
    By(usize, Vec<Derivation>),
}

struct Replay<'p> {
    program: &'p Program,
    allows_cycles: bool,
    bindings: Vec<Option<Term>>,
    omitted: Vec<Atom>,
}

/// The atoms whose proofs are left out, or `None` if the derivations do not fit `atoms`.
pub fn replay(program: &Program, allows_cycles: bool, atoms: &[Atom], proofs: &[Derivation]) -> Option<Vec<Atom>> {
    let bindings = vec![None; variables(atoms).last().map_or(0, |last| last + 1)];
    let mut replay = Replay { program, allows_cycles, bindings, omitted: Vec::new() };
    replay.all(atoms, proofs).then(|| {
        replay.omitted.iter().map(|atom| atom.substituted(&|var| replay.unfolded(&Term::Var(var), 16))).collect()
    })
}

impl Replay<'_> {
    fn all(&mut self, atoms: &[Atom], proofs: &[Derivation]) -> bool {
        atoms.len() == proofs.len() && atoms.iter().zip(proofs).all(|(atom, proof)| self.one(atom, proof))
    }

    fn one(&mut self, atom: &Atom, proof: &Derivation) -> bool {
        let Derivation::By(clause, below) = proof else {
            self.omitted.push(atom.clone());
            return true;
        };
        let (clause, base) = (&self.program.clauses[*clause], self.bindings.len());
        self.bindings.resize(base + clause.unused_var(), None);
        let mut body: Vec<Atom> = clause.atoms().map(|it| it.substituted(&|var| Term::Var(base + var))).collect();
        let head = body.remove(0);
        head.predicate == atom.predicate
            && head.args.iter().zip(&atom.args).all(|(a, b)| self.unify(a, b, &mut Vec::new()))
            && self.all(&body, below)
    }

    fn top(&self, term: &Term) -> Term {
        match term {
            Term::Var(var) => self.bindings[*var].as_ref().map_or_else(|| term.clone(), |bound| self.top(bound)),
            _ => term.clone(),
        }
    }

    /// A cyclic term is unfolded only to `height`.
    fn unfolded(&self, term: &Term, height: usize) -> Term {
        match self.top(term) {
            Term::Apply(functor, inner) if height > 0 => {
                Term::Apply(functor, Box::new(self.unfolded(&inner, height - 1)))
            }
            top => top,
        }
    }

    fn unify(&mut self, a: &Term, b: &Term, assumed: &mut Vec<(Term, Term)>) -> bool {
        let pair = (self.top(a), self.top(b));
        if pair.0 == pair.1 || assumed.contains(&pair) {
            return true;
        }
        assumed.push(pair.clone());
        match pair {
            (Term::Var(var), term) | (term, Term::Var(var)) => {
                let fits = self.allows_cycles || self.unfolded(&term, usize::MAX).var() != Some(var);
                self.bindings[var] = fits.then_some(term);
                fits
            }
            (Term::Apply(f, a), Term::Apply(g, b)) => f == g && self.unify(&a, &b, assumed),
            _ => false,
        }
    }
}
