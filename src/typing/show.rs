//! Terms as types that a person can read.

use super::{Constant, Env, Form, Functor, Origin, Shape, Term, Terms, TypeId};
use crate::syntax::{Integer, TextSyntax, Type, type_text};

/// How many nodes of one type are shown. The rest is `...`.
const SHOWN_NODES: usize = 60;

/// How many characters of a name are shown. A message may repeat one name thousands of times.
const SHOWN_CHARS: usize = 200;

/// How an argument that a type lacks is shown, where it is shown at all.
const HOLE: &str = "?";

pub fn shortened(name: &str) -> String {
    name.char_indices().nth(SHOWN_CHARS).map_or_else(|| name.into(), |(end, _)| format!("{}…", &name[..end]))
}

impl Env<'_> {
    /// `ty` in the syntax that the request asks for.
    pub fn type_text(&self, ty: &Type) -> String {
        match self.syntax {
            TextSyntax::Ml => ty.to_string(),
            TextSyntax::Notation => type_text(ty),
        }
    }

    /// `functor(args)` as the request would write it.
    pub fn type_of(&self, functor: Functor, mut args: Vec<Type>) -> Type {
        let mut last = || Box::new(args.pop().unwrap_or(Type::Unknown));
        match functor {
            Functor::Function => {
                let to = last();
                Type::Function { from: last(), to }
            }
            Functor::Array(length) => Type::Array { item: last(), length },
            Functor::Application => {
                let arg = *last();
                Type::apply(*last(), [arg])
            }
            Functor::Tuple(_) => Type::Tuple { items: args },
            Functor::Union(_) => Type::Union { items: args },
            Functor::Intersection(_) => Type::Intersection { items: args },
            Functor::Literal(number) => match self.types.literal(number) {
                (_, Constant::String(text)) => Type::literal(shortened(text)),
                (_, Constant::Integer(value)) => Type::literal(Integer::new(*value)),
                (decl, Constant::Constructor(index)) => {
                    Type::literal(self.ctor(*decl, *index).name.eq_ignore_ascii_case("true"))
                }
            },
            Functor::Hole => Type::var(HOLE),
            Functor::Sieve(_) => args.into_iter().next().unwrap_or(Type::Unknown),
            Functor::Object | Functor::Goals(_) => Type::Unknown,
            Functor::Skolem(number) => Type::var(format!("any{}", number + 1)),
            Functor::Identity(decl) => Type::named(shortened(self[decl].name), Vec::new()),
            Functor::Declared(decl) if self.is_forall(functor) => {
                let mut forall = ShownForall { env: self, args, vars: Vec::new(), room: SHOWN_NODES };
                let body = Box::new(forall.part(self.ctor(decl, 0).fields[0].ty));
                Type::Forall { vars: (0..forall.vars.len()).map(bound_name).collect(), body }
            }
            Functor::Declared(decl) => {
                args.truncate(self[decl].arity);
                args.retain(|arg| !matches!(arg, Type::Var { name } if name == HOLE));
                Type::named(shortened(self[decl].name), args)
            }
        }
    }
}

/// The body of a `forall` declaration, at some arguments.
struct ShownForall<'s> {
    env: &'s Env<'s>,
    args: Vec<Type>,
    vars: Vec<u32>,
    room: usize,
}

impl ShownForall<'_> {
    fn part(&mut self, ty: TypeId) -> Type {
        self.room = self.room.saturating_sub(1);
        match self.env.types.shape(ty) {
            _ if self.room == 0 => Type::named("...", Vec::new()),
            // Each argument stands in the body once.
            Shape::Var(index) => {
                self.args.get_mut(*index as usize).map_or(Type::Unknown, |arg| std::mem::replace(arg, Type::Unknown))
            }
            Shape::App(Functor::Skolem(number), _) => Type::var(bound_name(rank(&mut self.vars, *number))),
            Shape::App(functor, parts) if !self.env.is_forall(*functor) => {
                let parts = parts.iter().take(self.room).map(|&part| self.part(part)).collect();
                self.env.type_of(*functor, parts)
            }
            _ => Type::Unknown,
        }
    }
}

fn bound_name(number: usize) -> String {
    format!("each{}", number + 1)
}

