//! Type variables, and who knows what each stands for.

use rustc_hash::{FxHashMap, FxHashSet};

use super::ty::{Ty, VarRef};
use crate::syntax::ocaml::cost;
use crate::syntax::ocaml::meter::Meter;

/// Who knows what a type variable stands for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Standing {
    /// The file says that it may be any type, as `type a.` does.
    Rigid,
    /// OCaml knows nothing of it yet, and so picks the latest constructor of a name.
    Fresh,
    /// OCaml may have inferred it.
    Inferred,
    /// It is written in a declaration or an annotation, in a form that says too little to the reader.
    #[default]
    Unread,
}

struct TypeVariable<'s> {
    name: &'s str,
    standing: Standing,
    is_constrained: bool,
}

/// Every variable of one reading, numbered in the order of their making.
pub struct TypeVariables<'s> {
    meter: &'s Meter<'s>,
    all: Vec<TypeVariable<'s>>,
    /// What variables that were fresh have turned out to be.
    learnt: FxHashMap<VarRef, Ty<'s>>,
    /// No variable below this is fresh.
    settled: VarRef,
}

impl<'s> TypeVariables<'s> {
    pub fn new(meter: &'s Meter<'s>) -> Self {
        Self { meter, all: Vec::new(), learnt: FxHashMap::default(), settled: 0 }
    }

    /// How many there are, which is also the number of the next.
    pub fn count(&self) -> VarRef {
        self.all.len()
    }

    pub fn add(&mut self, name: &'s str, standing: Standing) -> VarRef {
        self.all.push(TypeVariable { name, standing, is_constrained: false });
        self.all.len() - 1
    }

    /// A new variable for a type that the file does not write.
    pub fn unstated(&mut self, standing: Standing) -> Ty<'s> {
        Ty::Var(self.add("", standing))
    }

    pub fn name(&self, var: VarRef) -> &'s str {
        self.all[var].name
    }

    pub fn standing(&self, var: VarRef) -> Standing {
        self.all[var].standing
    }

    /// Whether an `as` or a `constraint` may tie it to a type in a way that the reader does not follow.
    pub fn is_constrained(&self, var: VarRef) -> bool {
        self.all[var].is_constrained
    }

    pub fn constrain(&mut self, var: VarRef) {
        self.all[var].is_constrained = true;
    }

    /// Takes note that the row variable `var` stands for any row within its bounds.
    pub fn make_rigid(&mut self, var: VarRef) {
        self.all[var].standing = Standing::Rigid;
    }

    pub fn learnt(&self, var: VarRef) -> Option<&Ty<'s>> {
        self.learnt.get(&var)
    }

    pub fn learn(&mut self, var: VarRef, ty: Ty<'s>) {
        debug_assert_eq!(self.standing(var), Standing::Fresh, "OCaml may know better of any other variable");
        self.learnt.insert(var, ty);
    }

    /// Takes note that OCaml knows nothing yet of the variables from `first` on.
    pub fn freshen_from(&mut self, first: VarRef) {
        debug_assert!(first >= self.settled);
        self.all[first..].iter_mut().for_each(|variable| variable.standing = Standing::Fresh);
    }

    /// The variables of `ty` that neither `bindings` nor anything learnt tells more of.
    pub fn unbound(&self, ty: &Ty<'s>, bindings: &FxHashMap<VarRef, Ty<'s>>) -> Vec<VarRef> {
        let (mut unbound, mut pending) = (Vec::new(), Vec::new());
        let mut seen = FxHashSet::default();
        let mut visited = 0;
        let mut next = Some(ty);
        while let Some(ty) = next {
            visited += 1;
            match ty {
                Ty::Var(var) if seen.insert(*var) => match bindings.get(var).or(self.learnt.get(var)) {
                    Some(bound) => pending.push(bound),
                    None => unbound.push(*var),
                },
                Ty::App(_, args) => pending.extend(args.iter()),
                Ty::Forall(_, body) => pending.push(body),
                Ty::Var(_) | Ty::Unknown => {}
            }
            next = pending.pop();
        }
        self.meter.charge(visited / cost::SEARCHED_NODES_PER_STEP);
        unbound
    }

    /// From here on OCaml may know more of `var` than the reader.
    pub fn settle_variable(&mut self, var: VarRef) {
        if self.standing(var) == Standing::Fresh {
            self.all[var].standing = Standing::Inferred;
        }
    }

    /// Takes note that OCaml may learn more of `ty` than the reader will.
    pub fn settle(&mut self, ty: &Ty<'s>) {
        self.settle_under(ty, &FxHashMap::default());
    }

    /// The same where `bindings` tells what some of its variables are.
    pub fn settle_under(&mut self, ty: &Ty<'s>, bindings: &FxHashMap<VarRef, Ty<'s>>) {
        self.unbound(ty, bindings).into_iter().for_each(|var| self.settle_variable(var));
    }

    pub fn settle_all(&mut self) {
        (self.settled..self.count()).for_each(|var| self.settle_variable(var));
        self.settled = self.count();
    }

    /// What is sure of the type of one use of a value of type `ty`, which may be polymorphic.
    pub fn any_instance(&self, ty: &Ty<'s>) -> Ty<'s> {
        ty.substitute_throughout(&|var| Some(self.learnt(var).cloned().unwrap_or(Ty::Unknown)), self.meter)
    }
}
