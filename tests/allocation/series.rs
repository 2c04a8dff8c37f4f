//! Requests with classes, unions, views and families, each of which grows in its own way.

use fastrand::Rng;
use serde_json::{Value, json};

#[derive(Clone, Copy, Debug)]
pub enum Series {
    Subclasses,
    OpenInterfaces,
    /// A chain of classes, each with a field.
    HierarchyDepth,
    /// Generic ones above each other, so that the paths to the top double with each.
    Diamonds,
    /// As many fields in a parent as it has subclasses.
    InheritedFields,
    /// Open classes that a shared field tells apart.
    Discriminants,
    Literals,
    UnionOfTuples,
    /// Its normal form doubles with each item.
    IntersectionOfUnions,
    Negations,
    Views,
    CompletePatterns,
    CompleteSets,
    /// As many members in a set as there are places at which it holds.
    PromisedPlaces,
    Given,
    Equations,
    ClosedFamily,
    OpenFamily,
    Prefixes,
    /// Each shares an end with half of the others.
    LintedRanges,
}

use Series::*;

impl Series {
    pub const ALL: [Self; 20] = [
        Subclasses,
        OpenInterfaces,
        HierarchyDepth,
        Diamonds,
        InheritedFields,
        Discriminants,
        Literals,
        UnionOfTuples,
        IntersectionOfUnions,
        Negations,
        Views,
        CompletePatterns,
        CompleteSets,
        PromisedPlaces,
        Given,
        Equations,
        ClosedFamily,
        OpenFamily,
        Prefixes,
        LintedRanges,
    ];

    pub fn random_size(self, rng: &mut Rng) -> usize {
        let largest = match self {
            HierarchyDepth | Diamonds | IntersectionOfUnions => 1_000,
            _ => 4_000,
        };
        rng.usize(largest * 3 / 4..largest)
    }

    pub fn request(self, size: usize) -> String {
        let request = match self {
            Subclasses | OpenInterfaces | HierarchyDepth | Diamonds | InheritedFields | Discriminants => {
                self.of_classes(size)
            }
            Literals | UnionOfTuples | IntersectionOfUnions | Negations | Prefixes | LintedRanges => {
                self.of_literals(size)
            }
            Views | CompletePatterns | CompleteSets | PromisedPlaces | Given => self.of_views(size),
            Equations | ClosedFamily | OpenFamily => self.of_equations(size),
        };
        request.to_string()
    }

    fn of_classes(self, size: usize) -> Value {
        let (name, top) = (|n: usize| format!("C{n}"), named("Top", []));
        let field = |n: usize| json!({ "name": format!("f{n}"), "type": named("bool", []) });
        let above = |n: usize| n.checked_sub(1).map_or("Top".into(), name);
        let mut parent = class("Top", json!({ "abstract": true, "permits": each(size, name) }));
        let mut types: Vec<Value> = match self {
            OpenInterfaces => each(size, |n| class(&name(n), json!({ "abstract": true, "extends": [top] }))),
            HierarchyDepth => {
                parent = class("Top", json!({}));
                each(size, |n| class(&name(n), json!({ "extends": [named(&above(n), [])], "fields": [field(n)] })))
            }
            Diamonds => {
                parent = class("Top", json!({ "params": ["a"] }));
                let below = |name: &str, parents: &[String]| {
                    let extends: Vec<Value> = parents.iter().map(|parent| named(parent, [var("a")])).collect();
                    class(name, json!({ "params": ["a"], "variance": ["out"], "extends": extends }))
                };
                let diamond = |n: usize| {
                    let sides = [format!("L{n}"), format!("R{n}")];
                    [below(&sides[0], &[above(n)]), below(&sides[1], &[above(n)]), below(&name(n), &sides)]
                };
                each(size, diamond).concat()
            }
            Discriminants => each(size, |n| {
                class(&name(n), json!({ "extends": [top], "fields": [{ "name": "kind", "type": literal(n) }] }))
            }),
            _ => each(size, |n| class(&name(n), json!({ "extends": [top], "permits": [] }))),
        };
        if let InheritedFields = self {
            parent["fields"] = each(size, field).into();
        }
        types.push(parent);
        let arm = |n: usize| match self {
            Discriminants => json!({ "kind": "record", "fields": { "kind": integer(n) } }),
            HierarchyDepth | InheritedFields => {
                json!({ "kind": "is", "type": name(n), "fields": { format!("f{n}"): constructor("true") } })
            }
            _ => json!({ "kind": "is", "type": name(size - 1 - n) }),
        };
        let scrutinee = if let Diamonds = self { named("Top", [named("int", [])]) } else { top };
        json!({ "types": types, "matches": [one_match(scrutinee, each(size, arm))] })
    }

