//! The options of a query string.

use super::{Code, Fault, Faults, Request, Semantics, TextSyntax, quoted, suggestion};

/// The options that OCaml source cannot state. They outrank the body's.
#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    pub semantics: Option<Semantics>,
    pub depth: Option<u64>,
    pub steps: Option<u64>,
    pub missing: Option<u64>,
    pub explain: Option<bool>,
    pub guards_retry: Option<bool>,
    pub lints: Option<bool>,
    pub syntax: Option<TextSyntax>,
}

impl Options {
    const KEYS: [&str; 8] = ["semantics", "depth", "steps", "missing", "explain", "guards_retry", "lints", "syntax"];

    pub fn from_query(query: &str) -> Result<Self, Faults> {
        let (mut options, mut faults) = (Self::default(), Faults::default());
        for (key, value) in form_urlencoded::parse(query.as_bytes()) {
            if let Err(message) = options.set(&key, &value) {
                faults.extend([Fault::whole(Code::InvalidQuery, message)]);
            }
        }
        faults.or(options)
    }

    pub fn apply_to(&self, request: &mut Request) {
        let limits = request.limits.get_or_insert_default();
        limits.depth = self.depth.or(limits.depth);
        limits.steps = self.steps.or(limits.steps);
        limits.missing = self.missing.or(limits.missing);
        request.semantics = self.semantics.or(request.semantics);
        request.explain = self.explain.or(request.explain);
        request.guards_retry = self.guards_retry.or(request.guards_retry);
        request.lints = self.lints.or(request.lints);
        request.syntax = self.syntax.or(request.syntax);
    }

    pub fn to_query(self) -> String {
        let values = [
            self.semantics.map(|semantics| semantics.name().to_owned()),
            self.depth.map(|depth| depth.to_string()),
            self.steps.map(|steps| steps.to_string()),
            self.missing.map(|missing| missing.to_string()),
            self.explain.map(|explain| explain.to_string()),
            self.guards_retry.map(|retry| retry.to_string()),
            self.lints.map(|lints| lints.to_string()),
            self.syntax.map(|syntax| syntax.name().to_owned()),
        ];
        let pairs = Self::KEYS.iter().zip(values).filter_map(|(key, value)| Some((key, value?)));
        form_urlencoded::Serializer::new(String::new()).extend_pairs(pairs).finish()
    }

    fn set(&mut self, key: &str, value: &str) -> Result<(), String> {
        fn store<T>(slot: &mut Option<T>, value: Option<T>, expected: &str) -> Result<(), String> {
            if slot.is_some() {
                return Err("is given twice".into());
            }
            *slot = Some(value.ok_or_else(|| format!("must be {expected}"))?);
            Ok(())
        }
        // A count too large to hold is above every ceiling anyway.
        let is_count = !value.is_empty() && value.bytes().all(|digit| digit.is_ascii_digit());
        let count = is_count.then(|| value.parse().unwrap_or(u64::MAX));
        let flag = value.to_ascii_lowercase().parse().ok();
        let outcome = match key {
            "semantics" => {
                let expected = format!("cyclic, finite or lazy{}", suggestion(value, Semantics::NAMES));
                store(&mut self.semantics, Semantics::named(value), &expected)
            }
            "depth" => store(&mut self.depth, count, "a whole number"),
            "steps" => store(&mut self.steps, count, "a whole number"),
            "missing" => store(&mut self.missing, count, "a whole number"),
            "explain" => store(&mut self.explain, flag, "true or false"),
            "guards_retry" => store(&mut self.guards_retry, flag, "true or false"),
            "lints" => store(&mut self.lints, flag, "true or false"),
            "syntax" => store(&mut self.syntax, TextSyntax::named(value), "ml or notation"),
            _ => Err(format!("is unknown{}", suggestion(key, Self::KEYS))),
        };
        outcome.map_err(|complaint| format!("query parameter {} {complaint}", quoted(key)))
    }
}
