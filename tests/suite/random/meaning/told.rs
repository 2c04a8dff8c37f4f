//! What patterns tell of the types that a request does not state, given that the program is well typed.

use super::{Value, product};
use crate::random::model::{Arm, Con, Form, Match, Pat, Program, TOLD_VAR, Ty};

/// The scrutinee's type, with what its patterns fix for all values: the variable that is no index, and its
/// own `unknown`s if no constructor brings an equation.
pub fn fixed_scrutinee(program: &Program, source: &Match) -> Ty {
    let has_equations = has_equations(program, source);
    let mut holes = Holes { program, types: vec![None] };
    let ty = program.without_aliases(&source.scrutinee).map(&mut |leaf| match leaf {
        Ty::Unknown if !has_equations => holes.add(),
        _ => leaf.clone(),
    });
    source.arms.iter().filter(|_| source.tells_types).for_each(|arm| holes.fill(&ty, &arm.pattern));
    holes.filled(&ty)
}

fn has_equations(program: &Program, source: &Match) -> bool {
    let mut constructors = source.arms.iter().flat_map(|arm| arm.pattern.constructors());
    constructors.any(|(decl, index)| program.ctor(decl, index).brings_equation())
}

/// Whether the variable that looks like no index may be one, hidden in an `unknown`. Then the match has the values of
/// its fixed scrutinee, and perhaps more.
pub fn may_vary_with_a_tag(program: &Program, source: &Match) -> bool {
    let declared =
        program.reachable(std::slice::from_ref(source)).into_iter().flat_map(|decl| program.decls[decl].types());
    source.scrutinee.contains(&Ty::Var(TOLD_VAR))
        && has_equations(program, source)
        && declared.chain([&source.scrutinee]).any(|ty| ty.contains(&Ty::Unknown))
}

/// The variables from [`TOLD_VAR`] on, and what patterns have made of them.
struct Holes<'p> {
    program: &'p Program,
    types: Vec<Option<Ty>>,
}

impl Holes<'_> {
    fn add(&mut self) -> Ty {
        self.types.push(None);
        Ty::Var(TOLD_VAR + self.types.len() - 1)
    }

    fn fill(&mut self, ty: &Ty, pattern: &Pat) {
        let program = self.program;
        for test in pattern.tests() {
            match (ty, test) {
                (Ty::Var(var @ TOLD_VAR..), _) => {
                    let known = self.types[var - TOLD_VAR].clone().or_else(|| program.type_of(test, || self.add()));
                    self.types[var - TOLD_VAR].clone_from(&known);
                    self.fill(&known.unwrap(), test);
                }
                (Ty::App(Con::Tuple, types), Pat::Tuple(items)) => {
                    types.iter().zip(items).for_each(|(ty, item)| self.fill(ty, item));
                }
                (Ty::App(Con::Array(_), ty), Pat::Array(items, _)) => {
                    items.iter().for_each(|item| self.fill(&ty[0], item))
                }
                (Ty::App(Con::Forall { .. }, body), _) => self.fill(&body[0], test),
                (Ty::App(Con::Named(decl), args), Pat::Ctor(own, index, parts)) if own == decl => {
                    let ctor = program.ctor(*decl, *index);
                    let vars = ctor.vars_without_equations(args, || Ty::Unknown);
                    for (field, part) in ctor.fields.iter().zip(parts) {
                        self.fill(&program.without_aliases(&field.ty).substituted(&vars), part);
                    }
                }
                _ => {}
            }
        }
    }

    fn filled(&self, ty: &Ty) -> Ty {
        ty.map(&mut |leaf| match leaf {
            Ty::Var(var @ TOLD_VAR..) => self.types[var - TOLD_VAR].as_ref().map_or(Ty::Unknown, |ty| self.filled(ty)),
            _ => leaf.clone(),
        })
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Standing {
    Possible,
    /// It would pass an arm but for several tests of another kind, each of which alone tells nothing. Or it would
    /// if an undefined part had the right value. No verdict is judged by it.
    Doubtful,
    /// It passes an arm but for one test, which is of another kind. A well-typed program never meets it.
    IllTyped,
}

pub fn standing(program: &Program, arms: &[Arm], value: &Value) -> Standing {
    let standing = |near: NearMatch| match near {
        NearMatch { misfits: 0, .. } => Standing::Possible,
        NearMatch { misfits: 1, undefined: 0 } => Standing::IllTyped,
        _ => Standing::Doubtful,
    };
    let all = arms.iter().flat_map(|arm| near_matches(program, &arm.pattern, value));
    all.map(standing).max().unwrap_or(Standing::Possible)
}

/// A choice of alternatives in which no test fails on a value of its own kind.
#[derive(Clone, Copy, Default)]
struct NearMatch {
    /// How many tests meet a value of another kind.
    misfits: usize,
    /// How many meet an undefined value.
    undefined: usize,
}

fn near_matches(program: &Program, pattern: &Pat, value: &Value) -> Vec<NearMatch> {
    let clean = NearMatch::default();
    match (pattern, value) {
        (Pat::Any, _) => vec![clean],
        (Pat::Or(alternatives), _) => alternatives.iter().flat_map(|it| near_matches(program, it, value)).collect(),
        (Pat::Ctor(decl, _, field), Value::Undefined) if program.data(*decl).form == Form::Newtype => {
            near_matches(program, &field[0], value)
        }

        (_, Value::Undefined) => vec![NearMatch { undefined: 1, ..clean }],
        (Pat::Force(inner), _) => near_matches(program, inner, value),
        (test, Value::Built(head, parts)) if head.passes(program, test, parts.len()) => {
            let each =
                parts.iter().enumerate().map(|(at, part)| near_matches(program, test.part(at, parts.len()), part));
            let sum = |row: Vec<NearMatch>| NearMatch {
                misfits: row.iter().map(|it| it.misfits).sum(),
                undefined: row.iter().map(|it| it.undefined).sum(),
            };
            product(each).into_iter().map(sum).collect()
        }
        (test, Value::Built(head, parts)) if !head.is_of_kind(program, test, parts.len()) => {
            vec![NearMatch { misfits: 1, ..clean }]
        }
        _ => Vec::new(),
    }
}
