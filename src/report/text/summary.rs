//! The last line of a report.

use std::fmt::Write;

use crate::report::answer::{GoalVerdict, GoalsResponse, Response};

fn counted(count: usize, one: &str, many: &str) -> String {
    format!("{count} {}", if count == 1 { one } else { many })
}

/// Says "all ok" only when everything was read and proved.
pub fn of_matches(response: &Response) -> String {
    let mut summary = counted(response.matches.len(), "match", "matches");
    if !response.handlers.is_empty() {
        let _ = write!(summary, " and {}", counted(response.handlers.len(), "handler", "handlers"));
    }
    let faulty = response.matches.iter().filter(|report| !report.is_ok()).count()
        + response.handlers.iter().filter(|report| !report.is_ok()).count();
    let _ = match faulty {
        0 if response.is_certain() => write!(summary, " checked, all ok"),
        0 => write!(summary, " checked, no findings"),
        _ => write!(summary, " checked, {faulty} with findings"),
    };
    let skipped = response.skipped().len();
    for (count, what) in [(response.count_assuming(), "with assumptions"), (skipped, "skipped")] {
        if count > 0 {
            let _ = write!(summary, ", {count} {what}");
        }
    }
    summary
}

pub fn of_goals(response: &GoalsResponse) -> String {
    let mut summary = format!("{} checked", counted(response.goals.len(), "goal", "goals"));
    let verdicts =
        [(GoalVerdict::Empty, "empty"), (GoalVerdict::Inhabited, "inhabited"), (GoalVerdict::Unknown, "unknown")];
    for (verdict, word) in verdicts {
        let count = response.goals.iter().filter(|goal| goal.verdict == verdict).count();
        if count > 0 {
            let _ = write!(summary, ", {count} {word}");
        }
    }
    summary
}
