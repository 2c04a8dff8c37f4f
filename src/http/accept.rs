//! Chooses between two media types by the `Accept` header (RFC 9110, 12.5.1).

use axum::http::{HeaderMap, header};
use mime::Mime;

/// Whether the client ranks `offer` above `default`: by quality, and then by how exactly it names each.
pub fn prefers(headers: &HeaderMap, offer: &str, default: &str) -> bool {
    let values = headers.get_all(header::ACCEPT).iter().filter_map(|value| value.to_str().ok());
    let ranges: Vec<Mime> = values.flat_map(|value| value.split(',')).filter_map(parse).collect();
    let offered = rank(&ranges, offer);
    offered.0 > 0.0 && offered > rank(&ranges, default)
}

fn parse(range: &str) -> Option<Mime> {
    // The header allows a space before a parameter, and the parser does not.
    range.replace([' ', '\t'], "").parse().ok()
}

/// The quality of the most exact range that takes `media_type`, and how exact that is.
fn rank(ranges: &[Mime], media_type: &str) -> (f32, usize) {
    let group = format!("{}/*", media_type.split('/').next().unwrap_or_default());
    let taking = ranges.iter().filter_map(|range| {
        let exactness = ["*/*", &group, media_type].iter().position(|name| *name == range.essence_str())?;
        let quality = range.get_param("q").and_then(|q| q.as_str().parse().ok()).unwrap_or(1.0_f32);
        Some((quality, exactness))
    });
    taking.max_by(|a, b| a.1.cmp(&b.1).then(a.0.total_cmp(&b.0))).unwrap_or((0.0, 0))
}
