//! What the patterns of one match tell of its scrutinee's type, and what that rests on.

use rustc_hash::FxHashMap;

use super::refusal::{Refusal, Resolution};
use super::variants::{TestedVariants, placeholder};
use crate::syntax::ocaml::cost;
use crate::syntax::ocaml::meter::Meter;
use crate::syntax::ocaml::reading::Reading;
use crate::syntax::ocaml::scopes::{Assumptions, GadtEquations, Known, Scope};
use crate::syntax::ocaml::tree::SyntaxNode;
use crate::syntax::ocaml::types::{Catalog, Con, Expansion, Standing, Ty, TypeBody, TypeRef, VarRef};
use crate::syntax::{Code, Fault, Span, quoted};

/// What the GADT constructors of one arm tell.
#[derive(Clone, Default)]
pub struct Refinement<'s> {
    /// Whether it has one, and so may bring type equations.
    pub has_gadt: bool,
    /// Those that the reader could follow, with the enclosing ones.
    pub equations: GadtEquations<'s>,
}

/// What the pattern of one arm binds.
pub struct ArmBindings<'s> {
    pub values: Vec<(&'s str, Known<'s>)>,
    pub refinement: Refinement<'s>,
}

/// The type of a scrutinee once all arms have told their part.
pub struct ScrutineeType<'s> {
    pub root: Ty<'s>,
    /// What the variables of `root` stand for.
    pub bindings: FxHashMap<VarRef, Ty<'s>>,
    /// The polymorphic variant that each placeholder in the patterns stands for.
    pub variants: FxHashMap<String, TypeRef>,
    /// Whether a pattern has a GADT constructor.
    pub has_gadt: bool,
}

/// The type of a scrutinee while the arms are gone through.
pub struct Scrutinee<'r, 's> {
    reading: &'r mut Reading<'s>,
    /// The scope around the match.
    outer: &'r Scope<'s>,
    span: Span,
    root: Ty<'s>,
    /// What holds for all arms.
    bindings: FxHashMap<VarRef, Ty<'s>>,
    /// What holds for the rest of this arm.
    arm: Refinement<'s>,
    tested: TestedVariants<'s>,
    /// What became of those, by placeholder.
    variants: FxHashMap<String, TypeRef>,
    /// The type of the last GADT constructor.
    gadt: Option<TypeRef>,
    /// See [`Self::guess`].
    is_guessing: bool,
    /// What the types of the patterns rest on.
    assumes: Assumptions,
}

impl<'r, 's> Scrutinee<'r, 's> {
    pub fn new(reading: &'r mut Reading<'s>, span: Span, known: &Known<'s>, outer: &'r Scope<'s>) -> Self {
        let mut scrutinee = Self {
            reading,
            outer,
            span,
            root: Ty::Unknown,
            bindings: FxHashMap::default(),
            arm: Refinement::default(),
            tested: TestedVariants::default(),
            variants: FxHashMap::default(),
            gadt: None,
            is_guessing: !known.assumes.is_empty() || outer.is_refined,
            assumes: known.assumes.clone(),
        };
        scrutinee.start_arm();
        scrutinee.root = scrutinee.open_up(&known.ty, 0);
        scrutinee
    }

