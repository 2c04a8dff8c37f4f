//! The product takes an inclusion of types to hold unless it can refute it, and a witness that needs one says so.
//! Such a witness may be no value, so it excuses a `useful` or a `non_exhaustive`, though never a proof.

use serde_json::Value as Json;

use crate::random::model::{Arm, Body, Match, Program};
use crate::support::{Server, items};

pub fn is_doubtful(witness: &Json) -> bool {
    items(&witness["assumes"]).iter().filter_map(Json::as_str).any(|text| text.contains(" is a subtype of "))
}

/// Whether the witness of a missing case is doubtful, or the one that an arm would get as a refutation.
pub fn are_in_match(server: &Server, program: &Program, source: &Match, report: &Json) -> bool {
    let as_refutation = |at: usize| {
        let refutation = Arm { body: Body::Refutation, ..source.arms[at].clone() };
        Match { arms: [&source.arms[..at], &[refutation]].concat(), ..source.clone() }
    };
    let probes: Vec<Match> = (0..source.arms.len()).map(as_refutation).collect();
    let answer = server.post("/check", &program.request(&probes, program.limits)).json();
    let arms = items(&answer["matches"]).iter().flat_map(|probe| items(&probe["arms"]));
    arms.chain(items(&report["missing"])).any(|it| is_doubtful(&it["witness"]))
}
