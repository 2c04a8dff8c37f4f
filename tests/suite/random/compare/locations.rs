//! Each location has the span that was sent for its node, or else for the nearest one around it.

use serde_json::Value as Json;

use crate::support::{Checked, ensure, items};

pub fn have_their_spans(request: &Json, answer: &Json) -> Checked {
    for (index, (source, report)) in items(&request["matches"]).iter().zip(items(&answer["matches"])).enumerate() {
        let pointer = format!("/matches/{index}");
        is_located(source, report, &pointer)?;
        for (index, (arm, report)) in items(&source["arms"]).iter().zip(items(&report["arms"])).enumerate() {
            is_located(arm, report, &format!("{pointer}/arms/{index}"))?;
        }
    }
    are_nearest(request, answer)
}

fn is_located(node: &Json, report: &Json, pointer: &str) -> Checked {
    ensure(node["span"].is_null() || report["location"]["pointer"] == pointer, || format!("{pointer} has no location"))
}

fn are_nearest(request: &Json, part: &Json) -> Checked {
    if let Some(pointer) = part["pointer"].as_str() {
        let mut outwards = std::iter::successors(Some(pointer), |inner| Some(inner.rsplit_once('/')?.0));
        let nearest = outwards.find_map(|pointer| request.pointer(pointer)?.get("span"));
        return ensure(part.get("span") == nearest, || format!("{part} should have the span {nearest:?}"));
    }
    let members = part.as_object().into_iter().flat_map(|members| members.values());
    members.chain(items(part)).try_for_each(|inner| are_nearest(request, inner))
}
