//! The parts of the request language, by which runs are chosen and counted.

use super::{Con, Match, Pat, Program, Ty};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Topic {
    /// Data types, GADTs and hidden types. Every match has some of it.
    Ml,
    /// Classes, unions, intersections, literal and recursive types; `is`, `and` and `not`.
    Sets,
    /// Views, complete sets, `given`, `equations`, families, `apply`, prefixes, ranges of floats, and lints.
    Views,
}

impl Topic {
    pub const ALL: [Self; 3] = [Self::Ml, Self::Sets, Self::Views];
}

impl Program {
    /// Whether `source` uses something of `topic`, in its patterns or in a type that it depends on.
    pub fn is_about(&self, source: &Match, topic: Topic) -> bool {
        let reachable = self.reachable(std::slice::from_ref(source));
        let declared = reachable.iter().flat_map(|&decl| self.decls[decl].types());
        let mut types = declared.chain([&source.scrutinee]).flat_map(Ty::nodes);
        let mut patterns = source.patterns().flat_map(Pat::nodes);
        match topic {
            Topic::Ml => true,
            Topic::Sets => {
                types.any(|ty| self.is_set(ty))
                    || patterns.any(|it| matches!(it, Pat::Is(_) | Pat::Object(..) | Pat::And(_) | Pat::Not(_)))
            }
            Topic::Views => {
                (self.lints || source.given.is_some() || !source.equations.is_empty())
                    || reachable.iter().any(|&decl| self.decls[decl].is_family())
                    || types.any(|ty| matches!(ty, Ty::App(Con::Apply, _)) || self.lacks_arguments(ty))
                    || patterns.any(|it| matches!(it, Pat::View(..) | Pat::Prefix(_) | Pat::FloatRange(..)))
            }
        }
    }
}
