//! An index of a union's members, so that those which bear on one value are found without a look at the others.

use std::rc::Rc;

use super::memo::UnionMembers;
use super::table::Functor;
use super::term::{Args, Term};
use super::terms::Terms;

impl Terms<'_> {
    pub(super) fn members(&mut self, union: Term) -> Rc<UnionMembers> {
        if let Some(known) = self.learnt.unions.get(&union) {
            return Rc::clone(known);
        }
        let mut members = UnionMembers::default();
        for &member in self.args(union) {
            members.all.insert(member);
            match self.functor(member).map(|functor| (functor, self.env.as_class(functor))) {
                Some((Functor::Literal(number), _)) => drop(members.literals.insert(number, member)),
                Some((_, Some(class))) => members.classes.entry(class).or_default().push(member),
                _ => members.others.push(member),
            }
        }
        self.charge(4 * members.all.len());
        self.hold(32 * members.all.len());
        Rc::clone(self.learnt.unions.entry(union).or_insert(Rc::new(members)))
    }

    /// The members that may hold all of a literal type, or the objects of just one class. For any other `functor`, those
    /// that are neither literal types nor classes.
    pub(super) fn members_for(&mut self, members: &UnionMembers, functor: Functor) -> Args {
        let mut found = Args::new();
        match (functor, self.env.as_class(functor)) {
            (Functor::Literal(number), _) => found.extend(members.literals.get(&number).copied()),
            (_, Some(class)) => {
                let above = self.env.hierarchy.ancestors(&[class], |_| true);
                self.charge(4 * above.len());
                found.extend(above.iter().filter_map(|class| members.classes.get(class)).flatten().copied());
            }
            _ => {}
        }
        found.extend_from_slice(&members.others);
        self.charge(found.len());
        found
    }
}