/// Numbers things in the order in which they are shown, so that no name depends on the rest of the request.
fn rank<T: PartialEq>(shown: &mut Vec<T>, item: T) -> usize {
    shown.iter().position(|known| *known == item).unwrap_or_else(|| {
        shown.push(item);
        shown.len() - 1
    })
}

/// The `number`th of a, b, ..., z, a1, b1, ...
pub fn variable_name(number: usize) -> String {
    let letter = char::from(b'a' + (number % 26) as u8);
    if number < 26 { letter.into() } else { format!("{letter}{}", number / 26) }
}

/// Shows several terms with one naming of their variables.
pub struct Printer<'t, 'e> {
    terms: &'t Terms<'e>,
    unnamed: Vec<Term>,
    skolems: Vec<u32>,
    /// The bound variables on the way down. Meeting one again closes a cycle.
    open: Vec<Term>,
    room: usize,
    /// Whether what it shows must be a type that a request can write.
    is_for_request: bool,
}

impl<'e> Terms<'e> {
    pub fn printer(&self) -> Printer<'_, 'e> {
        Printer {
            terms: self,
            unnamed: Vec::new(),
            skolems: Vec::new(),
            open: Vec::new(),
            room: 0,
            is_for_request: false,
        }
    }

    /// `term` as a request would write it, with `unknown` for what it cannot.
    pub fn written_type(&self, term: Term) -> Type {
        const MAX_NODES: usize = 1_000;
        Printer { room: MAX_NODES, is_for_request: true, ..self.printer() }.term(term)
    }
}

impl Printer<'_, '_> {
    pub fn show(&mut self, term: Term) -> Type {
        self.room = SHOWN_NODES;
        self.term(term)
    }

    pub fn text(&mut self, term: Term) -> String {
        self.terms.env.type_text(&self.show(term))
    }

    pub(super) fn binding(&mut self, var: Term) -> String {
        self.room = SHOWN_NODES;
        let name = self.terms.env.type_text(&self.variable(var));
        self.open.push(var);
        let value = self.text(self.terms.links[var.0 as usize]);
        self.open.clear();
        format!("{name} = {value}")
    }

    fn term(&mut self, mut term: Term) -> Type {
        let (terms, depth) = (self.terms, self.open.len());
        if self.room == 0 {
            return if self.is_for_request { Type::Unknown } else { Type::named("...", Vec::new()) };
        }
        self.room -= 1;
        while terms.links[term.0 as usize] != term && !self.open.contains(&term) {
            // The first and the last variable of a long chain are enough to see a cycle by.
            self.open.truncate(depth + 8);
            self.open.push(term);
            term = terms.links[term.0 as usize];
        }
        let shown = match terms.node(term) {
            Form::Var(_) => self.variable(term),
            Form::App(Functor::Skolem(number), _) => {
                terms.env.type_of(Functor::Skolem(rank(&mut self.skolems, *number) as u32), Vec::new())
            }
            Form::App(functor, args) => terms.env.type_of(*functor, self.each(args)),
        };
        self.open.truncate(depth);
        shown
    }

    fn each(&mut self, terms: &[Term]) -> Vec<Type> {
        let shown = if self.is_for_request { terms.len() } else { SHOWN_NODES };
        terms.iter().take(shown).map(|&term| self.term(term)).collect()
    }

    fn variable(&mut self, var: Term) -> Type {
        let terms = self.terms;
        match *terms.node(var) {
            Form::Var(Origin::Hidden(index)) => {
                let fact = &terms.hidden[index as usize];
                terms.env.type_of(fact.functor, self.each(&fact.args))
            }
            Form::Var(Origin::Free(name)) if self.is_for_request && !name.is_empty() => Type::var(name),
            _ if self.is_for_request => Type::Unknown,
            Form::Var(Origin::Unknown | Origin::Unstated("")) => match terms.env.syntax {
                TextSyntax::Ml => Type::named("unknown", Vec::new()),
                TextSyntax::Notation => Type::Unknown,
            },
            Form::Var(Origin::Free(name) | Origin::Unstated(name)) if !name.is_empty() => Type::var(shortened(name)),
            _ => Type::var(format!("_{}", variable_name(rank(&mut self.unnamed, var)))),
        }
    }
}