    fn of_literals(self, size: usize) -> Value {
        let union = |items: Vec<Value>| json!({ "kind": "union", "items": items });
        let source = match self {
            Literals => one_match(union(each(size, literal)), each(size - 1, integer)),
            UnionOfTuples => one_match(
                union(each(size, |n| tuple(vec![literal(n), literal(n)]))),
                each(size - 1, |n| tuple(vec![integer(n), integer(n)])),
            ),
            IntersectionOfUnions => {
                let side = |n: usize| tuple(vec![union(vec![literal(n), named("int", [])]), named("bool", [])]);
                let items = each(size, |n| union(vec![side(2 * n), side(2 * n + 1)]));
                one_match(
                    json!({ "kind": "intersection", "items": items }),
                    vec![tuple(vec![integer(0), constructor("true")])],
                )
            }
            Negations => one_match(
                named("int", []),
                [vec![all(each(size, |n| not(integer(2 * n))))], each(size, integer)].concat(),
            ),
            Prefixes => one_match(
                named("string", []),
                each(size, |n| json!({ "kind": "prefix", "value": format!("{:b}", size - n) })),
            ),
            _ => {
                let range = |n: usize| match n % 2 {
                    0 => json!({ "kind": "range", "min": 0, "max": n + 1 }),
                    _ => json!({ "kind": "range", "min": -(n as i64), "max": 0 }),
                };
                one_match(named("int", []), each(size, range))
            }
        };
        json!({ "lints": true, "matches": [source] })
    }

    fn of_views(self, size: usize) -> Value {
        let int = named("int", []);
        let view = |n: usize| json!({ "kind": "view", "name": format!("f{n}"), "type": named("bool", []), "pattern": constructor("true") });
        let promise = |patterns: Vec<Value>| json!({ "type": int, "patterns": patterns });
        let mut source = one_match(int.clone(), each(size, view));
        let complete = match self {
            CompletePatterns => vec![promise(each(size, view))],
            CompleteSets => each(size, |n| promise(vec![view(n), view(size + n)])),
            PromisedPlaces => {
                source = one_match(tuple(vec![int.clone(); size]), vec![tuple(each(size, view))]);
                vec![promise(each(size, view))]
            }
            _ => Vec::new(),
        };
        if let Given = self {
            source["given"] = all(each(size, |n| not(view(2 * n))));
        }
        json!({ "semantics": "lazy", "complete": complete, "matches": [source] })
    }

    fn of_equations(self, size: usize) -> Value {
        let index = |n: usize| named(&format!("i{n}"), []);
        let mut types = each(size, |n| json!({ "kind": "opaque", "name": format!("i{n}") }));
        let tags = each(size, |n| json!({ "name": format!("T{n}"), "result": [index(n)] }));
        types.push(json!({ "kind": "data", "name": "tag", "params": ["a"], "constructors": tags }));
        let (tag, arms) = (|ty: Value| named("tag", [ty]), each(size, |n| constructor(&format!("T{n}"))));
        if let Equations = self {
            let link = |n: usize| var(&format!("v{n}"));
            let columns = tuple(each(size + 1, link));
            let arms = arms.into_iter().map(|arm| tuple(vec![arm, json!({ "kind": "any" })])).collect();
            let mut source = one_match(tuple(vec![tag(link(0)), columns]), arms);
            source["equations"] = each(size, |n| json!({ "left": link(n), "right": link(n + 1) })).into();
            return json!({ "types": types, "matches": [source] });
        }
        let equations = each(size, |n| json!({ "args": [index(n)], "type": index(size - 1 - n) }));
        let is_open = matches!(self, OpenFamily);
        types.push(json!({ "kind": "family", "name": "F", "params": ["a"], "equations": equations, "open": is_open }));
        let rows = arms.iter().zip(arms.iter().rev()).map(|(a, b)| tuple(vec![a.clone(), b.clone()])).collect();
        json!({ "types": types, "matches": [one_match(tuple(vec![tag(var("a")), tag(named("F", [var("a")]))]), rows)] })
    }
}

fn each<T>(count: usize, item: impl Fn(usize) -> T) -> Vec<T> {
    (0..count).map(item).collect()
}

fn one_match(scrutinee: Value, patterns: Vec<Value>) -> Value {
    let arms: Value = patterns.into_iter().map(|pattern| json!({ "pattern": pattern })).collect();
    json!({ "scrutinee": scrutinee, "arms": arms })
}

fn class(name: &str, mut members: Value) -> Value {
    members["kind"] = "class".into();
    members["name"] = name.into();
    members
}

fn named<const N: usize>(name: &str, args: [Value; N]) -> Value {
    json!({ "kind": "named", "name": name, "args": args.as_slice() })
}

fn var(name: &str) -> Value {
    json!({ "kind": "var", "name": name })
}

fn literal(value: usize) -> Value {
    json!({ "kind": "literal", "value": value })
}

fn tuple(items: Vec<Value>) -> Value {
    json!({ "kind": "tuple", "items": items })
}

fn integer(value: usize) -> Value {
    json!({ "kind": "integer", "value": value })
}

fn constructor(name: &str) -> Value {
    json!({ "kind": "constructor", "name": name })
}

fn all(patterns: Vec<Value>) -> Value {
    json!({ "kind": "and", "patterns": patterns })
}

fn not(pattern: Value) -> Value {
    json!({ "kind": "not", "pattern": pattern })
}
