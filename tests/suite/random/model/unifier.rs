//! Equations between types. They steer the generator, and type the witnesses that enumeration cannot reach.

use std::collections::BTreeMap;

use super::{Con, Kind, Passing, Program, TOLD_VAR, Ty};

/// Types may be cyclic, so a family sees its arguments only this deep.
const RESOLVED_DEPTH: usize = 6;

/// An abstract type or a family at some arguments, with the variable that stands for it.
#[derive(Clone)]
struct Hidden {
    decl: usize,
    args: Vec<Ty>,
    value: Ty,
}

/// It errs towards yes: look-alikes are equal, and a skolem may escape.
#[derive(Clone)]
pub struct Unifier<'p> {
    program: &'p Program,
    allows_cycles: bool,
    bindings: BTreeMap<usize, Ty>,
    hidden: Vec<Hidden>,
    next_var: usize,
    has_equated_lookalikes: bool,
}

impl<'p> Unifier<'p> {
    pub fn new(program: &'p Program, allows_cycles: bool) -> Self {
        Self {
            program,
            allows_cycles,
            bindings: BTreeMap::new(),
            hidden: Vec::new(),
            next_var: TOLD_VAR + 1,
            has_equated_lookalikes: false,
        }
    }

    pub fn has_equated_lookalikes(&self) -> bool {
        self.has_equated_lookalikes
    }

    pub fn fresh(&mut self) -> Ty {
        self.next_var += 1;
        Ty::Var(self.next_var - 1)
    }

    /// `ty` without aliases, and with variables for abstract types and families.
    pub fn import(&mut self, ty: &Ty) -> Ty {
        let ty = self.hide(&self.program.without_aliases(ty));
        self.reduce_families();
        ty
    }

    fn hide(&mut self, ty: &Ty) -> Ty {
        let Ty::App(con, args) = ty else { return ty.clone() };
        let args: Vec<Ty> = args.iter().map(|arg| self.hide(arg)).collect();
        match ty.declaration().filter(|&decl| self.program.decls[decl].may_be_hidden() && !ty.has_loose_bound()) {
            Some(decl) => {
                let known = self.hidden.iter().find(|it| it.decl == decl && it.args == args);
                known.map(|it| it.value.clone()).unwrap_or_else(|| {
                    let value = self.fresh();
                    self.hidden.push(Hidden { decl, args, value: value.clone() });
                    value
                })
            }
            None => Ty::App(*con, args),
        }
    }

    /// Equates each family that is no longer stuck with its result. Tells whether they all fit.
    fn reduce_families(&mut self) -> bool {
        let reducible = self.hidden.iter().enumerate().find_map(|(at, it)| {
            let args: Vec<Ty> = it.args.iter().map(|arg| self.resolved(arg, RESOLVED_DEPTH)).collect::<Option<_>>()?;
            Some((at, self.program.reduced(it.decl, &args, Passing::IfApart)?))
        });
        let Some((at, result)) = reducible else { return true };
        let (value, result) = (self.hidden.remove(at).value, self.hide(&self.program.without_aliases(&result)));
        self.unify_assuming(&value, &result, &mut Vec::new()) && self.reduce_families()
    }

    fn resolved(&self, ty: &Ty, depth: usize) -> Option<Ty> {
        let top = self.top(ty);
        let Ty::App(con, args) = &top else { return Some(top) };
        let below = depth.checked_sub(1)?;
        Some(Ty::App(*con, args.iter().map(|arg| self.resolved(arg, below)).collect::<Option<_>>()?))
    }

    fn top(&self, ty: &Ty) -> Ty {
        match ty {
            Ty::App(Con::Apply, parts) => match self.top(&parts[0]) {
                Ty::App(con @ Con::Named(_), args) => Ty::App(con, [&args, &parts[1..]].concat()),
                _ => ty.clone(),
            },
            Ty::Var(var) => self.bindings.get(var).map_or_else(|| ty.clone(), |bound| self.top(bound)),
            _ => ty.clone(),
        }
    }

    /// The type that a pattern meets at a place of type `ty`.
    pub fn at_place(&mut self, ty: &Ty) -> Ty {
        let top = self.top(ty);
        let Some(body) = top.skolemized(self.next_var..) else { return top };
        self.next_var += top.nodes().count();
        let body = self.import(&body);
        self.at_place(&body)
    }

    /// The types of a constructor's fields at `args`, without its equations.
    pub fn fields_unrefined(&mut self, decl: usize, index: usize, args: &[Ty]) -> Vec<Ty> {
        let (ctor, args) = (self.program.ctor(decl, index), self.with_indices_chosen(decl, args));
        let vars = ctor.vars_without_equations(&args, || self.fresh());
        ctor.fields.iter().map(|field| self.import(&field.ty.substituted(&vars))).collect()
    }

