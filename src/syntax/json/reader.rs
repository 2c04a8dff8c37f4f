//! Reading typed values off the tape, with a located fault for each that is not as the contract says.

use super::tape::Json;
use crate::syntax::integer::whole_digits;
use crate::syntax::{CallerSpan, Code, Fault, Faults, Integer, Path, quoted, suggestion};

/// Each reading function gives `None` after recording a fault. Callers read every field before they
/// give up, so that one answer lists all faults.
pub struct JsonReader {
    pub faults: Faults,
    max_nesting: usize,
    nesting: usize,
}

/// One key of an object, with its value unless that is absent or null.
#[derive(Clone, Copy)]
pub struct JsonField<'t, 'p> {
    pub value: Option<Json<'t>>,
    key: &'static str,
    parent: &'p Path<'p>,
}

impl JsonReader {
    pub fn new(max_nesting: usize) -> Self {
        Self { faults: Faults::default(), max_nesting, nesting: 0 }
    }

    pub fn expected<T>(&mut self, what: &str, found: Json<'_>, path: &Path<'_>) -> Option<T> {
        self.faults.add(Code::InvalidValue, path, || format!("expected {what}, found {}", found.kind()));
        None
    }

    /// The entries of an object that may hold only `keys`.
    pub fn object<'t, 'p, const N: usize>(
        &mut self,
        json: Json<'t>,
        path: &'p Path<'p>,
        keys: [&'static str; N],
    ) -> Option<[JsonField<'t, 'p>; N]> {
        let Some(found) = json.as_object() else { return self.expected("an object", json, path) };
        let mut entries = keys.map(|key| JsonField { value: None, key, parent: path });
        let mut seen = [false; N];
        for (key, value) in found {
            match keys.iter().position(|known| *known == key) {
                Some(index) if seen[index] => self.faults.add_duplicate(key, path),
                Some(index) => {
                    seen[index] = true;
                    entries[index].value = Some(value).filter(|value| !value.is_null());
                }
                None => self.faults.add(Code::UnknownField, &path.key(key), || {
                    format!("unknown field {}{}", quoted(key), hint(key, &keys))
                }),
            }
        }
        Some(entries)
    }

    /// The caller's span of the node `json`. It is read first, so that every fault in the node can have it.
    pub fn span_of(&mut self, json: Json<'_>, path: &Path<'_>) -> Option<Box<CallerSpan>> {
        let (json, path) = (json.span()?, &path.key("span"));
        let [file, line, column, end_line, end_column] =
            self.object(json, path, ["file", "line", "column", "end_line", "end_column"])?;
        let file = self.optional(file, Self::string);
        let [line, column] = [line, column].map(|entry| self.required(entry, Self::position));
        let [end_line, end_column] = [end_line, end_column].map(|entry| self.optional(entry, Self::position));
        let span = CallerSpan { file, line: line?, column: column?, end_line, end_column };
        self.faults.check_span(&span, path).then(|| Box::new(span))
    }

    fn position(&mut self, json: Json<'_>, path: &Path<'_>) -> Option<u32> {
        let position = u32::try_from(self.count(json, path)?).ok();
        if position.is_none() {
            self.faults.add(Code::InvalidValue, path, || format!("a line or a column is at most {}", u32::MAX));
        }
        position
    }

    /// The `kind` of a tagged object, which must be one of `kinds`.
    pub fn kind<'t>(&mut self, json: Json<'t>, path: &Path<'_>, kinds: &[&str]) -> Option<&'t str> {
        let Some(mut entries) = json.as_object() else { return self.expected("an object", json, path) };
        let value = entries.find(|(key, _)| *key == "kind").map(|(_, value)| value);
        self.required(JsonField { value, key: "kind", parent: path }, |reader, json, path| {
            reader.word(json, path, kinds)
        })
    }

    pub fn word<'t>(&mut self, json: Json<'t>, path: &Path<'_>, words: &[&str]) -> Option<&'t str> {
        let word = json.as_str().or_else(|| self.expected("a string", json, path))?;
        if !words.contains(&word) {
            self.faults
                .add(Code::InvalidValue, path, || format!("unknown value {}{}", quoted(word), hint(word, words)));
            return None;
        }
        Some(word)
    }

    pub fn required<'t, T>(
        &mut self,
        entry: JsonField<'t, '_>,
        read: impl FnOnce(&mut Self, Json<'t>, &Path<'_>) -> Option<T>,
    ) -> Option<T> {
        if entry.value.is_none() {
            self.faults.add(Code::MissingField, entry.parent, || format!("missing field `{}`", entry.key));
        }
        self.optional(entry, read)
    }

