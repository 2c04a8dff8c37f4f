//! Tells what a body asks, where no route says so.

use serde::Deserialize;
use serde::de::IgnoredAny;

use super::{Bounds, Format, Subject, Text, notation};

/// The keys that tell what a JSON request asks.
#[derive(Deserialize)]
struct Asked {
    matches: Option<IgnoredAny>,
    goals: Option<IgnoredAny>,
}

impl Asked {
    /// `None` unless `text` is a JSON object.
    fn of(text: &str) -> Option<Self> {
        text.trim_start().starts_with('{').then(|| serde_json::from_str(text).ok())?
    }
}

/// Whether `text` is well-formed JSON with neither matches nor goals.
pub fn is_other_json(text: &str) -> bool {
    let is_request = Asked::of(text).is_some_and(|asked| asked.matches.is_some() || asked.goals.is_some());
    !is_request && serde_json::from_str::<IgnoredAny>(text).is_ok()
}

pub fn subject_of(text: &Text<'_>, format: Format, bounds: Bounds<'_>) -> Subject {
    let has_goals = match format {
        Format::Json => {
            // Most requests are spared a second parse: the key is either spelt out, or has an escape.
            let may_have_key = text.content.contains("goals") || text.content.contains("\\u");
            may_have_key && Asked::of(&text.content).is_some_and(|asked| asked.goals.is_some())
        }
        Format::Notation => notation::has_goals(text, bounds),
        Format::Ocaml | Format::PresumedOcaml => false,
    };
    if has_goals { Subject::Goals } else { Subject::Matches }
}
