//! A body with what came beside it: its format, its charset and the options of the query string.

use super::{Code, Fault, Faults, Request, Semantics, Sites, Subject, Text, json, mishap, ocaml, quoted, suggestion};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Json,
    Ocaml,
    /// Taken for OCaml only because it is not JSON. Much that is no program parses as an expression.
    PresumedOcaml,
}

impl Format {
    /// The format of a body whose media type does not tell.
    pub fn of(text: &Text<'_>) -> Self {
        if text.content.trim_start().starts_with('{') { Self::Json } else { Self::PresumedOcaml }
    }
}

/// The options that source cannot state. With JSON they outrank the body's.
#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    pub semantics: Option<Semantics>,
    pub depth: Option<u64>,
    pub steps: Option<u64>,
    pub missing: Option<u64>,
    pub explain: Option<bool>,
    pub guards_retry: Option<bool>,
}

/// What reading a body may cost.
#[derive(Clone, Copy)]
pub struct Bounds<'a> {
    pub max_nesting: usize,
    pub max_source_steps: u64,
    pub is_cancelled: &'a dyn Fn() -> bool,
}

/// A request, and for source where its parts stand.
pub struct Parsed {
    pub request: Request,
    pub sites: Option<Sites>,
}

pub fn read(
    text: &Text<'_>,
    format: Format,
    subject: Subject,
    options: &Options,
    bounds: Bounds<'_>,
) -> Result<Parsed, Faults> {
    let read = match format {
        Format::Json => json::read(text, subject, bounds).map(|request| (request, None)),
        Format::Ocaml | Format::PresumedOcaml => {
            ocaml::read(text, subject, bounds).map(|(request, sites)| (request, Some(sites)))
        }
    };
    let (mut request, sites) = read.map_err(|faults| mishap::explain(faults, text))?;
    if format == Format::PresumedOcaml && sites.as_ref().is_some_and(|sites| !sites.is_program) {
        return Err(mishap::nothing_to_check(text).into());
    }
    let limits = request.limits.get_or_insert_default();
    (limits.depth, limits.steps) = (options.depth.or(limits.depth), options.steps.or(limits.steps));
    limits.missing = options.missing.or(limits.missing);
    request.semantics = options.semantics.or(request.semantics);
    request.explain = options.explain.or(request.explain);
    request.guards_retry = options.guards_retry.or(request.guards_retry);
    Ok(Parsed { request, sites })
}

impl Options {
    const KEYS: [&str; 6] = ["semantics", "depth", "steps", "missing", "explain", "guards_retry"];

    pub fn from_query(query: &str) -> Result<Self, Faults> {
        let (mut options, mut faults) = (Self::default(), Faults::default());
        for (key, value) in form_urlencoded::parse(query.as_bytes()) {
            if let Err(message) = options.set(&key, &value) {
                faults.extend([Fault::whole(Code::InvalidQuery, message)]);
            }
        }
        faults.or(options)
    }

    pub fn to_query(self) -> String {
        let values = [
            self.semantics.map(|semantics| semantics.name().to_owned()),
            self.depth.map(|depth| depth.to_string()),
            self.steps.map(|steps| steps.to_string()),
            self.missing.map(|missing| missing.to_string()),
            self.explain.map(|explain| explain.to_string()),
            self.guards_retry.map(|retry| retry.to_string()),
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
            _ => Err(format!("is unknown{}", suggestion(key, Self::KEYS))),
        };
        outcome.map_err(|complaint| format!("query parameter {} {complaint}", quoted(key)))
    }
}
