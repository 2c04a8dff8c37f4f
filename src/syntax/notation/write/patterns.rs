//! Writes patterns.

use super::pen::Pen;
use crate::syntax::notation::words::{IN_PATTERNS, IN_TYPES};
use crate::syntax::{NamedPatterns, Pattern};

/// How tightly a form binds.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum PatternBinding {
    Or,
    And,
    Prefixed,
    Atom,
}

pub fn pattern_text(pattern: &Pattern) -> String {
    std::mem::take(&mut Pen::default().pattern(pattern).text)
}

impl Pen {
    pub fn pattern(&mut self, pattern: &Pattern) -> &mut Self {
        self.pattern_within(pattern, PatternBinding::Or)
    }

    fn pattern_within(&mut self, pattern: &Pattern, place: PatternBinding) -> &mut Self {
        let own = match pattern {
            Pattern::Or { alternatives, .. } if alternatives.len() > 1 => PatternBinding::Or,
            Pattern::And { patterns, .. } if patterns.len() > 1 => PatternBinding::And,
            Pattern::Not { .. } | Pattern::Force { .. } | Pattern::View { .. } => PatternBinding::Prefixed,
            _ => PatternBinding::Atom,
        };
        let is_grouped = own < if pattern.span().is_some() { PatternBinding::Atom } else { place };
        self.put_if(is_grouped, "(").bare_pattern(pattern).put_if(is_grouped, ")");
        if let Some(span) = pattern.span() { self.put(' ').span(span) } else { self }
    }

    fn operand(&mut self, pattern: &Pattern) -> &mut Self {
        self.pattern_within(pattern, PatternBinding::Prefixed)
    }

    fn bare_pattern(&mut self, pattern: &Pattern) -> &mut Self {
        match pattern {
            Pattern::Any { name: None, .. } => self.put('_'),
            Pattern::Any { name: Some(name), .. } => self.put("var ").name(name, &[]),
            Pattern::Or { alternatives, .. } if alternatives.len() < 2 => {
                self.put("or(").joined(alternatives, "", Self::pattern).put(')')
            }
            Pattern::Or { alternatives, .. } => {
                self.joined(alternatives, " | ", |pen, it| pen.pattern_within(it, PatternBinding::And))
            }
            Pattern::And { patterns, .. } if patterns.len() < 2 => {
                self.put("and(").joined(patterns, "", Self::pattern).put(')')
            }
            Pattern::And { patterns, .. } => self.joined(patterns, " & ", Self::operand),
            Pattern::Not { pattern, .. } => self.put("not ").operand(pattern),
            Pattern::Force { pattern, .. } => self.put("force ").operand(pattern),
            Pattern::View { name, ty, pattern, .. } => {
                self.put("view ").label(Some(name)).ty(ty).put(" = ").operand(pattern)
            }
            Pattern::Tuple { items, .. } => self.tuple(items, Self::pattern),
            Pattern::Record { fields, ty, .. } => self.qualifier(ty.as_deref()).by_name(fields),
            Pattern::Constructor { name, args, fields, ty, .. } => {
                self.qualifier(ty.as_deref()).name(name, &IN_PATTERNS).contents(args, fields.as_deref())
            }
            Pattern::Is { ty, args, fields, .. } => {
                self.put("is ").name(ty, &IN_TYPES).contents(args, fields.as_deref())
            }
            Pattern::Array { items, rest, .. } => {
                let (prefix, suffix) = items.split_at(rest.unwrap_or(0).min(items.len()));
                let items = prefix.iter().map(Some).chain(rest.map(|_| None)).chain(suffix.iter().map(Some));
                self.put('[').joined(
                    items,
                    ", ",
                    |pen, it| if let Some(it) = it { pen.pattern(it) } else { pen.put("..") },
                );
                self.put(']')
            }
            Pattern::Integer { value, .. } => self.integer(value),
            Pattern::Range { min: None, max: None, .. } => self.put("range()"),
            Pattern::Range { min, max, .. } => self.range(min.as_ref(), max.as_ref(), Self::integer),
            Pattern::Float { value, .. } => self.float(*value),
            Pattern::FloatRange { min: None, max: None, .. } => self.put("float_range()"),
            Pattern::FloatRange { min, max, .. } => self.range(*min, *max, Self::float),
            Pattern::String { value, .. } => self.quoted('"', value),
            Pattern::Prefix { value, .. } => self.quoted('"', value).put(" + _"),
        }
    }

    /// It has a point or an exponent, and the fewest digits that give the same float.
    fn float(&mut self, value: f64) -> &mut Self {
        self.put(format_args!("{value:?}"))
    }

    fn qualifier(&mut self, ty: Option<&str>) -> &mut Self {
        if let Some(ty) = ty { self.name(ty, &IN_PATTERNS).put("::") } else { self }
    }

    fn contents(&mut self, args: &[Pattern], fields: Option<&NamedPatterns>) -> &mut Self {
        self.unless_empty(["(", ")"], args, Self::pattern);
        if let Some(fields) = fields { self.put(' ').by_name(fields) } else { self }
    }

    fn by_name(&mut self, fields: &NamedPatterns) -> &mut Self {
        self.unless_empty(["{ ", " }"], fields.iter(), |pen, (name, field)| pen.label(Some(name)).pattern(field))
            .put_if(fields.iter().len() == 0, "{}")
    }
}
