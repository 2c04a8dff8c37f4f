//! One request that can be stretched in each direction, as JSON, in the notation or as source.
//!
//! ```ocaml
//! type u0 = U0                       (* Types *)
//! type t = C0 | C1                   (* Constructors *)
//! type r = { f0 : t; f1 : t }        (* Fields *)
//! let m0 : r * t option * _ -> unit = function           (* Matches, Depth *)
//!   | { f0 = C0 | C1; f1 = C1 }, Some C0, None -> ()     (* Arms, Alternatives *)
//! ```

use fastrand::Rng;

#[derive(Clone, Copy, Debug)]
pub enum Dimension {
    NameLength,
    Types,
    Constructors,
    Fields,
    Matches,
    Arms,
    Alternatives,
    Depth,
    /// The spaces before the matches, which all stand on one line.
    LineLength,
    /// The line breaks before that.
    Lines,
    /// The width of a type in a GADT whose values the search never finishes building. At 0 there is no GADT.
    ClauseSize,
}

use Dimension::*;

impl Dimension {
    pub const ALL: [Self; 11] =
        [NameLength, Types, Constructors, Fields, Matches, Arms, Alternatives, Depth, LineLength, Lines, ClauseSize];

    pub fn random_size(self, rng: &mut Rng) -> usize {
        let largest = match self {
            NameLength | LineLength | Lines => 60_000,
            Types | Constructors | ClauseSize => 8_000,
            Fields | Arms | Alternatives => 4_000,
            Matches | Depth => 1_000,
        };
        rng.usize(largest * 3 / 4..largest)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Language {
    Json,
    Notation,
    Source,
}

/// What is wrong, in each place where it can be.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Flaw {
    MisspeltConstructor,
    MisspeltField,
    MisspeltType,
    NoPattern,
}

impl Flaw {
    pub const ALL: [Self; 4] = [Self::MisspeltConstructor, Self::MisspeltField, Self::MisspeltType, Self::NoPattern];
}

#[derive(Clone, Copy, Debug)]
pub struct Shape {
    pub language: Language,
    pub flaw: Option<Flaw>,
    sizes: [usize; Dimension::ALL.len()],
}

impl Shape {
    pub fn random(rng: &mut Rng, language: Language, flaw: Option<Flaw>) -> Self {
        let sizes = Dimension::ALL.map(|_| rng.usize(1..=3));
        Self { language, flaw, sizes }.with(ClauseSize, 0)
    }

    pub fn with(mut self, dimension: Dimension, size: usize) -> Self {
        self.sizes[dimension as usize] = size;
        self
    }

    pub fn size(&self, dimension: Dimension) -> usize {
        self.sizes[dimension as usize]
    }

