//! Horn programs over constants and unary functors.

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Term {
    Var(usize),
    Constant(usize),
    Apply(usize, Box<Term>),
}

impl Term {
    pub fn var(&self) -> Option<usize> {
        match self {
            Self::Var(var) => Some(*var),
            Self::Constant(_) => None,
            Self::Apply(_, inner) => inner.var(),
        }
    }

    fn substituted(&self, value: &impl Fn(usize) -> Self) -> Self {
        match self {
            Self::Var(var) => value(*var),
            Self::Constant(_) => self.clone(),
            Self::Apply(functor, inner) => Self::Apply(*functor, Box::new(inner.substituted(value))),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Atom {
    pub predicate: usize,
    pub args: Vec<Term>,
}

impl Atom {
    pub fn substituted(&self, value: &impl Fn(usize) -> Term) -> Self {
        Self { predicate: self.predicate, args: self.args.iter().map(|arg| arg.substituted(value)).collect() }
    }
}

/// The variables of `atoms`, each once.
pub fn variables<'a>(atoms: impl IntoIterator<Item = &'a Atom>) -> Vec<usize> {
    let mut vars: Vec<usize> = atoms.into_iter().flat_map(|atom| &atom.args).filter_map(Term::var).collect();
    vars.sort_unstable();
    vars.dedup();
    vars
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Clause {
    pub head: Atom,
    pub body: Vec<Atom>,
}

impl Clause {
    pub fn atoms(&self) -> impl Iterator<Item = &Atom> {
        std::iter::once(&self.head).chain(&self.body)
    }

    /// The first number that is above all of its variables.
    pub fn unused_var(&self) -> usize {
        variables(self.atoms()).last().map_or(0, |last| last + 1)
    }
}

#[derive(Clone, Debug, Default)]
pub struct Program {
    pub constants: usize,
    pub functors: usize,
    /// For each predicate.
    pub arities: Vec<usize>,
    pub clauses: Vec<Clause>,
}

impl Program {
    pub fn declare(&mut self, args: Vec<Term>) -> Atom {
        self.arities.push(args.len());
        Atom { predicate: self.arities.len() - 1, args }
    }

    pub fn clauses_of(&self, predicate: usize) -> impl Iterator<Item = usize> {
        (0..self.clauses.len()).filter(move |&clause| self.clauses[clause].head.predicate == predicate)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Semantics {
    Cyclic,
    Finite,
    Lazy,
}

/// A conjunction. It is sent as a goal, and as a match on how its first atom is proved.
#[derive(Clone, Debug)]
pub struct Query {
    pub atoms: Vec<Atom>,
    /// The clauses of the first atom for which the match has an arm.
    pub arms: Vec<usize>,
}

#[derive(Debug)]
pub struct Problem {
    pub semantics: Semantics,
    pub program: Program,
    pub queries: Vec<Query>,
    /// The queries are put at the default depth, and at this one.
    pub shallow_depth: u64,
    pub explain: bool,
}
