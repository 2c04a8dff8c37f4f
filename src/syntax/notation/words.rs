//! Which names may stand bare. The reader and the writer must agree on this.

/// The words that mean something else where a type may start.
pub const IN_TYPES: [&str; 10] =
    ["unknown", "never", "forall", "union", "intersection", "true", "false", "strict", "lazy", "indirect"];

/// The words that mean something else where a pattern may start.
pub const IN_PATTERNS: [&str; 11] =
    ["_", "var", "is", "not", "force", "view", "or", "and", "range", "float_range", "given"];

pub fn starts_word(c: char) -> bool {
    c.is_alphabetic() || c == '_' || c == '$'
}

/// Some systems save an accent apart from its letter.
pub fn continues_word(c: char) -> bool {
    starts_word(c) || c.is_numeric() || ('\u{300}'..='\u{36F}').contains(&c)
}

pub fn is_word(name: &str) -> bool {
    name.starts_with(starts_word) && name.split('.').all(|part| !part.is_empty() && part.chars().all(continues_word))
}
