//! Patterns.

use super::{Label, Ty};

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
    Prefix(String),
    Float(f64),
    FloatRange(Option<f64>, Option<f64>),
    /// Any value of a declaration that is not a class.
    Is(usize),
    /// An object of this class, or of any, that has these fields.
    Object(Option<usize>, Vec<Label>, Vec<Pat>),
    Or(Vec<Pat>),
    And(Vec<Pat>),
    Not(Box<Pat>),
    Force(Box<Pat>),
    /// One of the program's functions, its result type as the request states it, and what the result must match.
    View(usize, Ty, Box<Pat>),
}

impl Pat {
    pub fn children(&self) -> &[Self] {
        match self {
            Self::Ctor(_, _, parts) | Self::Tuple(parts) | Self::Array(parts, _) | Self::Object(_, _, parts) => parts,
            Self::Or(parts) | Self::And(parts) => parts,
            Self::Force(inner) | Self::Not(inner) | Self::View(_, _, inner) => std::slice::from_ref(inner),
            _ => &[],
        }
    }

    pub fn children_mut(&mut self) -> &mut [Self] {
        match self {
            Self::Ctor(_, _, parts) | Self::Tuple(parts) | Self::Array(parts, _) | Self::Object(_, _, parts) => parts,
            Self::Or(parts) | Self::And(parts) => parts,
            Self::Force(inner) | Self::Not(inner) | Self::View(_, _, inner) => std::slice::from_mut(inner),
            _ => &mut [],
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

    /// Whether its children stand at its own place.
    pub fn is_connective(&self) -> bool {
        matches!(self, Self::Or(_) | Self::And(_) | Self::Not(_) | Self::Force(_))
    }

    /// Whether it has only patterns of the kinds that ML has, and bangs.
    pub fn is_ml(&self) -> bool {
        self.nodes().all(|node| {
            let is_structure = matches!(node, Self::Ctor(..) | Self::Tuple(_) | Self::Array(..) | Self::Or(_));
            is_structure || matches!(node, Self::Any | Self::Range(..) | Self::Str(_) | Self::Float(_) | Self::Force(_))
        })
    }

    /// The tests and the views at this very place.
    fn leaves(&self) -> Vec<&Self> {
        match self {
            Self::Any => Vec::new(),
            _ if self.is_connective() => self.children().iter().flat_map(Self::leaves).collect(),
            leaf => vec![leaf],
        }
    }

    /// The patterns that test the value at this very place.
    pub fn tests(&self) -> Vec<&Self> {
        self.leaves().into_iter().filter(|leaf| !matches!(leaf, Self::View(..))).collect()
    }

    /// The functions that it applies at this very place, each with the pattern for its result.
    pub fn views(&self) -> impl Iterator<Item = (usize, &Self)> {
        let leaves = self.leaves().into_iter();
        leaves.filter_map(
            |leaf| if let Self::View(function, _, inner) = leaf { Some((*function, &**inner)) } else { None },
        )
    }

    /// What this test asks of part `at` of a value with `arity` parts, which is no object.
    pub fn part(&self, at: usize, arity: usize) -> &Self {
        let parts = self.children();
        match *self {
            Self::Array(_, Some(rest)) if at >= rest => {
                let from_end = (at + parts.len()).checked_sub(arity).filter(|&index| index >= rest);
                from_end.map_or(&Self::Any, |index| &parts[index])
            }
            Self::Is(_) => &Self::Any,
            _ => &parts[at],
        }
    }

    /// Whether this test allows a value with `arity` parts.
    pub fn allows_arity(&self, arity: usize) -> bool {
        let own = self.children().len();
        arity == own || (arity > own && matches!(self, Self::Array(_, Some(_))))
    }
}
