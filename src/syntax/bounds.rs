//! What reading a body may cost.

#[derive(Clone, Copy)]
pub struct Bounds<'a> {
    pub max_nesting: usize,
    pub max_source_steps: u64,
    pub is_cancelled: &'a dyn Fn() -> bool,
}
