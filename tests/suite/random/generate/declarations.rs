//! The random declarations: mutually recursive GADTs, and aliases.

use super::library::with_named_fields;
use super::types::Scope;
use super::{Feature, Generator};
use crate::random::model::{Ctor, Field, Form, Kind, Program, Ty};

impl Generator {
    pub fn declare_own(&mut self) {
        for index in 0..self.rng.usize(1..=3) {
            let (form, params) = (self.form(), self.rng.usize(0..=2));
            let decl = self.declare_data(&format!("t{index}"), params, form, Vec::new());
            self.palette.own.push(decl);
        }
        if self.has(Feature::Classes) {
            self.announce_classes();
        }
        if self.has(Feature::RecursiveAliases) {
            self.declare_recursive_alias();
        }
        if self.has(Feature::Views) {
            self.declare_functions();
        }
        if self.has(Feature::Aliases) {
            self.declare_aliases();
        }
        for (index, decl) in self.palette.own.clone().into_iter().enumerate() {
            let ctors = self.constructors(index, self.program.decls[decl].params(), self.program.data(decl).form);
            if let Kind::Data(data) = &mut self.program.decls[decl].kind {
                data.ctors = ctors;
            }
        }
        self.define_classes();
        mark_indices(&mut self.program);
    }

    fn form(&mut self) -> Form {
        if self.program.is_lazy() && self.uses(Feature::Newtypes, 5) {
            Form::Newtype
        } else if self.uses(Feature::Records, 5) {
            Form::Record
        } else if self.uses(Feature::Open, 3) {
            Form::Open
        } else {
            Form::Closed
        }
    }

    fn declare_aliases(&mut self) {
        self.palette.identity = Some(self.declare("same", 1, Kind::Alias(Ty::Var(0))));
        for (name, params) in [("synonym", 0), ("always", 1)] {
            let body = self.rng.choice(&self.program.indices).unwrap().clone();
            let decl = self.declare(name, params, Kind::Alias(body));
            self.palette.index_aliases.push(decl);
        }
        for index in 0..self.rng.usize(1..=2) {
            let params = self.rng.usize(0..=2);
            let body = self.ty(&self.scope(params), 1);
            let decl = self.declare(&format!("alias{index}"), params, Kind::Alias(body));
            self.palette.aliases.push(decl);
        }
    }

    /// Those of the random declaration number `index`.
    fn constructors(&mut self, index: usize, params: usize, form: Form) -> Vec<Ctor> {
        match form {
            Form::Newtype => {
                // A newtype that contains itself has no meaning.
                let ty = self.ty(&Scope { own: index, ..self.scope(params) }, 0);
                let fields = vec![Field { name: None, ty, is_strict: true, is_indirect: false }];
                vec![Ctor { fields, ..self.plain(&format!("N{index}"), params, &[]) }]
            }
            Form::Record => {
                let fields = (0..self.rng.usize(1..=3)).map(|_| self.field(params)).collect();
                vec![with_named_fields(Ctor { fields, ..self.plain(&format!("R{index}"), params, &[]) })]
            }
            Form::Closed | Form::Open => (0..self.rng.usize(1..=4))
                .map(|position| self.constructor(&format!("C{index}{position}"), params))
                .collect(),
        }
    }

    fn constructor(&mut self, name: &str, params: usize) -> Ctor {
        let mut ctor = self.plain(name, params, &[]);
        if !self.one_in(4) {
            (ctor.is_gadt, ctor.vars) = (true, self.rng.usize(0..=2));
            ctor.result = (0..params).map(|_| self.index(&self.scope(ctor.vars))).collect();
        }
        ctor.fields = (0..self.rng.usize(0..=2)).map(|_| self.field(ctor.vars)).collect();
        if self.uses(Feature::Records, 2) { with_named_fields(ctor) } else { ctor }
    }

    fn field(&mut self, vars: usize) -> Field {
        let is_strict = match self.program.is_lazy() {
            true => !self.one_in(3),
            false => self.program.guards_retry || !self.uses(Feature::LazyFields, 5),
        };
        Field { name: None, ty: self.ty(&self.scope(vars), 1), is_strict, is_indirect: self.uses(Feature::Indirect, 3) }
    }
}

/// Every parameter of a type with equations counts, which only keeps the generator from some patterns.
fn mark_indices(program: &mut Program) {
    let is_index = |program: &Program, decl: usize, param: usize| match &program.decls[decl].kind {
        Kind::Abstract { .. } => true,
        Kind::Data(data) => data.ctors.iter().any(|ctor| {
            let passes_on =
                |field: &Field| is_in_index(program, &program.without_aliases(&field.ty), &ctor.result[param]);
            ctor.brings_equation() || ctor.fields.iter().any(passes_on)
        }),
        _ => false,
    };
    let params: Vec<(usize, usize)> = program
        .decls
        .iter()
        .enumerate()
        .flat_map(|(decl, it)| (0..it.params()).map(move |param| (decl, param)))
        .collect();
    while let Some(&(decl, param)) =
        params.iter().find(|&&(decl, param)| !program.decls[decl].is_index[param] && is_index(program, decl, param))
    {
        program.decls[decl].is_index[param] = true;
    }
}

fn is_in_index(program: &Program, ty: &Ty, var: &Ty) -> bool {
    ty.nodes().any(|node| {
        let flags = node.declaration().map_or(&[][..], |decl| &program.decls[decl].is_index);
        node.args().iter().zip(flags).any(|(arg, &is_index)| is_index && arg.contains(var))
    })
}
