//! The types that a head gives to the parts below it.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Args, Ctor, Functor, Head, Instance, Origin, Part, Shape, Term, Terms};

/// How many nodes may be visited to open the parts of one head. Each may have one huge type.
const MAX_OPENING: u64 = 4_000_000;

impl<'e> Terms<'e> {
    /// The most general type with this functor, with variables of this origin.
    pub fn general(&mut self, functor: Functor, origin: Origin<'e>) -> Term {
        let args = (0..self.arity(functor)).map(|_| self.var(origin)).collect();
        self.apply(functor, args)
    }

    fn arity(&self, functor: Functor) -> usize {
        match functor {
            Functor::Declared(decl) => self.env[decl].arity,
            Functor::Tuple(arity) | Functor::Union(arity) | Functor::Intersection(arity) => arity as usize,
            Functor::Function | Functor::Application => 2,
            Functor::Array(_) => 1,
            _ => 0,
        }
    }

    /// What `ty` must equal to have this functor, unless it has it already or is `unknown`.
    pub fn equation_for(&mut self, functor: Functor, ty: Term) -> Option<Term> {
        (self.functor(ty) != Some(functor) && !self.is_unknown(ty)).then(|| self.general(functor, Origin::Local))
    }

    /// `head` in one value of type `ty`, whose bindings are not followed.
    pub fn instance(&mut self, head: &Head, ty: Term) -> Instance {
        let mut instance = self.instance_as_written(head, ty);
        if self.has_unstated || self.env.has_foralls || self.meets_unfolding {
            instance.equation = instance.equation.map(|equation| self.name_indices(equation));
            let stop = self.work + MAX_OPENING;
            for part in &mut instance.parts {
                if self.work > stop || self.is_full() {
                    self.give_up();
                    break;
                }
                part.ty = self.open(part.ty);
            }
        }
        instance
    }

    /// The same, with the parts' types as the declaration writes them.
    pub fn instance_as_written(&mut self, head: &Head, place_type: Term) -> Instance {
        let (env, functor) = (self.env, head.functor());
        let ctor = if let Head::Constructor(decl, index) = *head { Some(env.ctor(decl, index)) } else { None };
        let is_unknown = self.is_unknown(place_type);
        let ty = if is_unknown { self.general(functor, Origin::Unknown) } else { place_type };
        let ty = if is_unknown { self.open(ty) } else { ty };
        let done = &mut FxHashMap::default();
        let (mut vars, equation) = match ctor.and_then(|ctor| Some((ctor, ctor.result.as_ref()?))) {
            Some((ctor, result)) => {
                let vars = self.own_variables(functor, ctor, ty);
                let args = result.iter().map(|&arg| self.instantiate(arg, &vars, done)).collect();
                // An `unknown` takes any index, and passes it on to nothing.
                (vars, Some(self.apply(functor, args)).filter(|_| !is_unknown))
            }
            None => {
                let equation = self.equation_for(functor, ty);
                (Args::from_slice(&self.args(equation.unwrap_or(ty))[..self.arity(functor)]), equation)
            }
        };
        let item = |ty| Part { ty, strict: env.is_strict(), indirect: false };
        let parts = match (head, ctor) {
            (_, Some(ctor)) => {
                while vars.len() < ctor.vars as usize {
                    vars.push(self.var(Origin::Local));
                }
                let parts = ctor.fields.iter().map(|field| Part {
                    ty: self.instantiate(field.ty, &vars, done),
                    strict: field.strict,
                    indirect: field.indirect,
                });
                parts.collect()
            }
            (Head::Tuple(_), _) => vars.iter().copied().map(item).collect(),
            (&Head::Array { fixed, items, .. }, _) => SmallVec::from_elem(
                item(vars[0]),
                items.max(u32::from(fixed.is_some_and(|length| length > 0))) as usize,
            ),
            _ => SmallVec::new(),
        };
        self.work += (parts.len() + vars.len()) as u64;
        Instance { equation, parts }
    }

    /// The variables of a GADT constructor at type `ty`. One that only passes on an argument is that argument.
    fn own_variables(&mut self, functor: Functor, ctor: &Ctor<'_>, ty: Term) -> Args {
        let mut vars: Args = (0..ctor.vars).map(|_| self.var(Origin::Local)).collect();
        let (Functor::Declared(decl), true) = (functor, self.functor(ty) == Some(functor)) else { return vars };
        for (position, &written) in ctor.result.iter().flatten().enumerate() {
            if let (&Shape::Var(var), false) = (self.env.types.shape(written), self.env[decl].is_index(position)) {
                vars[var as usize] = self.args(ty)[position];
            }
        }
        vars
    }

    /// `head` with fresh variables, and its type.
    pub fn general_instance(&mut self, head: &Head) -> (Term, Instance) {
        let anything = self.var(Origin::Local);
        let instance = self.instance(head, anything);
        (instance.equation.unwrap_or(anything), instance)
    }
}
