//! Lowers the types that a match, a goal or a `complete` set writes, which all share its variables.

use rustc_hash::FxHashMap;

use super::lower::{Lowering, Variables};
use super::table::TypeId;
use crate::syntax::{Code, CompleteSet, Match, Parsed, Path, Pattern, SetAside, Type};

#[derive(Debug)]
pub struct Scheme<'r> {
    /// The type of the scrutinee, the goal or the set.
    pub ty: TypeId,
    /// The names of the variables.
    pub vars: Vec<&'r str>,
    pub equations: Vec<(TypeId, TypeId)>,
    /// The result type of each view, by how it is written.
    pub views: FxHashMap<&'r Type, TypeId>,
}

/// The scheme of each match or goal, and those that are set aside for their faults.
pub fn of_questions<'r>(lowering: &mut Lowering<'r>, parsed: &'r Parsed<'_>) -> (Vec<Scheme<'r>>, SetAside) {
    let (matches, goals) = (parsed.request.matches_for(parsed.subject), parsed.request.goals_for(parsed.subject));
    let (mut schemes, mut set_aside) = (Vec::with_capacity(matches.len() + goals.len()), parsed.set_aside.clone());
    set_aside.close_if_refused(&lowering.faults);
    for index in 0..matches.len() + goals.len() {
        // What is set aside already may be half read, or too deep to walk.
        let is_sound = set_aside.get(index).is_none();
        schemes.push(match (matches.get(index).filter(|_| is_sound), goals.get(index).filter(|_| is_sound)) {
            (Some(source), _) => {
                of_match(lowering, source, &Path::Root.item("matches", index).at(source.span.as_deref()))
            }
            (_, Some(goal)) => Draft::new(lowering, &goal.ty, &Path::Root.item("goals", index).key("type")).finish(),
            _ => Draft::new(lowering, &Type::Unknown, &Path::Root).finish(),
        });
        if lowering.has_room() {
            set_aside.take(index, &mut lowering.faults);
        }
    }
    (schemes, set_aside)
}

pub fn of_complete_sets<'r>(lowering: &mut Lowering<'r>, sets: &'r [CompleteSet]) -> Vec<Scheme<'r>> {
    let of_set = |(index, set): (usize, &'r CompleteSet)| {
        let path = Path::Root.item("complete", index);
        let was_sound = lowering.faults.is_empty();
        let mut draft = Draft::new(lowering, &set.ty, &path.key("type"));
        let Lowering { types, faults, .. } = &mut *draft.lowering;
        if was_sound && faults.is_empty() && types.measure(draft.scheme.ty).unknowns > 0 {
            faults.add(Code::InvalidValue, &path.key("type"), || {
                "a set cannot tell its instances by `unknown`; write a variable if it holds for any type".into()
            });
        }
        for (index, pattern) in set.patterns.iter().enumerate() {
            draft.add_views(pattern, &path.item("patterns", index));
        }
        draft.finish()
    };
    sets.iter().enumerate().map(of_set).collect()
}

fn of_match<'r>(lowering: &mut Lowering<'r>, source: &'r Match, path: &Path<'_>) -> Scheme<'r> {
    let mut draft = Draft::new(lowering, &source.scrutinee, &path.key("scrutinee"));
    for (index, equation) in source.equations.iter().enumerate() {
        let path = path.item("equations", index);
        let mut side = |ty, other, key| {
            let needs = draft.lowering.lacking(other, &draft.scope);
            draft.lowering.lower_argument(ty, needs, &mut draft.scope, &path.key(key))
        };
        let sides = (side(&equation.left, &Type::Unknown, "left"), side(&equation.right, &equation.left, "right"));
        draft.scheme.equations.push(sides);
    }
    source.given.iter().for_each(|given| draft.add_views(given, &path.key("given")));
    for (index, arm) in source.arms.iter().enumerate() {
        draft.add_views(&arm.pattern, &path.item("arms", index).at(arm.span.as_deref()).key("pattern"));
    }
    draft.finish()
}

struct Draft<'d, 'r> {
    lowering: &'d mut Lowering<'r>,
    scope: Variables<'r>,
    scheme: Scheme<'r>,
}

impl<'d, 'r> Draft<'d, 'r> {
    fn new(lowering: &'d mut Lowering<'r>, ty: &'r Type, path: &Path<'_>) -> Self {
        let mut scope = Variables::default();
        let ty = lowering.lower(ty, &mut scope, path);
        Self {
            lowering,
            scope,
            scheme: Scheme { ty, vars: Vec::new(), equations: Vec::new(), views: FxHashMap::default() },
        }
    }

    fn add_views(&mut self, pattern: &'r Pattern, path: &Path<'_>) {
        let path = &path.at(pattern.span());
        match pattern {
            Pattern::View { ty, .. } if !self.scheme.views.contains_key(&**ty) => {
                self.scheme.views.insert(ty, self.lowering.lower(ty, &mut self.scope, &path.key("type")));
            }
            // Wide tuples of leaves are most of a large request.
            Pattern::Tuple { items, .. } if items.iter().all(Pattern::is_leaf) => return,
            _ if pattern.is_leaf() => return,
            _ => {}
        }
        pattern.parts().for_each(|(slot, part)| self.add_views(part, &path.slot(slot)));
    }

    fn finish(mut self) -> Scheme<'r> {
        self.scheme.vars = vec![""; self.scope.count as usize];
        self.scope.vars.into_iter().for_each(|(name, index)| self.scheme.vars[index as usize] = name);
        self.scheme
    }
}