    pub fn request(&self) -> String {
        let gap = "\n".repeat(self.size(Lines)) + &" ".repeat(self.size(LineLength));
        match self.language {
            Language::Json => {
                format!(r#"{{"types":[{}],{gap}"matches":[{}]}}"#, self.json_types(), self.json_matches())
            }
            Language::Notation => {
                let json = format!(r#"{{"types":[{}],"matches":[{}]}}"#, self.json_types(), self.json_matches());
                gap + &inhabit::Checker::new().json_to_notation(&json).unwrap().replace('\n', " ").replace("`?`", "?")
            }
            Language::Source => format!("{}{gap}{}", self.source_types(), self.source_matches()),
        }
    }

    fn each(&self, dimension: Dimension, between: &str, item: impl Fn(usize) -> String) -> String {
        (0..self.size(dimension)).map(item).collect::<Vec<_>>().join(between)
    }

    fn name(&self, stem: &str, index: usize) -> String {
        format!("{stem}{index}_{}", "x".repeat(self.size(NameLength)))
    }

    /// A name where it is used, which `flaw` would misspell.
    fn mention(&self, stem: &str, index: usize, flaw: Flaw) -> String {
        self.name(stem, index) + if self.flaw == Some(flaw) { "y" } else { "" }
    }

    /// The constructor with this number, among however many there are.
    fn leaf(&self, number: usize) -> String {
        let name = self.mention("C", number % self.size(Constructors), Flaw::MisspeltConstructor);
        match (self.language, self.flaw) {
            (Language::Json, Some(Flaw::NoPattern)) => "0".into(),
            (Language::Source, Some(Flaw::NoPattern)) => "if".into(),
            (Language::Notation, Some(Flaw::NoPattern)) => r#"{"kind":"constructor","name":"?"}"#.into(),
            (Language::Json | Language::Notation, _) => format!(r#"{{"kind":"constructor","name":"{name}"}}"#),
            (Language::Source, _) => name,
        }
    }

    fn nested(&self, open: &str, inner: &str, close: &str) -> String {
        format!("{}{inner}{}", open.repeat(self.size(Depth)), close.repeat(self.size(Depth)))
    }

    fn source_types(&self) -> String {
        let (t, used) = (self.name("t", 0), self.mention("t", 0, Flaw::MisspeltType));
        let others = self.each(Types, "\n", |n| format!("type {} = U{n} of {used}", self.name("u", n)));
        let constructors = self.each(Constructors, " | ", |n| self.name("C", n));
        let fields = self.each(Fields, "; ", |n| format!("{} : {t}", self.name("f", n)));
        let gadt = match self.size(ClauseSize) {
            0 => "type (_, _, _) g = Leaf".into(),
            width => format!(
                "type (_, _, _) g = Leaf : (int, 'p, 'c) g
                 | Node : ('n, 'p list, int{0}) g * ('n, 'p array, int{0}) g -> ('n option, 'p, 'c) g",
                " * int".repeat(width)
            ),
        };
        format!("type {t} = {constructors}\n{others}\ntype r = {{ {fields} }}\n{gadt}")
    }

    fn source_matches(&self) -> String {
        let arms = self.each(Arms, " | ", |arm| {
            let fields = self.each(Fields, "; ", |field| {
                let choice = self.each(Alternatives, " | ", |number| self.leaf(arm + field + number));
                format!("{} = ({choice})", self.mention("f", field, Flaw::MisspeltField))
            });
            format!("{{ {fields} }}, {}, None -> ()", self.nested("Some (", &self.leaf(arm), ")"))
        });
        let deep = self.nested("", &self.name("t", 0), " option");
        let scrutinee = format!("r * {deep} * (int{}, int, int) g option", " option".repeat(TREE_HEIGHT));
        self.each(Matches, " ", |n| format!("let {} : {scrutinee} -> unit = function {arms}", self.name("m", n)))
    }

    fn json_types(&self) -> String {
        let (t, used) = (self.name("t", 0), named(&self.mention("t", 0, Flaw::MisspeltType), &[]));
        let others = self.each(Types, ",", |n| {
            data(&self.name("u", n), "", &format!(r#"{{"name":"U{n}","fields":[{{"type":{used}}}]}}"#))
        });
        let constructors = self.each(Constructors, ",", |n| format!(r#"{{"name":"{}"}}"#, self.name("C", n)));
        let fields =
            self.each(Fields, ",", |n| format!(r#"{{"name":"{}","type":{}}}"#, self.name("f", n), named(&t, &[])));
        let gadt = data("g", r#""a","b","c""#, &self.json_gadt_constructors());
        format!(r#"{},{others},{{"kind":"record","name":"r","fields":[{fields}]}},{gadt}"#, data(&t, "", &constructors))
    }

    fn json_gadt_constructors(&self) -> String {
        if self.size(ClauseSize) == 0 {
            return r#"{"name":"Leaf"}"#.into();
        }
        let [n, p, c] = ["n", "p", "c"].map(|name| format!(r#"{{"kind":"var","name":"{name}"}}"#));
        let int = named("int", &[]);
        let wide = tuple(&vec![&*int; self.size(ClauseSize) + 1]);
        let [left, right] = ["list", "option"].map(|side| named("g", &[&n, &named(side, &[&p]), &wide]));
        let taller = named("option", &[&n]);
        format!(
            r#"{{"name":"Leaf","result":[{int},{p},{c}]}},
               {{"name":"Node","fields":[{{"type":{left}}},{{"type":{right}}}],"result":[{taller},{p},{c}]}}"#
        )
    }

    fn json_matches(&self) -> String {
        let arms = self.each(Arms, ",", |arm| {
            let fields = self.each(Fields, ",", |field| {
                let choice = self.each(Alternatives, ",", |number| self.leaf(arm + field + number));
                let name = self.mention("f", field, Flaw::MisspeltField);
                format!(r#""{name}":{{"kind":"or","alternatives":[{choice}]}}"#)
            });
            let record = format!(r#"{{"kind":"record","fields":{{{fields}}}}}"#);
            let deep = self.nested(r#"{"kind":"constructor","name":"Some","args":["#, &self.leaf(arm), "]}");
            format!(r#"{{"pattern":{}}}"#, tuple(&[&record, &deep, r#"{"kind":"constructor","name":"None"}"#]))
        });
        let int = named("int", &[]);
        let deep = self.nested(r#"{"kind":"named","name":"option","args":["#, &named(&self.name("t", 0), &[]), "]}");
        let height = (0..TREE_HEIGHT).fold(int.clone(), |inner, _| named("option", &[&inner]));
        let scrutinee = tuple(&[&named("r", &[]), &deep, &named("option", &[&named("g", &[&height, &int, &int])])]);
        self.each(Matches, ",", |n| {
            format!(r#"{{"id":"{}","scrutinee":{scrutinee},"arms":[{arms}]}}"#, self.name("m", n))
        })
    }
}

/// The GADT's values are complete binary trees of this height.
const TREE_HEIGHT: usize = 20;

fn named(name: &str, args: &[&str]) -> String {
    format!(r#"{{"kind":"named","name":"{name}","args":[{}]}}"#, args.join(","))
}

fn tuple(items: &[&str]) -> String {
    format!(r#"{{"kind":"tuple","items":[{}]}}"#, items.join(","))
}

fn data(name: &str, params: &str, constructors: &str) -> String {
    format!(r#"{{"kind":"data","name":"{name}","params":[{params}],"constructors":[{constructors}]}}"#)
}
