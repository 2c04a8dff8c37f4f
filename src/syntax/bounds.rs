//! What reading a body may cost.

use super::{Code, Fault};

#[derive(Clone, Copy)]
pub struct Bounds<'a> {
    pub max_nesting: usize,
    pub max_source_steps: u64,
    pub is_cancelled: &'a dyn Fn() -> bool,
}

impl Bounds<'_> {
    pub(super) fn too_much_work(self) -> Fault {
        let limit = self.max_source_steps;
        let message = format!("reading the source takes more than the limit of {limit} steps (--max-source-steps)");
        Fault::whole(Code::BodyTooLarge, message)
    }
}
