//! Types a witness by unification, which needs no bound on the size of types.

use crate::random::model::{Con, Function, Kind, Literals, Match, Pat, Program, Semantics, Ty, Unifier};

const MAX_NODES_WITH_FAMILIES: usize = 200;

/// A part of the witness, at its place.
struct Part<'w> {
    pattern: &'w Pat,
    ty: Ty,
    is_indirect: bool,
}

struct Typing<'p> {
    program: &'p Program,
    unifier: Unifier<'p>,
}

/// Whether `witness` is a value of `ty`, whatever its wildcards need. Unification knows nothing of sets.
pub fn is_well_typed(program: &Program, source: &Match, witness: &Pat, ty: &Ty) -> bool {
    // An application of a variable may hide a cycle, such as `a = f a`, which the product does not look for.
    if program.has_sets || (program.growth.is_some() && !program.functors.is_empty()) {
        return true;
    }
    // Each node may bring a stuck family, and the unifier compares all of those after each equation.
    if program.decls.iter().any(|decl| decl.is_family()) && witness.nodes().count() > MAX_NODES_WITH_FAMILIES {
        return true;
    }
    let mut typing = Typing { program, unifier: Unifier::new(program, program.semantics == Semantics::Cyclic) };
    if !typing.unifier.assume(&source.equations) {
        return false;
    }
    let mut pending = vec![Part { pattern: witness, ty: typing.unifier.import(ty), is_indirect: false }];
    while !pending.is_empty() {
        // A part at a variable waits, since another part's equations may yet tell its type.
        let told = pending.iter().position(|part| !matches!(typing.unifier.at_place(&part.ty), Ty::Var(_)));
        let telling = || {
            pending
                .iter()
                .position(|part| matches!(part.pattern, Pat::Ctor(..) | Pat::Tuple(_) | Pat::And(_) | Pat::View(..)))
        };
        let Some(next) = told.or_else(telling) else { break };
        let Some(below) = typing.parts(pending.remove(next)) else { return false };
        pending.extend(below);
    }
    true
}

impl Typing<'_> {
    /// The parts below `part`, if its outermost test fits its type.
    fn parts<'w>(&mut self, Part { pattern, ty, is_indirect }: Part<'w>) -> Option<Vec<Part<'w>>> {
        let (program, count) = (self.program, pattern.children().len());
        let places: Vec<(Ty, bool)> = match (pattern, self.unifier.at_place(&ty)) {
            (Pat::Any | Pat::Force(_) | Pat::Not(_) | Pat::Or(_) | Pat::Is(_), _) => return Some(Vec::new()),
            (Pat::Prefix(_) | Pat::FloatRange(..), _) => return Some(Vec::new()),
            (Pat::And(_), ty) => vec![(ty, is_indirect); count],
            (Pat::View(function, ..), _) => match &program.functions[*function] {
                Function { subject: None, result, .. } => vec![(self.unifier.import(result), false)],
                _ => return Some(Vec::new()),
            },
            // These are of several types, and the witness does not say which.
            (Pat::Range(..) | Pat::Str(_) | Pat::Float(_), Ty::Unknown) => Vec::new(),
            (Pat::Ctor(decl, ..), Ty::Var(_) | Ty::Unknown) if program.lookalikes(*decl).count() > 1 => {
                return Some(Vec::new());
            }
            (_, Ty::Unknown) => {
                return self.parts(Part { pattern, ty: program.type_of(pattern, || Ty::Unknown)?, is_indirect });
            }
            (_, var @ (Ty::Var(_) | Ty::App(Con::Apply, _))) => {
                let ty = program.type_of(pattern, || self.unifier.fresh())?;
                return self.unifier.unify(&var, &ty).then(|| self.parts(Part { pattern, ty, is_indirect }))?;
            }
            (Pat::Tuple(_), Ty::App(Con::Tuple, items)) => items.into_iter().map(|item| (item, is_indirect)).collect(),
            (Pat::Array(..), Ty::App(Con::Array(length), item)) if length.is_none_or(|it| pattern.allows_arity(it)) => {
                vec![(item[0].clone(), is_indirect); count]
            }
            (Pat::Ctor(named, index, _), Ty::App(Con::Named(decl), args))
                if program.lookalikes(*named).any(|it| it == decl) =>
            {
                let types = match is_indirect {
                    true => self.unifier.fields_unrefined(decl, *index, &args),
                    false => self.unifier.fields(decl, *index, &args)?,
                };
                let fields = &program.ctor(decl, *index).fields;
                types.into_iter().zip(fields).map(|(ty, field)| (ty, is_indirect || field.is_indirect)).collect()
            }
            (_, Ty::App(Con::Named(decl), _)) if self.is_literal_of(pattern, decl) => Vec::new(),
            _ => return None,
        };
        let fits = places.len() == count;
        let parts = pattern.children().iter().zip(places);
        fits.then(|| parts.map(|(pattern, (ty, is_indirect))| Part { pattern, ty, is_indirect }).collect())
    }

    fn is_literal_of(&self, pattern: &Pat, decl: usize) -> bool {
        let decl = &self.program.decls[decl];
        match (pattern, &decl.kind) {
            (Pat::Range(Some(min), Some(max)), _) => min == max && decl.has_integer(*min),
            (Pat::Str(_), Kind::Opaque(Some(Literals::Strings))) => true,
            (Pat::Float(_), Kind::Opaque(Some(Literals::Floats))) => true,
            _ => false,
        }
    }
}