    pub fn optional<'t, T>(
        &mut self,
        entry: JsonField<'t, '_>,
        read: impl FnOnce(&mut Self, Json<'t>, &Path<'_>) -> Option<T>,
    ) -> Option<T> {
        read(self, entry.value?, &entry.parent.key(entry.key))
    }

    pub fn flag(&mut self, entry: JsonField<'_, '_>) -> bool {
        self.optional(entry, Self::boolean).unwrap_or(false)
    }

    /// An optional array, empty when absent.
    pub fn list<T>(
        &mut self,
        entry: JsonField<'_, '_>,
        read: impl FnMut(&mut Self, Json<'_>, &Path<'_>) -> Option<T>,
    ) -> Vec<T> {
        self.optional(entry, each(read)).unwrap_or_default()
    }

    /// Reads one level of a pattern or type.
    pub fn nested<T>(&mut self, path: &Path<'_>, read: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        if self.nesting == self.max_nesting {
            if !self.faults.is_full() {
                self.faults.extend([Fault::too_deep(path, self.max_nesting)]);
            }
            return None;
        }
        self.nesting += 1;
        let value = read(self);
        self.nesting -= 1;
        value
    }

    pub fn boolean(&mut self, json: Json<'_>, path: &Path<'_>) -> Option<bool> {
        json.as_bool().or_else(|| self.expected("true or false", json, path))
    }

    pub fn count(&mut self, json: Json<'_>, path: &Path<'_>) -> Option<u64> {
        let number = json.as_digits().or_else(|| self.expected("a whole number from 0", json, path))?;
        let Some(digits) = whole_digits(number).filter(|digits| !digits.starts_with('-')) else {
            let message = || format!("expected a whole number from 0, found {}", quoted(number));
            self.faults.add(Code::InvalidValue, path, message);
            return None;
        };
        // A count too large to hold is above every ceiling anyway.
        Some(digits.parse().unwrap_or(u64::MAX))
    }

    pub fn string(&mut self, json: Json<'_>, path: &Path<'_>) -> Option<String> {
        json.as_str().map(str::to_owned).or_else(|| self.expected("a string", json, path))
    }

    pub fn name(&mut self, json: Json<'_>, path: &Path<'_>) -> Option<String> {
        let name = self.string(json, path)?;
        self.faults.check_name(&name, path);
        Some(name)
    }

    pub fn integer(&mut self, json: Json<'_>, path: &Path<'_>) -> Option<Integer> {
        let text = json.as_digits().or(json.as_str()).or_else(|| self.expected("an integer", json, path))?;
        let integer = if json.as_digits().is_some() { Integer::from_number(text) } else { Integer::parse(text) };
        integer.or_else(|| {
            self.faults.add(Code::InvalidValue, path, || {
                format!("{} is not a decimal integer of up to 128 bits", quoted(text))
            });
            None
        })
    }

    pub fn float(&mut self, json: Json<'_>, path: &Path<'_>) -> Option<f64> {
        let value = json.as_digits().and_then(|digits| digits.parse::<f64>().ok()).filter(|value| value.is_finite());
        value.or_else(|| self.expected("a finite number", json, path))
    }
}

/// Turns a reader of items into a reader of an array of them.
pub fn each<T>(
    mut read: impl FnMut(&mut JsonReader, Json<'_>, &Path<'_>) -> Option<T>,
) -> impl FnOnce(&mut JsonReader, Json<'_>, &Path<'_>) -> Option<Vec<T>> {
    move |reader, json, path| {
        let Some(items) = json.as_array() else { return reader.expected("an array", json, path) };
        let mut values = Vec::new();
        if reader.faults.is_empty() {
            // An object takes three tokens at least, so junk reserves no more than a request of its size needs.
            values.reserve_exact(items.clone().count().min(json.size().div_ceil(3)));
        }
        for (index, item) in items.enumerate() {
            if reader.faults.is_full() {
                return None;
            }
            values.extend(read(reader, item, &path.index(index)));
        }
        Some(values)
    }
}

fn hint(found: &str, allowed: &[&str]) -> String {
    let near = suggestion(found, allowed.iter().copied());
    if near.is_empty() { format!("; expected one of {}", allowed.join(", ")) } else { near }
}
