//! A small language of its own, with a unifier.

use std::collections::HashMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Semantics {
    Cyclic,
    Finite,
    Lazy,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Con {
    Data(usize),
    Tuple,
    Array(Option<usize>),
    Int,
    /// The integers 0, 1, 3 and 4.
    Small,
    Str,
    /// An opaque type that no pattern and no constructor mentions.
    Other,
    /// An opaque type of one argument, which makes the types infinitely many.
    Succ,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Ty {
    Var(usize),
    /// The one abstract type.
    Abstract,
    App(Con, Vec<Ty>),
}

pub const BOOL: usize = 0;
pub const VOID: usize = 1;
pub const OPTION: usize = 2;

impl Ty {
    pub fn atom(con: Con) -> Self {
        Self::App(con, Vec::new())
    }

    pub fn map(&self, leaf: &impl Fn(&Self) -> Self) -> Self {
        match self {
            Self::App(con, args) => Self::App(*con, args.iter().map(|arg| arg.map(leaf)).collect()),
            _ => leaf(self),
        }
    }

    pub fn shifted(&self, by: usize) -> Self {
        self.map(&|leaf| if let Self::Var(var) = leaf { Self::Var(var + by) } else { leaf.clone() })
    }

    pub fn mentions(&self, test: &impl Fn(&Self) -> bool) -> bool {
        test(self) || matches!(self, Self::App(_, args) if args.iter().any(|arg| arg.mentions(test)))
    }
}

#[derive(Clone, Debug)]
pub struct Ctor {
    pub name: String,
    pub vars: usize,
    /// For an ordinary constructor these are the first variables, in order.
    pub result: Vec<Ty>,
    pub is_gadt: bool,
    /// Each with whether it is strict.
    pub fields: Vec<(Ty, bool)>,
}

#[derive(Clone, Debug)]
pub struct Decl {
    pub name: String,
    pub params: usize,
    pub ctors: Vec<Ctor>,
    pub newtype: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Pat {
    Any,
    Ctor(usize, usize, Vec<Pat>),
    Tuple(Vec<Pat>),
    Array(Vec<Pat>, Option<usize>),
    Range(Option<i64>, Option<i64>),
    Str(String),
    Or(Vec<Pat>),
    Force(Box<Pat>),
}

#[derive(Clone, Debug)]
pub struct Arm {
    pub pattern: Pat,
    pub guard: bool,
}

#[derive(Clone, Debug)]
pub struct Match {
    pub scrutinee: Ty,
    pub arms: Vec<Arm>,
    /// Whether some pattern stands at a type that only equations tell.
    pub has_dependent_column: bool,
}

#[derive(Clone, Debug)]
pub struct Program {
    pub seed: u64,
    pub semantics: Semantics,
    pub guards_retry: bool,
    /// Without [`Con::Succ`] the types are finitely many, and enumeration misses no value.
    pub has_succ: bool,
    pub decls: Vec<Decl>,
    pub matches: Vec<Match>,
}

pub const SCRUTINEE_VARS: usize = 2;

#[derive(Clone)]
pub struct Unifier {
    bindings: HashMap<Ty, Ty>,
    next_var: usize,
    allows_cycles: bool,
}

impl Unifier {
    pub fn new(allows_cycles: bool) -> Self {
        Self { bindings: HashMap::new(), next_var: SCRUTINEE_VARS, allows_cycles }
    }

    pub fn top(&self, ty: &Ty) -> Ty {
        self.bindings.get(ty).map_or_else(|| ty.clone(), |bound| self.top(bound))
    }

    /// Gives the fields' types, and whether the constructor's result is `args`.
    pub fn apply(&mut self, ctor: &Ctor, args: &[Ty]) -> (Vec<Ty>, bool) {
        let base = self.next_var;
        self.next_var += ctor.vars;
        let before = self.clone();
        let fits = ctor.result.iter().zip(args).all(|(result, arg)| self.unify(&result.shifted(base), arg));
        if !fits {
            *self = before;
        }
        (ctor.fields.iter().map(|(ty, _)| ty.shifted(base)).collect(), fits)
    }

    pub fn fresh(&mut self) -> Ty {
        self.next_var += 1;
        Ty::Var(self.next_var - 1)
    }

    pub fn unify(&mut self, a: &Ty, b: &Ty) -> bool {
        self.unify_assuming(a, b, &mut Vec::new())
    }

    fn unify_assuming(&mut self, a: &Ty, b: &Ty, assumed: &mut Vec<(Ty, Ty)>) -> bool {
        match (self.top(a), self.top(b)) {
            pair if pair.0 == pair.1 || assumed.contains(&pair) => true,
            (Ty::App(f, xs), Ty::App(g, ys)) => {
                assumed.push((Ty::App(f, xs.clone()), Ty::App(g, ys.clone())));
                f == g && xs.len() == ys.len() && xs.iter().zip(&ys).all(|(x, y)| self.unify_assuming(x, y, assumed))
            }
            (ty @ Ty::App(..), var) | (var, ty) => {
                let fits = self.allows_cycles || !self.occurs(&var, &ty);
                self.bindings.extend(fits.then_some((var, ty)));
                fits
            }
        }
    }

    fn occurs(&self, var: &Ty, ty: &Ty) -> bool {
        match self.top(ty) {
            Ty::App(_, args) => args.iter().any(|arg| self.occurs(var, arg)),
            leaf => leaf == *var,
        }
    }
}
