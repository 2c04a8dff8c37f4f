//! Patterns.

#[derive(Clone, Debug, PartialEq)]
pub enum Pat {
    Any,
    /// A declaration, one of its constructors, and a pattern for every field. Records too.
    Ctor(usize, usize, Vec<Pat>),
    Tuple(Vec<Pat>),
    /// The items, and where `..` stands among them.
    Array(Vec<Pat>, Option<usize>),
    Range(Option<i64>, Option<i64>),
    Str(String),
    Float(f64),
    Or(Vec<Pat>),
    Force(Box<Pat>),
}

impl Pat {
    pub fn children(&self) -> &[Self] {
        match self {
            Self::Ctor(_, _, parts) | Self::Tuple(parts) | Self::Array(parts, _) | Self::Or(parts) => parts,
            Self::Force(inner) => std::slice::from_ref(inner),
            Self::Any | Self::Range(..) | Self::Str(_) | Self::Float(_) => &[],
        }
    }

    /// Itself and every pattern inside it.
    pub fn nodes(&self) -> impl Iterator<Item = &Self> {
        let mut pending = vec![self];
        std::iter::from_fn(move || pending.pop().inspect(|pattern| pending.extend(pattern.children())))
    }

    pub fn constructors(&self) -> impl Iterator<Item = (usize, usize)> {
        self.nodes().filter_map(|node| if let Self::Ctor(decl, index, _) = node { Some((*decl, *index)) } else { None })
    }

    /// The patterns that test the value at this very place.
    pub fn tests(&self) -> Vec<&Self> {
        match self {
            Self::Any | Self::Or(_) | Self::Force(_) => self.children().iter().flat_map(Self::tests).collect(),
            test => vec![test],
        }
    }

    /// What this test asks of part `at` of a value with `arity` parts.
    pub fn part(&self, at: usize, arity: usize) -> &Self {
        let parts = self.children();
        match *self {
            Self::Array(_, Some(rest)) if at >= rest => {
                let from_end = (at + parts.len()).checked_sub(arity).filter(|&index| index >= rest);
                from_end.map_or(&Self::Any, |index| &parts[index])
            }
            _ => &parts[at],
        }
    }

    /// Whether this test allows a value with `arity` parts.
    pub fn allows_arity(&self, arity: usize) -> bool {
        let own = self.children().len();
        arity == own || (arity > own && matches!(self, Self::Array(_, Some(_))))
    }
}
