//! What must hold of any answer.

use std::sync::LazyLock;

use inhabit::{Checker, Problem, Response, Verdict};

pub static CHECKER: LazyLock<Checker> = LazyLock::new(Checker::new);

pub fn inspect(answer: Result<Response, Problem>) {
    let Ok(response) = answer else { return };
    let json = serde_json::to_string(&response).expect("an answer can be written");
    // The input's own text cannot look like this, since its quotes are escaped.
    assert!(!json.contains(r#""limit":{"name":"engine""#), "the engine crashed, or its proof was wrong");
    for report in response.matches() {
        assert!(report.verdict() != Verdict::NonExhaustive || report.missing().next().is_some());
        assert!(report.verdict() != Verdict::Exhaustive || report.missing().next().is_none());
    }
}
