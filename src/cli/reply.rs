//! What one input gets, where no route says what it asks.

use serde::de::IgnoredAny;
use serde::{Deserialize, Serialize};

use crate::checker::{Checker, Input, Wanted};
use crate::report::{GoalsResponse, Problem, Response};
use crate::syntax::Format;

/// It serializes to what the service would send.
#[derive(Serialize)]
#[serde(untagged)]
pub enum Verdicts {
    Matches(Response),
    Goals(GoalsResponse),
    Refused(Problem),
}

/// The keys that tell what a JSON request asks.
#[derive(Deserialize)]
pub struct Asked {
    matches: Option<IgnoredAny>,
    goals: Option<IgnoredAny>,
}

impl Asked {
    /// `None` unless `text` is a JSON object.
    fn of(text: &str) -> Option<Self> {
        text.trim_start().starts_with('{').then(|| serde_json::from_str(text).ok())?
    }

    /// Whether `text` is well-formed JSON with neither matches nor goals.
    pub fn is_other_json(text: &str) -> bool {
        let is_request = Self::of(text).is_some_and(|asked| asked.matches.is_some() || asked.goals.is_some());
        !is_request && serde_json::from_str::<IgnoredAny>(text).is_ok()
    }
}

pub fn asks_for_goals(text: &str, format: Option<Format>) -> bool {
    // Most requests are spared a second parse: the key is either spelt out, or has an escape.
    let may_have_key = text.contains("goals") || text.contains("\\u");
    format != Some(Format::Ocaml) && may_have_key && Asked::of(text).is_some_and(|asked| asked.goals.is_some())
}

impl Verdicts {
    /// What `POST /inhabited` answers if `input` has goals, and else what `POST /check` does.
    pub fn of(checker: &Checker, input: &Input<'_>) -> Self {
        let answer = match asks_for_goals(&input.text.content, input.format) {
            true => checker.inhabited_input(input).map(Self::Goals),
            false => checker.check_input(input, Wanted::Everything).map(Self::Matches),
        };
        answer.unwrap_or_else(Self::Refused)
    }
}
