//! A spoilt match gets the errors that would have refused the request, and the others keep their verdicts.

use fastrand::Rng;
use serde_json::{Value as Json, json};

use super::locations;
use crate::support::{Checked, Server, ensure, items, named};

pub fn spares_the_others(server: &Server, mut request: Json, answer: &Json, seed: u64) -> Checked {
    let mut rng = Rng::with_seed(seed);
    let spoilt = rng.usize(..items(&request["matches"]).len());
    spoil(&mut request["matches"][spoilt], &mut rng);
    let again = server.post("/check", &request).json();
    request["keep_going"] = false.into();
    let refusal = server.post("/check", &request).json();

    locations::have_their_spans(&request, &again)?;
    ensure(again["ok"] == false && refusal["status"] == 422, || format!("spoilt: {again}\n{refusal}"))?;
    for (index, before) in items(&answer["matches"]).iter().enumerate() {
        let found = ["verdict", "arms", "errors"].map(|key| &again["matches"][index][key]);
        let [verdict, arms, errors] = found;
        let is_right = if index == spoilt {
            // A refusal goes on to type the patterns of a faulty scrutinee, and may find more.
            let is_refusal = !items(errors).is_empty() && items(&refusal["errors"]).starts_with(items(errors));
            verdict == "unknown" && *arms == json!([]) && is_refusal
        } else {
            *verdict == before["verdict"] && *arms == before["arms"] && errors.is_null()
        };
        ensure(is_right, || format!("with match {spoilt} spoilt, match {index} has {found:?}"))?;
    }
    Ok(())
}

/// Each stage that finds faults has its own: the reader, the types of scrutinees, and the typing of patterns.
fn spoil(source: &mut Json, rng: &mut Rng) {
    let pattern = match rng.u8(..3) {
        0 => return source["scrutinee"] = named("undeclared", &[]),
        1 => json!({ "kind": "tuple", "span": { "line": 1, "column": 1 } }),
        _ => json!({ "kind": "or", "alternatives": [] }),
    };
    source["arms"].as_array_mut().unwrap().push(json!({ "pattern": pattern }));
}