    /// The same with its equations, unless they fail.
    pub fn fields(&mut self, decl: usize, index: usize, args: &[Ty]) -> Option<Vec<Ty>> {
        let ctor = self.program.ctor(decl, index);
        if !ctor.brings_equation() {
            return Some(self.fields_unrefined(decl, index, args));
        }
        let (before, args) = (self.clone(), self.with_indices_chosen(decl, args));
        let vars: Vec<Ty> = (0..ctor.vars).map(|_| self.fresh()).collect();
        let result: Vec<Ty> = ctor.result.iter().map(|ty| self.import(&ty.substituted(&vars))).collect();
        let fields = ctor.fields.iter().map(|field| self.import(&field.ty.substituted(&vars))).collect();
        if self.unify(&Ty::App(Con::Tuple, result), &Ty::App(Con::Tuple, args)) {
            return Some(fields);
        }
        *self = before;
        None
    }

    /// An `unknown` index is one type for the whole value.
    fn with_indices_chosen(&mut self, decl: usize, args: &[Ty]) -> Vec<Ty> {
        let pairs = args.iter().zip(&self.program.decls[decl].is_index);
        pairs.map(|(arg, &is_index)| if is_index && *arg == Ty::Unknown { self.fresh() } else { arg.clone() }).collect()
    }

    /// Whether they can all hold.
    pub fn assume(&mut self, equations: &[(Ty, Ty)]) -> bool {
        equations.iter().all(|(left, right)| {
            let (left, right) = (self.import(left), self.import(right));
            self.unify(&left, &right)
        })
    }

    pub fn unify(&mut self, a: &Ty, b: &Ty) -> bool {
        self.unify_assuming(a, b, &mut Vec::new()) && self.settle()
    }

    fn unify_assuming(&mut self, a: &Ty, b: &Ty, assumed: &mut Vec<(Ty, Ty)>) -> bool {
        match (self.top(a), self.top(b)) {
            pair if pair.0 == pair.1 || assumed.contains(&pair) => true,
            (Ty::Unknown, _) | (_, Ty::Unknown) => true,
            (Ty::Var(var), ty) | (ty, Ty::Var(var)) => {
                let fits = !ty.has_loose_bound() && (self.allows_cycles || !self.occurs(var, &ty));
                self.bindings.extend(fits.then_some((var, ty)));
                fits
            }
            (Ty::App(Con::Apply, parts), Ty::App(con, mut args))
            | (Ty::App(con, mut args), Ty::App(Con::Apply, parts))
                if matches!(con, Con::Named(_) | Con::Tuple | Con::Array(_) | Con::Function) =>
            {
                let Some(last) = args.pop() else { return false };
                self.unify_assuming(&parts[0], &Ty::App(con, args), assumed)
                    && self.unify_assuming(&parts[1], &last, assumed)
            }
            (Ty::App(f, xs), Ty::App(g, ys)) => {
                assumed.push((Ty::App(f, xs.clone()), Ty::App(g, ys.clone())));
                let is_alike = match (f, g) {
                    (Con::Named(f), Con::Named(g)) => self.program.lookalikes(f).any(|other| other == g),
                    _ => f == g && xs.len() == ys.len(),
                };
                self.has_equated_lookalikes |= is_alike && f != g;
                is_alike && xs.iter().zip(&ys).all(|(x, y)| self.unify_assuming(x, y, assumed))
            }
            _ => false,
        }
    }

    fn occurs(&self, var: usize, ty: &Ty) -> bool {
        let top = self.top(ty);
        top == Ty::Var(var) || top.args().iter().any(|arg| self.occurs(var, arg))
    }

    pub fn are_equal(&self, a: &Ty, b: &Ty) -> bool {
        let mut trial = Self { has_equated_lookalikes: false, ..self.clone() };
        trial.unify_assuming(a, b, &mut Vec::new())
            && trial.bindings.len() == self.bindings.len()
            && !trial.has_equated_lookalikes
    }

    /// Makes each abstract type a function, and an injective one where it says so.
    fn settle(&mut self) -> bool {
        let before = self.bindings.len();
        if !self.reduce_families() {
            return false;
        }
        let hidden = self.hidden.clone();
        for (at, a) in hidden.iter().enumerate() {
            for b in hidden[..at].iter().filter(|b| b.decl == a.decl) {
                let is_injective = matches!(self.program.decls[a.decl].kind, Kind::Abstract { is_injective: true });
                let (x, y) = if a.args.iter().zip(&b.args).all(|(x, y)| self.are_equal(x, y)) {
                    (&a.value, &b.value)
                } else if is_injective && self.are_equal(&a.value, &b.value) {
                    (&a.args[0], &b.args[0])
                } else {
                    continue;
                };
                if !self.unify_assuming(x, y, &mut Vec::new()) {
                    return false;
                }
            }
        }
        self.bindings.len() == before || self.settle()
    }
}
