//! What this stage hands to the next.

use std::borrow::Cow;

use super::{Request, SetAside, Sites, Subject};

/// A request whose form is right, but for the matches that are set aside.
pub struct Parsed<'a> {
    pub request: Cow<'a, Request>,
    pub subject: Subject,
    /// For source, where the request's parts stand.
    pub sites: Option<Sites>,
    pub set_aside: SetAside,
    /// How many bytes it was read from.
    pub length: usize,
}
