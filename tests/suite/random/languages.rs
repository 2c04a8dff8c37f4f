//! Programs as OCaml. Each match and each arm starts a line, which diagnostics name.

use std::collections::HashMap;

use super::model::{Con, Ctor, Data, Decl, Pat, Program, Ty};
use crate::support::joined;

pub struct Listing {
    pub text: String,
    /// By line number: the match, and the arm unless it is the match's own line.
    pub lines: HashMap<usize, (usize, Option<usize>)>,
}

impl Listing {
    fn push(&mut self, line: String, place: (usize, Option<usize>)) {
        self.text += &(line + "\n");
        self.lines.insert(self.text.lines().count(), place);
    }
}

impl Program {
    fn data_types(&self) -> impl Iterator<Item = (&Decl, &Data)> {
        self.decls.iter().filter_map(|decl| Some((decl, decl.data()?)))
    }

    /// `extra` gives further arms for a match, as text.
    pub fn ocaml(&self, extra: impl Fn(usize) -> Vec<String>) -> Listing {
        let decls = joined(self.data_types(), "\nand ", |(decl, data)| {
            let params: Vec<Ty> = (0..decl.params()).map(Ty::Var).collect();
            format!(
                "{} = | {}",
                self.ml_applied(&decl.name, &params, "'"),
                joined(&data.ctors, " | ", |ctor| self.ml_constructor(&decl.name, ctor))
            )
        });
        let hidden = "module M : sig type hidden type secret end = struct type hidden = unit type secret = unit end";
        let text = format!("{hidden}\ntype _ succ = Succ\ntype {decls}\n");
        let mut listing = Listing { text, lines: HashMap::new() };
        for (index, it) in self.matches.iter().enumerate() {
            listing.push(
                format!("let f{index} : type v0 v1. {} -> unit = function", self.ml_type(&it.scrutinee, "")),
                (index, None),
            );
            let own = it
                .arms
                .iter()
                .map(|arm| self.ml_pattern(&arm.pattern) + if arm.is_guarded() { " when Random.bool ()" } else { "" });
            own.chain(extra(index))
                .enumerate()
                .for_each(|(arm, text)| listing.push(format!("  | {text} -> ()"), (index, Some(arm))));
        }
        listing
    }

    fn ml_constructor(&self, owner: &str, ctor: &Ctor) -> String {
        let (name, fields) = (&ctor.name, joined(&ctor.fields, " * ", |field| self.ml_type(&field.ty, "'")));
        match (ctor.is_gadt, fields.is_empty()) {
            (true, true) => format!("{name} : {}", self.ml_applied(owner, &ctor.result, "'")),
            (true, false) => format!("{name} : {fields} -> {}", self.ml_applied(owner, &ctor.result, "'")),
            (false, true) => name.clone(),
            (false, false) => format!("{name} of {fields}"),
        }
    }

    fn ml_applied(&self, name: &str, args: &[Ty], quote: &str) -> String {
        if args.is_empty() {
            name.into()
        } else {
            format!("({}) {name}", joined(args, ", ", |arg| self.ml_type(arg, quote)))
        }
    }

    fn ml_type(&self, ty: &Ty, quote: &str) -> String {
        match ty {
            Ty::Var(var) => format!("{quote}v{var}"),
            Ty::App(Con::Named(decl), _) if self.decls[*decl].is_abstract() => format!("M.{}", self.decls[*decl].name),
            Ty::App(Con::Tuple, items) => format!("({})", joined(items, " * ", |item| self.ml_type(item, quote))),
            Ty::App(Con::Named(decl), args) => self.ml_applied(&self.decls[*decl].name, args, quote),
            Ty::App(Con::Array(_), args) => self.ml_applied("array", args, quote),
            other => unreachable!("{other:?} is not among the features for OCaml"),
        }
    }

    fn ml_pattern(&self, pattern: &Pat) -> String {
        let each = |parts: &[Pat], between| joined(parts, between, |part| self.ml_pattern(part));
        match pattern {
            Pat::Ctor(decl, index, args) if args.is_empty() => self.ctor(*decl, *index).name.clone(),
            Pat::Ctor(decl, index, args) => {
                format!("({} ({}))", self.ctor(*decl, *index).name, each(args, ", "))
            }
            Pat::Tuple(items) => format!("({})", each(items, ", ")),
            Pat::Or(alternatives) => format!("({})", each(alternatives, " | ")),
            Pat::Array(items, _) => format!("[|{}|]", each(items, "; ")),
            Pat::Range(Some(value), _) => value.to_string(),
            _ => "_".into(),
        }
    }
}
