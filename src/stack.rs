//! Room for recursion whose depth the input decides.
//!
//! Recursion over a pattern or a type is bounded by the limit on nesting, and runs in the room that
//! [`grow`] leaves. Any other recursion calls [`grow`] at each level. Untouched stack costs only
//! address space.

/// The highest limit on nesting that [`ROOM`] is enough for.
pub const MAX_NESTING: usize = 5_000;

const ROOM: usize = 24 << 20;

/// The size of a stack on which ordinary requests never need another segment.
pub const SIZE: usize = ROOM + (16 << 20);

/// Runs `work` with room for one walk over the deepest input.
#[inline]
pub fn grow<T>(work: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(ROOM, SIZE, work)
}

/// Runs `work` with room for one walk over a tree of this many `levels`.
pub fn with_room_for<T>(levels: usize, work: impl FnOnce() -> T) -> T {
    const SPARE_LEVELS: usize = 16;
    let room = ROOM / MAX_NESTING * (levels + SPARE_LEVELS);
    stacker::maybe_grow(room, room, work)
}
