//! The rules on single values, which hold whether a request comes as JSON or as Rust values.

use super::{CallerSpan, Code, Faults, Path, quoted};

impl Faults {
    pub fn check_name(&mut self, name: &str, path: &Path<'_>) {
        if name.is_empty() {
            self.add(Code::InvalidValue, path, || "a name cannot be empty".into());
        }
    }

    /// Tells whether the span at `path` may be repeated in locations.
    pub fn check_span(&mut self, span: &CallerSpan, path: &Path<'_>) -> bool {
        let limit = CallerSpan::MAX_FILE_NAME;
        let fits = span.file.as_ref().is_none_or(|file| file.chars().nth(limit).is_none());
        if !fits {
            self.add(Code::InvalidValue, &path.key("file"), || format!("a file's name has at most {limit} characters"));
        }
        fits
    }

    pub fn add_duplicate(&mut self, key: &str, path: &Path<'_>) {
        self.add(Code::DuplicateField, &path.key(key), || format!("field {} is given twice", quoted(key)));
    }
}
