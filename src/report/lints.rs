//! Puts lints into words.

use super::phrasing::Phrasing;
use crate::coverage::Remark;

/// The code of `remark`, and its message.
pub fn wording(remark: &Remark, phrasing: &Phrasing<'_>) -> (&'static str, String) {
    match remark {
        Remark::RangeOverlap(value) => {
            ("range_overlap", format!("this range and another share just one end, `{}`", phrasing.text(value)))
        }
        Remark::RangeGap(value) => {
            ("range_gap", format!("this range and another leave out just `{}` between them", phrasing.text(value)))
        }
        Remark::FragileWildcard { taken, has_more } => {
            let names: Vec<String> = taken.iter().map(|name| format!("`{name}`")).collect();
            let more = if *has_more { " and more" } else { "" };
            (
                "fragile_wildcard",
                format!("this wildcard takes {}{more}, and would hide a new constructor", names.join(", ")),
            )
        }
    }
}
