//! The functions that views apply, and complete sets.

use super::patterns::{Known, Patterns, Place};
use super::types::Scope;
use super::{Feature, Generator};
use crate::random::model::{Con, FLAG, Form, Function, INT, Kind, MAYBE, Pat, Promise, Ty, Unifier};

/// The function whose result `Yes` is in most complete sets.
const ANCHOR: usize = 0;

impl Generator {
    pub fn declare_functions(&mut self) {
        let flag = || Ty::named(FLAG, []);
        let queue = self.declare("queue", 1, Kind::Opaque(None));
        self.palette.queue = Some(queue);
        let function = |name: &str, subject, result| Function { name: name.into(), subject, result };
        let mut functions = vec![function("f", None, flag())];
        functions.push(match self.rng.u8(..3) {
            0 => function("f", None, Ty::named(INT, [])),
            1 => function("g", None, flag()),
            _ => function("n > 0", None, Ty::named(MAYBE, [flag()])),
        });
        let front = Ty::App(Con::Tuple, vec![Ty::Var(0), Ty::named(queue, [Ty::Var(0)])]);
        let item = if self.rng.bool() { front } else { Ty::Var(0) };
        functions.push(function("front", Some(queue), Ty::named(MAYBE, [item])));
        // A result may be empty or bring equations, so it matters when a view is evaluated. That is not defined
        // for a guard that is retried, nor among the fields of an object.
        if !self.program.guards_retry {
            for name in ["h", "k"].into_iter().take(self.rng.usize(..=2)) {
                let scope = Scope { allows_unknown: false, ..self.scope(usize::from(name == "h")) };
                let result = if self.rng.bool() { self.own_type(&scope) } else { self.ty(&scope, 1) };
                functions.push(function(name, None, result));
            }
        }
        self.program.functions = functions;
    }

    /// The sets of a second type come first, so that those of the first may look into it but not the reverse.
    pub fn make_promises(&mut self) {
        let mut subjects = vec![self.subject(), self.subject()];
        subjects.truncate(self.rng.usize(1..=2));
        subjects.dedup_by_key(|subject| subject.declaration());
        while let Some(subject) = subjects.last().cloned() {
            for _ in 0..self.rng.choice([1, 1, 2]).unwrap() {
                let promise = self.promise(&subject, subjects.iter().filter_map(Ty::declaration).collect());
                self.program.promises.push(promise);
            }
            subjects.pop();
        }
    }

    /// Where a set type stands, it is not defined of which types a place is an instance.
    fn subject(&mut self) -> Ty {
        let own = *self.rng.choice(&self.palette.own).unwrap();
        let decl = match self.rng.u8(..8) {
            _ if self.program.has_sets => self.palette.queue.unwrap(),
            0..=2 => own,
            3 => INT,
            4 => self.program.declaration_named("list").unwrap_or(own),
            _ => self.palette.queue.unwrap(),
        };
        let mut args: Vec<Ty> = (0..self.program.decls[decl].params()).map(Ty::Var).collect();
        if !args.is_empty() && !self.program.has_sets && self.one_in(6) {
            args[0] = self.rng.choice(&self.program.indices).unwrap().clone();
        }
        Ty::named(decl, args)
    }

    /// Its members look into no place of the declarations `shunned`, so promises lead to finitely many places.
    fn promise(&mut self, subject: &Ty, shunned: Vec<usize>) -> Promise {
        let anchor = self.anchor(subject);
        let mut unifier = Unifier::new(&self.program, false);
        let ty = unifier.import(subject);
        let mut maker = Patterns::new(&mut self.rng, &self.features, &self.program);
        maker.shunned = shunned;
        let mut patterns = vec![anchor];
        for _ in 0..maker.rng.usize(0..=2) {
            let known = &mut Known { unifier: unifier.clone(), secret: None };
            let view = if maker.rng.bool() { maker.view(&ty, Place::ROOT.deeper(1), known) } else { None };
            patterns.push(view.unwrap_or_else(|| maker.test(&ty, Place::ROOT, known)));
        }
        patterns.retain(|pattern| *pattern != Pat::Any);
        maker.rng.shuffle(&mut patterns);
        Promise { subject: subject.clone(), patterns, has_dependent_column: maker.has_dependent_column }
    }

    /// A member that some value matches if the type has any, whatever other sets there are. So no set empties a type.
    fn anchor(&mut self, subject: &Ty) -> Pat {
        let decl = subject.declaration().unwrap();
        let data = self.program.decls[decl].data().filter(|data| data.form != Form::Newtype);
        let constant = data.and_then(|data| data.ctors.iter().position(|it| it.fields.is_empty() && !it.is_gadt));
        match constant {
            Some(index) if self.rng.bool() => Pat::Ctor(decl, index, Vec::new()),
            None if decl == INT && self.uses(Feature::Ranges, 2) => Pat::Range(Some(0), self.rng.choice([0, 1, 3])),
            _ => Pat::View(ANCHOR, Ty::named(FLAG, []), Box::new(Pat::Ctor(FLAG, 1, Vec::new()))),
        }
    }
}