    pub fn reading(&mut self) -> &mut Reading<'s> {
        self.reading
    }

    pub fn catalog(&self) -> &Catalog<'s> {
        &self.reading.catalog
    }

    pub fn meter(&self) -> &'s Meter<'s> {
        self.reading.meter
    }

    pub fn root(&self) -> &Ty<'s> {
        &self.root
    }

    pub fn gadt(&self) -> Option<TypeRef> {
        self.gadt
    }

    pub fn start_arm(&mut self) {
        self.arm = Refinement { has_gadt: false, equations: self.outer.equations.clone() };
    }

    pub fn refinement(&self) -> &Refinement<'s> {
        &self.arm
    }

    /// Goes back to the equations from before an alternative of an or-pattern.
    pub fn restore(&mut self, equations: GadtEquations<'s>) {
        self.arm.equations = equations;
    }

    /// Takes note that OCaml may know better than the reader, so that a clash is no proof of a fault.
    pub fn guess(&mut self) {
        self.is_guessing = true;
    }

    pub fn is_guessing(&self) -> bool {
        self.is_guessing
    }

    pub fn assume(&mut self, text: String) {
        self.is_guessing = true;
        self.assumes.add(text.into(), self.span);
    }

    pub fn ill_typed<T>(&self, code: Code, node: SyntaxNode<'s>, message: String) -> Resolution<T> {
        Err(match self.is_guessing {
            true => Refusal::Skip(format!("its patterns cannot be typed from this file alone: {message}")),
            false => Refusal::Fault(Fault::new(code, node.span(), message)),
        })
    }

    fn binding(&self, var: VarRef) -> Option<Ty<'s>> {
        self.bindings.get(&var).or(self.arm.equations.get(&var)).or(self.catalog().variables.learnt(var)).cloned()
    }

    pub fn standing(&self, var: VarRef) -> Standing {
        self.reading.catalog.variables.standing(var)
    }

    /// `ty` with all that is known of its variables filled in.
    pub fn filled_in(&self, ty: &Ty<'s>) -> Ty<'s> {
        ty.substitute_throughout(&|var| self.binding(var), self.meter())
    }

    /// The same, with a variable for each unknown part, since a pattern may tell what it is.
    fn open_up(&mut self, ty: &Ty<'s>, depth: usize) -> Ty<'s> {
        if depth > self.meter().max_nesting() || !self.meter().may_go_on() {
            self.reading.catalog.variables.settle(ty);
            return self.reading.catalog.variables.unstated(Standing::Unread);
        }
        match ty {
            Ty::Unknown => self.reading.catalog.variables.unstated(Standing::Unread),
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
                    self.reading.catalog.variables.settle(ty);
                }
                self.binding(*var).map_or_else(|| ty.clone(), |bound| self.open_up(&bound, depth + 1))
            }
        }
    }

    pub fn expand(&mut self, ty: &Ty<'s>) -> Expansion<'s> {
        let expansion = self.catalog().expand(ty, &|var| self.binding(var));
        self.is_guessing |= expansion.is_presumed;
        expansion
    }

    pub fn top(&mut self, ty: &Ty<'s>) -> Ty<'s> {
        self.expand(ty).top
    }

    /// Whether a pattern at `var` tells its type for every arm. After a GADT constructor it may hold for
    /// one arm only, unless the type is fresh and so the index of nothing.
    pub fn can_bind(&self, var: VarRef) -> bool {
        !self.tested.contains(var) && (!self.arm.has_gadt || self.standing(var) == Standing::Fresh)
    }

    /// A variable for a part of the type that `whole` stands for.
    pub fn part_of(&mut self, whole: VarRef) -> Ty<'s> {
        let standing = self.standing(whole);
        self.reading.catalog.variables.unstated(if standing == Standing::Rigid { Standing::Unread } else { standing })
    }

    /// The arguments of `expected`, which the pattern at `node` needs to be a `con`.
    pub fn expect(
        &mut self,
        expected: &Ty<'s>,
        con: Con<'s>,
        arity: usize,
        node: SyntaxNode<'s>,
    ) -> Resolution<Vec<Ty<'s>>> {
        self.meter().charge(arity * cost::TYPE_ARGUMENT);
        match self.top(expected) {
            Ty::App(own, args) if own == con && args.len() == arity => Ok(args.to_vec()),
            Ty::Var(var) if self.can_bind(var) => {
                // The variable may belong to a polymorphic value, which has another type at each use.
                self.is_guessing |= self.standing(var) != Standing::Fresh;
                let args: Vec<Ty<'s>> = (0..arity).map(|_| self.part_of(var)).collect();
                self.bindings.insert(var, Ty::app(con, args.iter().cloned()));
                Ok(args)
            }
            Ty::Var(var) if self.tested.contains(var) => self.mismatch(&Ty::Var(var), node),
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
                self.arm.has_gadt && matches!(self.reading.catalog[*named].body, TypeBody::Abstract(_))
            }
            Ty::App(..) => false,
            _ => true,
        }
    }

    pub fn mismatch<T>(&mut self, expected: &Ty<'s>, node: SyntaxNode<'s>) -> Resolution<T> {
        let expected = match expected {
            Ty::App(Con::Named(named), _) => {
                let definition = &self.reading.catalog[*named];
                // OCaml may know an equation on it that the reader has not followed.
                self.is_guessing |= matches!(definition.body, TypeBody::Abstract(_)) || definition.shape.is_some();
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
    fn occurs(&self, var: VarRef, ty: &Ty<'s>) -> bool {
        let resolved = self.filled_in(ty);
        matches!(resolved, Ty::Unknown) || resolved.any(&mut |part| matches!(part, Ty::Var(other) if *other == var))
    }

    /// Learns from the annotation of a pattern what `expected` leaves open.
    pub fn annotate(&mut self, expected: &Ty<'s>, annotation: &Ty<'s>) {
        self.for_each_meeting(expected, annotation, |scrutinee, [top, _], [_, stated]| {
            if let Ty::Var(var) = *top
                && scrutinee.can_bind(var)
                && scrutinee.standing(var) != Standing::Rigid
                && (matches!(stated, Ty::Unknown) || !scrutinee.occurs(var, stated))
            {
                let stated = scrutinee.open_up(stated, 0);
                scrutinee.bindings.insert(var, stated);
            }
        });
        self.settle(expected);
    }

    /// Records for the rest of the arm that the `result` of a constructor of `gadt` equals the `indices` at its place.
    /// The constructor's own variables are those from `first_own` on.
    pub fn refine(&mut self, gadt: TypeRef, result: &[Ty<'s>], indices: &[Ty<'s>], first_own: VarRef) {
        self.arm.has_gadt = true;
        self.is_guessing = true;
        self.gadt = Some(gadt);
        result.iter().zip(indices).for_each(|(result, index)| self.equate(result, index, first_own));
    }

    fn equate(&mut self, result: &Ty<'s>, index: &Ty<'s>, first_own: VarRef) {
        self.settle(index);
        self.for_each_meeting(result, index, |scrutinee, tops, [result, index]| {
            let (var, other) = match tops {
                [Ty::Var(var), _] => (*var, index),
                [_, Ty::Var(var)] => (*var, result),
                [bounds, row] => match (scrutinee.catalog().row_variable(bounds), scrutinee.catalog().as_row(row)) {
                    (Some(&Ty::Var(var)), Some(_)) if var >= first_own => (var, row),
                    _ => return,
                },
            };
            // A row that a rigid type turns out to be is as rigid.
            if scrutinee.standing(var) == Standing::Rigid {
                let catalog = &mut scrutinee.reading.catalog;
                let own_rows = catalog.row_variables_in(other).into_iter().filter(|&row| row >= first_own);
                own_rows.for_each(|row| catalog.variables.make_rigid(row));
            }
            if !scrutinee.occurs(var, other) {
                scrutinee.arm.equations.insert_mut(var, other.clone());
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
                    if own == other && self.reading.catalog.is_injective(own) =>
                {
                    pending.extend(lefts.iter().cloned().zip(rights.iter().cloned()).take(MAX_PAIRS));
                }
                (own, other) => meet(self, [&own, &other], [&left, &right]),
            }
        }
    }

    /// Settles the variables that `ty` has under this match's bindings.
    pub fn settle(&mut self, ty: &Ty<'s>) {
        self.reading.catalog.variables.settle_under(ty, &self.bindings);
    }

    pub fn tested(&mut self) -> &mut TestedVariants<'s> {
        &mut self.tested
    }

    /// Whether `var` stands in the scrutinee's type, and not just in a declaration or an annotation.
    pub fn is_in_root(&self, var: VarRef) -> bool {
        self.catalog().variables.unbound(&self.root, &self.bindings).contains(&var)
    }

    /// Gives the variants that were tested their types, and tells whether one may really be narrower.
    pub fn define_variants(&mut self, wildcards: &[Ty<'s>]) -> bool {
        let tested = std::mem::take(&mut self.tested);
        let mut may_be_narrower = tested.has_mere_bounds();
        for (var, decided) in tested.decide(wildcards, &self.bindings, self.meter()) {
            decided.assumption.into_iter().for_each(|text| self.assume(text));
            may_be_narrower |= decided.may_be_narrower;
            let variant = self.reading.catalog.row(decided.row, None);
            if let Ty::App(Con::Named(named), _) = variant {
                self.variants.insert(placeholder(var), named);
            }
            self.bindings.insert(var, variant);
        }
        may_be_narrower
    }

    /// Whether OCaml may know more of `var` than the reader does.
    pub fn is_unstated(&self, var: VarRef) -> bool {
        match self.standing(var) {
            Standing::Fresh => false,
            Standing::Rigid => self.outer.is_refined,
            Standing::Inferred | Standing::Unread => true,
        }
    }

    /// Applies what all arms have told to what one of them binds.
    pub fn complete(&mut self, arm: &mut ArmBindings<'s>) {
        self.arm.equations = arm.refinement.equations.clone();
        for (_, known) in &mut arm.values {
            let ty = self.filled_in(&known.ty);
            if matches!(ty, Ty::Unknown) {
                self.settle(&known.ty);
            }
            // A variable of which nothing is known owes nothing to a guess.
            let is_blank =
                matches!(ty, Ty::Unknown) || matches!(ty, Ty::Var(var) if self.standing(var) == Standing::Inferred);
            *known = Known { ty, assumes: if is_blank { Assumptions::default() } else { self.assumes.clone() } };
        }
        self.arm.equations = GadtEquations::default();
        if !self.assumes.is_empty() {
            arm.refinement.equations = self.outer.equations.clone();
        }
    }

    /// Whether OCaml may know more of the scrutinee's type than the patterns have told.
    pub fn holds_unstated(&self) -> bool {
        let unbound = self.catalog().variables.unbound(&self.root, &self.bindings);
        unbound.iter().any(|&var| !self.tested.contains(var) && self.is_unstated(var))
    }

    /// Whether the bodies may rely on the bindings. A variant's tags are not proved, since its uses may narrow it.
    pub fn is_proved(&self) -> bool {
        self.assumes.is_empty() && !self.tested.has_unstated()
    }

    /// Drops the equations of the last arm, and hands what is proved on to the rest of the file.
    pub fn end_arms(&mut self) {
        self.arm = Refinement::default();
        if !self.is_proved() {
            return;
        }
        let variables = &mut self.reading.catalog.variables;
        for (&var, ty) in &self.bindings {
            if variables.standing(var) == Standing::Fresh {
                variables.learn(var, ty.clone());
            }
        }
    }

    /// Takes note that OCaml learns from these patterns what the reader has not proved.
    pub fn settle_whole(&mut self) {
        self.settle(&self.root.clone());
        self.bindings.keys().for_each(|&var| self.reading.catalog.variables.settle_variable(var));
    }

    pub fn finish(self) -> (ScrutineeType<'s>, Assumptions) {
        let Self { root, bindings, variants, gadt, assumes, .. } = self;
        (ScrutineeType { root, bindings, variants, has_gadt: gadt.is_some() }, assumes)
    }
}
