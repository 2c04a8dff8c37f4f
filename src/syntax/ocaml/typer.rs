//! What the patterns of one match tell of its scrutinee's type, and what that rests on.

use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::assumptions::Assumptions;
use super::catalog::{Body, Con, Nature, Standing, Ty, TypeRef, VarRef};
use super::reader::Reader;
use super::scope::{Equations, Known, Scope};
use super::tags::Tags;
use super::tree::Node;
use crate::syntax::{Code, Fault, MatchKind, Span, quoted};

pub enum Refusal {
    Skip(String),
    /// The file is surely ill typed.
    Fault(Fault),
}

pub type Typed<T> = Result<T, Refusal>;

/// What the pattern of one arm binds.
#[derive(Default)]
pub struct Bound<'s> {
    pub values: Vec<(&'s str, Known<'s>)>,
    /// Whether it has a GADT constructor, and so may bring type equations.
    pub refines: bool,
    /// Those that the reader could follow, with the enclosing ones.
    pub equations: Equations<'s>,
}

pub struct Finished<'s> {
    pub root: Ty<'s>,
    pub bindings: FxHashMap<VarRef, Ty<'s>>,
    pub qualifiers: FxHashMap<String, String>,
    pub assumes: Assumptions,
    pub has_inferred_tags: bool,
    pub holds_unstated: bool,
    pub mutable_test: Option<Option<&'s str>>,
    pub forces: bool,
}

/// What the patterns so far hold.
#[derive(Default)]
pub struct Seen<'s> {
    /// The types at which a wildcard stands.
    pub wildcards: Vec<Ty<'s>>,
    /// The types of values that `as` names, whose uses the reader does not follow.
    pub aliased: Vec<Ty<'s>>,
    /// The tags at each variable that is a polymorphic variant.
    pub tags: IndexMap<VarRef, Tags<'s>, FxBuildHasher>,
    /// For each type that was picked by a name: that name, and the types that also fit all names so far.
    pub rivals: IndexMap<TypeRef, (&'s str, Vec<TypeRef>), FxBuildHasher>,
    /// The constructors of open types.
    pub extensions: IndexSet<(TypeRef, usize), FxBuildHasher>,
    pub qualifiers: FxHashMap<String, String>,
    /// The type of a GADT constructor.
    pub gadt: Option<TypeRef>,
    /// A place that is tested and can be written: a field by its name, or else an array's item.
    pub mutable_test: Option<Option<&'s str>>,
    pub forces: bool,
}

pub struct Typer<'r, 's> {
    pub reader: &'r mut Reader<'s>,
    pub kind: MatchKind,
    /// The scope around the match.
    pub outer: &'r Scope<'s>,
    pub root: Ty<'s>,
    pub arm: Bound<'s>,
    pub alternatives: Vec<(Span, String)>,
    pub seen: Seen<'s>,
    /// What holds for all arms.
    pub bindings: FxHashMap<VarRef, Ty<'s>>,
    /// Whether OCaml may know better than the reader, so that a clash is no proof of a fault.
    pub is_guessing: bool,
    /// What the types of the patterns rest on.
    assumes: Assumptions,
    span: Span,
}

impl<'r, 's> Typer<'r, 's> {
    pub fn new(
        reader: &'r mut Reader<'s>,
        span: Span,
        kind: MatchKind,
        scrutinee: &Known<'s>,
        outer: &'r Scope<'s>,
    ) -> Self {
        let mut typer = Self {
            reader,
            kind,
            outer,
            root: Ty::Unknown,
            arm: Bound { equations: outer.equations.clone(), ..Bound::default() },
            alternatives: Vec::new(),
            seen: Seen::default(),
            bindings: FxHashMap::default(),
            // Most exceptions are from other files, where the reader cannot see their types.
            is_guessing: !scrutinee.assumes.is_empty() || outer.is_refined || kind == MatchKind::Handler,
            assumes: scrutinee.assumes.clone(),
            span,
        };
        typer.root = typer.open_up(&scrutinee.ty, 0);
        typer
    }

    pub fn assume(&mut self, text: String) {
        self.is_guessing = true;
        self.assumes.add(text.into(), self.span);
    }

