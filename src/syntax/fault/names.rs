//! Users' names in messages.

use rapidfuzz::distance::osa::BatchComparator;

/// How many bytes of candidates one suggestion reads.
const COMPARED_BYTES: usize = 256 << 10;

/// What a suggestion costs at most.
pub const SUGGESTION_STEPS: u64 = COMPARED_BYTES as u64 / 128;

/// A user's name as a message shows it: in backquotes, shortened, with control characters escaped.
pub fn quoted(name: &str) -> String {
    const SHOWN: usize = 80;
    let mut out = String::from("`");
    for c in name.chars().take(SHOWN) {
        if c.is_control() { out.extend(c.escape_default()) } else { out.push(c) }
    }
    if name.chars().nth(SHOWN).is_some() {
        out.push('…');
    }
    out + "`"
}

/// "; did you mean `x`?" for the candidate nearest to a misspelt `name`, or nothing.
pub fn suggestion<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> String {
    // Up to this length the distance is found in one pass over a candidate.
    const LONGEST: usize = 64;
    // Taking up a candidate costs as much as reading this many bytes.
    const OVERHEAD: usize = 8;
    if name.len() > LONGEST {
        return String::new();
    }
    let tolerance = (name.chars().count() / 3).max(1);
    let comparator = BatchComparator::new(name.to_lowercase().chars());
    let (mut nearest, mut read, mut lowered) = (None, 0, Vec::new());
    for candidate in candidates {
        read += OVERHEAD;
        if candidate.len().abs_diff(name.len()) <= tolerance {
            read += candidate.len();
            lowered.clear();
            lowered.extend(candidate.chars().flat_map(char::to_lowercase));
            let found = (comparator.distance(lowered.iter().copied()), candidate);
            if found.0 <= tolerance && nearest.is_none_or(|nearest| found < nearest) {
                nearest = Some(found);
            }
        }
        if read > COMPARED_BYTES {
            break;
        }
    }
    nearest.map_or_else(String::new, |(_, nearest)| format!("; did you mean {}?", quoted(nearest)))
}
