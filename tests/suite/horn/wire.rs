//! Problems as requests, and witnesses back as derivations. A predicate is a type, and a clause a GADT constructor.

use serde_json::{Value, json};

use super::derivation::Derivation;
use super::program::{Atom, Problem, Query, Semantics, Term};
use crate::support::{any, ctor, items, named, tuple};

/// An undecidable goal takes all the steps that it may.
const STEPS: u64 = 100_000;

/// The longest query.
const MAX_ATOMS: usize = 3;

fn var(index: usize) -> Value {
    json!({ "kind": "var", "name": format!("v{index}") })
}

fn params(count: usize) -> Vec<String> {
    (0..count).map(|index| format!("v{index}")).collect()
}

fn term(source: &Term) -> Value {
    match source {
        Term::Var(index) => var(*index),
        Term::Constant(index) => named(&format!("c{index}"), &[]),
        Term::Apply(functor, inner) => named(&format!("f{functor}"), &[term(inner)]),
    }
}

fn atom(source: &Atom) -> Value {
    named(&format!("p{}", source.predicate), &source.args.iter().map(term).collect::<Vec<_>>())
}

fn strict_fields(types: impl Iterator<Item = Value>) -> Vec<Value> {
    types.map(|ty| json!({ "type": ty, "strict": true })).collect()
}

impl Problem {
    pub fn goals(&self, queries: &[Query], depth: Option<u64>) -> Value {
        let mut request = self.request(depth);
        request["goals"] = queries.iter().map(|query| json!({ "type": self.conjunction(query) })).collect();
        request
    }

    pub fn matches(&self, queries: &[Query], depth: Option<u64>) -> Value {
        let one_match = |query: &Query| {
            let arms: Vec<Value> = query.arms.iter().map(|&clause| self.arm(query, clause)).collect();
            json!({ "scrutinee": self.conjunction(query), "arms": arms })
        };
        let mut request = self.request(depth);
        request["matches"] = queries.iter().map(one_match).collect();
        request
    }

    fn request(&self, depth: Option<u64>) -> Value {
        let opaque = |name: String, arity| json!({ "kind": "opaque", "name": name, "params": params(arity) });
        let constants = (0..self.program.constants).map(|index| opaque(format!("c{index}"), 0));
        let functors = (0..self.program.functors).map(|index| opaque(format!("f{index}"), 1));
        let predicates = (0..self.program.arities.len()).map(|predicate| self.predicate(predicate));
        let strict_tuples = (1..=MAX_ATOMS).filter(|_| self.semantics == Semantics::Lazy).map(|arity| {
            let only = json!({ "name": "All", "fields": strict_fields((0..arity).map(var)) });
            json!({ "kind": "data", "name": format!("all{arity}"), "params": params(arity), "constructors": [only] })
        });
        json!({
            "semantics": format!("{:?}", self.semantics).to_lowercase(),
            "explain": self.explain,
            "limits": { "depth": depth, "steps": STEPS },
            "types": constants.chain(functors).chain(predicates).chain(strict_tuples).collect::<Value>(),
        })
    }

    fn predicate(&self, predicate: usize) -> Value {
        let constructors = self.program.clauses_of(predicate).map(|index| {
            let clause = &self.program.clauses[index];
            let result: Value = clause.head.args.iter().map(term).collect();
            json!({ "name": format!("C{index}"), "fields": strict_fields(clause.body.iter().map(atom)), "result": result })
        });
        json!({
            "kind": "data",
            "name": format!("p{predicate}"),
            "params": params(self.program.arities[predicate]),
            "constructors": constructors.collect::<Value>(),
        })
    }

    /// The items of a lazy tuple need no values, so a strict constructor stands in for it.
    fn conjunction(&self, query: &Query) -> Value {
        let atoms: Vec<Value> = query.atoms.iter().map(atom).collect();
        if self.semantics == Semantics::Lazy { named(&format!("all{}", atoms.len()), &atoms) } else { tuple(&atoms) }
    }

    fn arm(&self, query: &Query, clause: usize) -> Value {
        let mut parts = vec![any(); query.atoms.len()];
        parts[0] = ctor(&format!("C{clause}"), &vec![any(); self.program.clauses[clause].body.len()]);
        json!({ "pattern": if self.semantics == Semantics::Lazy { ctor("All", &parts) } else { tuple(&parts) } })
    }
}

/// A derivation for each atom of `query`.
pub fn derivations(query: &Query, witness: &Value) -> Vec<Derivation> {
    match witness["kind"].as_str() {
        Some("any") => query.atoms.iter().map(|_| Derivation::Omitted).collect(),
        Some("tuple") => items(&witness["items"]).iter().map(derivation).collect(),
        _ => items(&witness["args"]).iter().map(derivation).collect(),
    }
}

fn derivation(pattern: &Value) -> Derivation {
    if pattern["kind"] == "any" {
        return Derivation::Omitted;
    }
    let clause = pattern["name"].as_str().and_then(|name| name.strip_prefix('C')?.parse().ok());
    let clause = clause.unwrap_or_else(|| panic!("{pattern} names no clause"));
    Derivation::By(clause, items(&pattern["args"]).iter().map(derivation).collect())
}