    pub fn ill_typed<T>(&self, code: Code, node: Node<'s>, message: String) -> Typed<T> {
        Err(match self.is_guessing {
            true => Refusal::Skip(format!("its patterns cannot be typed from this file alone: {message}")),
            false => Refusal::Fault(Fault::new(code, node.span(), message)),
        })
    }

    fn binding(&self, var: VarRef) -> Option<Ty<'s>> {
        self.bindings.get(&var).or(self.arm.equations.get(&var)).or(self.reader.catalog.learnt.get(&var)).cloned()
    }

    pub fn standing(&self, var: VarRef) -> Standing {
        self.reader.catalog.variables[var].standing
    }

    /// `ty` with all that is known of its variables filled in.
    fn resolve(&mut self, ty: &Ty<'s>) -> Ty<'s> {
        let mut work = 0;
        let resolved = ty.substitute(&|var| self.binding(var), true, &mut work);
        self.reader.work += work;
        resolved
    }

    /// The same, with a variable for each unknown part, since a pattern may tell what it is.
    fn open_up(&mut self, ty: &Ty<'s>, depth: usize) -> Ty<'s> {
        if depth > self.reader.bounds.max_nesting || !self.reader.may_go_on() {
            self.reader.settle(ty);
            return self.reader.catalog.unstated(Standing::Unread);
        }
        match ty {
            Ty::Unknown => self.reader.catalog.unstated(Standing::Unread),
            Ty::App(con, args) if !args.is_empty() => {
                Ty::app(*con, args.iter().map(|arg| self.open_up(arg, depth + 1)))
            }
            Ty::App(..) => ty.clone(),
            Ty::Forall(..) => {
                let instance = self.top(ty);
                self.open_up(&instance, depth + 1)
            }
            Ty::Var(var) => {
                if *var < self.outer.fresh_from {
                    self.reader.settle(ty);
                }
                self.binding(*var).map_or_else(|| ty.clone(), |bound| self.open_up(&bound, depth + 1))
            }
        }
    }

    /// The outermost form of `ty`, and whether that is only [presumed](Nature::Presumed).
    pub fn expand(&mut self, ty: &Ty<'s>) -> (Ty<'s>, bool) {
        let mut work = 0;
        let (top, is_presumed) = self.reader.catalog.expand(ty, &|var| self.binding(var), &mut work);
        self.reader.work += work;
        self.is_guessing |= is_presumed;
        (top, is_presumed)
    }

    pub fn top(&mut self, ty: &Ty<'s>) -> Ty<'s> {
        self.expand(ty).0
    }

    /// Whether a pattern at `var` tells its type for every arm. After a GADT constructor it may hold for
    /// one arm only, unless the type is fresh and so the index of nothing.
    pub fn can_bind(&self, var: VarRef) -> bool {
        !self.seen.tags.contains_key(&var) && (!self.arm.refines || self.standing(var) == Standing::Fresh)
    }

    /// A variable for a part of the type that `whole` stands for.
    pub fn part_of(&mut self, whole: VarRef) -> Ty<'s> {
        let standing = self.standing(whole);
        self.reader.catalog.unstated(if standing == Standing::Rigid { Standing::Unread } else { standing })
    }

    /// The arguments of `expected`, which the pattern at `node` needs to be a `con`.
    pub fn expect(&mut self, expected: &Ty<'s>, con: Con<'s>, arity: usize, node: Node<'s>) -> Typed<Vec<Ty<'s>>> {
        self.reader.work += arity as u64;
        match self.top(expected) {
            Ty::App(own, args) if own == con && args.len() == arity => Ok(args.to_vec()),
            Ty::Var(var) if self.can_bind(var) => {
                // The variable may belong to a polymorphic value, which has another type at each use.
                self.is_guessing |= self.standing(var) != Standing::Fresh;
                let args: Vec<Ty<'s>> = (0..arity).map(|_| self.part_of(var)).collect();
                self.bindings.insert(var, Ty::app(con, args.iter().cloned()));
                Ok(args)
            }
            Ty::Var(var) if self.seen.tags.contains_key(&var) => self.mismatch(&Ty::Var(var), node),
            top if self.is_hidden(&top) => {
                self.is_guessing = true;
                Ok(vec![Ty::Unknown; arity])
            }
            found => self.mismatch(&found, node),
        }
    }

    /// Whether a value whose type has this outermost form may be of any type.
    pub fn is_hidden(&self, top: &Ty<'s>) -> bool {
        match top {
            Ty::App(Con::Named(named), _) => {
                self.arm.refines && matches!(self.reader.catalog.types[*named].body, Body::Abstract(_))
            }
            Ty::App(..) => false,
            _ => true,
        }
    }

    pub fn mismatch<T>(&mut self, expected: &Ty<'s>, node: Node<'s>) -> Typed<T> {
        let expected = match expected {
            Ty::App(Con::Named(named), _) => {
                let definition = &self.reader.catalog.types[*named];
                // OCaml may know an equation on it that the reader has not followed.
                self.is_guessing |= matches!(definition.body, Body::Abstract(_)) || definition.nature == Nature::Tags;
                format!("type {}", quoted(&definition.name))
            }
            Ty::App(Con::Tuple, items) => format!("a tuple of {} items", items.len()),
            Ty::App(Con::Array, _) => {
                self.is_guessing |= node.kind() == "array_pattern";
                "an array".into()
            }
            Ty::App(Con::Arrow(_), _) => "a function".into(),
            _ => "a polymorphic variant".into(),
        };
        self.ill_typed(Code::TypeMismatch, node, format!("pattern {} does not fit {expected}", quoted(node.text())))
    }

    /// A type that is unknown, or too large to look through, may hold any variable.
    fn occurs(&mut self, var: VarRef, ty: &Ty<'s>) -> bool {
        let resolved = self.resolve(ty);
        matches!(resolved, Ty::Unknown) || resolved.any(&mut |part| matches!(part, Ty::Var(other) if *other == var))
    }

    /// Learns from the annotation of a pattern what `expected` leaves open.
    pub fn annotate(&mut self, expected: &Ty<'s>, annotation: &Ty<'s>) {
        self.for_each_meeting(expected, annotation, |typer, [top, _], [_, stated]| {
            if let Ty::Var(var) = *top
                && typer.can_bind(var)
                && typer.standing(var) != Standing::Rigid
                && (matches!(stated, Ty::Unknown) || !typer.occurs(var, stated))
            {
                let stated = typer.open_up(stated, 0);
                typer.bindings.insert(var, stated);
            }
        });
        self.settle(expected);
    }

    /// Records for the rest of the arm that a GADT constructor's `result` equals the `index` at its place.
    pub fn equate(&mut self, result: &Ty<'s>, index: &Ty<'s>) {
        self.settle(index);
        self.for_each_meeting(result, index, |typer, tops, [result, index]| {
            let (var, other) = match tops {
                [Ty::Var(var), _] => (*var, index),
                [_, Ty::Var(var)] => (*var, result),
                _ => return,
            };
            if !typer.occurs(var, other) {
                typer.arm.equations.insert_mut(var, other.clone());
            }
        });
    }

    /// Goes down two equal types together, and calls `meet` where they part, with their outermost forms
    /// and with the types as written. Stopping early only loses knowledge.
    fn for_each_meeting(
        &mut self,
        left: &Ty<'s>,
        right: &Ty<'s>,
        mut meet: impl FnMut(&mut Self, [&Ty<'s>; 2], [&Ty<'s>; 2]),
    ) {
        const MAX_PAIRS: usize = 256;
        let mut pending = vec![(left.clone(), right.clone())];
        for _ in 0..MAX_PAIRS {
            let Some((left, right)) = pending.pop() else { return };
            match (self.top(&left), self.top(&right)) {
                (Ty::App(own, lefts), Ty::App(other, rights))
                    if own == other && self.reader.catalog.is_injective(own) =>
                {
                    pending.extend(lefts.iter().cloned().zip(rights.iter().cloned()).take(MAX_PAIRS));
                }
                (own, other) => meet(self, [&own, &other], [&left, &right]),
            }
        }
    }

    /// Settles the variables that `ty` has under this match's bindings.
    pub fn settle(&mut self, ty: &Ty<'s>) {
        let reader = &mut *self.reader;
        let unbound = reader.catalog.unbound_variables(ty, &self.bindings, &mut reader.work);
        unbound.into_iter().for_each(|var| reader.catalog.variables[var].settle());
    }

    /// Settles what needed all arms, and applies the bindings to what they bind.
    pub fn finish(mut self, bound: &mut [Option<Bound<'s>>]) -> Typed<Finished<'s>> {
        self.refuse_rivals()?;
        self.arm = Bound::default();
        let root = self.root.clone();
        let unbound = self.reader.catalog.unbound_variables(&root, &self.bindings, &mut self.reader.work);
        let holds_unstated = unbound.iter().any(|&var| !self.seen.tags.contains_key(&var) && self.is_unstated(var));
        let has_inferred_tags = !self.seen.tags.is_empty();

        // The bodies may rely on what is proved. A variant's tags are not, since its uses may narrow it.
        let inherited = self.assumes.clone();
        if inherited.is_empty() && !has_inferred_tags {
            let catalog = &mut self.reader.catalog;
            let was_fresh =
                self.bindings.iter().filter(|(var, _)| catalog.variables[**var].standing == Standing::Fresh);
            catalog.learnt.extend(was_fresh.map(|(var, ty)| (*var, ty.clone())));
        }
        for arm in bound.iter_mut().flatten() {
            self.complete(arm, &inherited);
        }
        self.assume_distinct_extensions();
        self.assume_wide_index();
        self.define_variants();
        if inherited.is_empty() && !has_inferred_tags {
            std::mem::take(&mut self.seen.aliased).iter().for_each(|ty| self.settle(ty));
        } else {
            self.settle(&root);
            self.bindings.keys().for_each(|&var| self.reader.catalog.variables[var].settle());
        }
        let Seen { qualifiers, mutable_test, forces, .. } = self.seen;
        let Self { bindings, assumes, .. } = self;
        Ok(Finished { root, bindings, qualifiers, assumes, has_inferred_tags, holds_unstated, mutable_test, forces })
    }

    /// Whether OCaml may know more of `var` than the reader does.
    fn is_unstated(&self, var: VarRef) -> bool {
        match self.standing(var) {
            Standing::Fresh => false,
            Standing::Rigid => self.outer.is_refined,
            Standing::Inferred | Standing::Unread => true,
        }
    }

    fn complete(&mut self, arm: &mut Bound<'s>, inherited: &Assumptions) {
        self.arm.equations = arm.equations.clone();
        for (_, known) in &mut arm.values {
            let ty = self.resolve(&known.ty);
            if matches!(ty, Ty::Unknown) {
                self.settle(&known.ty);
            }
            // A variable of which nothing is known owes nothing to a guess.
            let is_blank =
                matches!(ty, Ty::Unknown) || matches!(ty, Ty::Var(var) if self.standing(var) == Standing::Inferred);
            *known = Known { ty, assumes: if is_blank { Assumptions::default() } else { inherited.clone() } };
        }
        self.arm.equations = Equations::default();
        if !inherited.is_empty() {
            arm.equations = self.outer.equations.clone();
        }
    }

    /// A wildcard for the other constructors of a GADT is of use only if the index admits one.
    fn assume_wide_index(&mut self) {
        let Some(gadt) = self.seen.gadt else { return };
        let root = self.resolve(&self.root.clone());
        let has_doubtful_index =
            self.has_doubtful_index(&root, gadt, false) || self.reader.catalog.types[gadt].has_unread_index;
        let wildcards = if has_doubtful_index { self.seen.wildcards.clone() } else { Vec::new() };
        if wildcards.iter().any(|ty| matches!(self.top(ty), Ty::App(_, args) if !args.is_empty())) {
            let name = quoted(&self.reader.catalog.types[gadt].name);
            self.assume(format!("what the file does not state of the index of {name} rules out no constructor"));
        }
    }

    /// Whether an unstated variable is an argument of `gadt`, or of a type of the file that may pass it on.
    fn has_doubtful_index(&self, ty: &Ty<'s>, gadt: TypeRef, is_index: bool) -> bool {
        match ty {
            Ty::Var(var) => is_index && self.is_unstated(*var),
            Ty::App(con, args) => {
                let may_index = |named: TypeRef| named == gadt || self.reader.catalog.types[named].span.is_some();
                let is_index = is_index || matches!(con, Con::Named(named) if may_index(*named));
                args.iter().any(|arg| self.has_doubtful_index(arg, gadt, is_index))
            }
            Ty::Forall(..) | Ty::Unknown => false,
        }
    }
}
