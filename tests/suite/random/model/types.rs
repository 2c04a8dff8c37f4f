//! Types.

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Literal {
    Int(i64),
    Str(&'static str),
    Bool(bool),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Con {
    Named(usize),
    Tuple,
    Array(Option<usize>),
    Function,
    Union,
    Intersection,
    Literal(Literal),
    /// Its first argument, which lacks one of its own, at its second.
    Apply,
    /// Binds `count` numbers from `first` on. Equal indices are equal here; a request spells them in many ways.
    Forall {
        first: usize,
        count: usize,
    },
    /// A type with values that the program does not name.
    Fresh(usize),
    /// The empty type that stands for a bound variable inside a polymorphic value.
    Skolem(usize),
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Ty {
    Var(usize),
    Bound(usize),
    Unknown,
    App(Con, Vec<Ty>),
}

impl Ty {
    pub const NOTHING: Self = Self::App(Con::Union, Vec::new());

    /// The union of all types, which only a variable or a hidden type can be.
    pub const EVERYTHING: Self = Self::App(Con::Intersection, Vec::new());

    pub fn union(items: impl Into<Vec<Self>>) -> Self {
        Self::App(Con::Union, items.into())
    }

    pub fn intersection(items: impl Into<Vec<Self>>) -> Self {
        Self::App(Con::Intersection, items.into())
    }

    pub fn literal(literal: Literal) -> Self {
        Self::atom(Con::Literal(literal))
    }

    /// `head` with its last argument.
    pub fn applied(head: Self, arg: Self) -> Self {
        Self::App(Con::Apply, vec![head, arg])
    }

    pub fn atom(con: Con) -> Self {
        Self::App(con, Vec::new())
    }

    pub fn named(decl: usize, args: impl Into<Vec<Self>>) -> Self {
        Self::App(Con::Named(decl), args.into())
    }

    pub fn function(from: Self, to: Self) -> Self {
        Self::App(Con::Function, vec![from, to])
    }

    pub fn forall(first: usize, count: usize, body: Self) -> Self {
        Self::App(Con::Forall { first, count }, vec![body])
    }

    pub fn declaration(&self) -> Option<usize> {
        if let Self::App(Con::Named(decl), _) = self { Some(*decl) } else { None }
    }

    pub fn args(&self) -> &[Self] {
        if let Self::App(_, args) = self { args } else { &[] }
    }

    /// Itself and every type inside it.
    pub fn nodes(&self) -> impl Iterator<Item = &Self> {
        let mut pending = vec![self];
        std::iter::from_fn(move || pending.pop().inspect(|ty| pending.extend(ty.args())))
    }

    pub fn contains(&self, part: &Self) -> bool {
        self == part || self.args().iter().any(|arg| arg.contains(part))
    }

    pub fn map(&self, leaf: &mut impl FnMut(&Self) -> Self) -> Self {
        match self {
            Self::App(con, args) => Self::App(*con, args.iter().map(|arg| arg.map(leaf)).collect()),
            _ => leaf(self),
        }
    }

    /// Whether it is `general`, which has at most two variables, with some types for them.
    pub fn is_instance_of(&self, general: &Self) -> bool {
        self.binds(general, &mut [None, None])
    }

    /// The same, and notes those types in `vars`.
    pub fn binds(&self, general: &Self, vars: &mut [Option<Self>]) -> bool {
        match (self, general) {
            (_, Self::Var(var)) => vars[*var].get_or_insert_with(|| self.clone()) == self,
            (Self::App(f, own), Self::App(g, args)) => {
                f == g && own.len() == args.len() && own.iter().zip(args).all(|(own, arg)| own.binds(arg, vars))
            }
            _ => false,
        }
    }

    pub fn with_unknown(&self, ty: &Self) -> Self {
        self.map(&mut |leaf| if *leaf == Self::Unknown { ty.clone() } else { leaf.clone() })
    }

    pub fn substituted(&self, vars: &[Self]) -> Self {
        self.map(&mut |leaf| if let Self::Var(var) = leaf { vars[*var].clone() } else { leaf.clone() })
    }

    /// Whether it mentions a variable that a `forall` around it binds.
    pub fn has_loose_bound(&self) -> bool {
        self.has_bound_outside(&|_| false)
    }

    fn has_bound_outside(&self, is_bound: &dyn Fn(usize) -> bool) -> bool {
        match self {
            Self::Bound(number) => !is_bound(*number),
            Self::App(Con::Forall { first, count }, body) => {
                body[0].has_bound_outside(&|number| (*first..first + count).contains(&number) || is_bound(number))
            }
            _ => self.args().iter().any(|arg| arg.has_bound_outside(is_bound)),
        }
    }

    /// The body of a `forall`, with a skolem from `unused` for each of its variables.
    pub fn skolemized(&self, unused: impl Iterator<Item = usize>) -> Option<Self> {
        let Self::App(Con::Forall { first, count }, body) = self else { return None };
        let bind = |body: Self, (number, skolem)| body.with_bound(number, &Self::atom(Con::Skolem(skolem)));
        Some((*first..first + count).zip(unused).fold(body[0].clone(), bind))
    }

    fn with_bound(&self, number: usize, value: &Self) -> Self {
        match self {
            Self::Bound(own) if *own == number => value.clone(),
            Self::App(Con::Forall { first, count }, _) if (*first..first + count).contains(&number) => self.clone(),
            Self::App(con, args) => Self::App(*con, args.iter().map(|arg| arg.with_bound(number, value)).collect()),
            _ => self.clone(),
        }
    }
}
