//! What each piece of this stage's work is charged, in ticks. A tick is the time of one glance at a node.
//!
//! The figures come from profiles. Memory that stays is charged more than its time, so that steps bound it too.

pub const GLANCE: usize = 1;

// Building the matrix.
pub const COMPILE_TEST: usize = 8;
pub const COMPARE_SIGNATURES: usize = 2;
pub const STRING_BYTES_PER_TICK: usize = 4;
pub const COPY_CONTEXT_NODE: usize = 32;
pub const COMPARE_NODES: usize = 2;
pub const TRY_COMPLETE_SET: usize = 8;
pub const TYPE_IN_OUTLINE: usize = 16;
pub const SUBSUMED_NODES_PER_TICK: usize = 2;

// Reading and narrowing places.
pub const PATTERN_STATUS: usize = 2;
pub const REQUIRE_NODE: usize = 3;
pub const PUNCH_WORD: usize = 16;
pub const NEW_WORD: usize = 256;
pub const SCAN_EQUATION: usize = 2;

// The search.
pub const START_QUERY: usize = 32;
pub const GATHER_RIVAL: usize = 2;
pub const VISIT_INDEX_BRANCH: usize = 2;
pub const PROPAGATION_PASS: usize = 16;
pub const ROW_IN_PASS: usize = 2;
pub const SCORE_TEST: usize = 2;
pub const SORT_RUN: usize = 8;
pub const SWEEP_RUN: usize = 4;
pub const MEMO_WORD: usize = 2;

// The residual.
pub const TRY_CHOICE: usize = 8;
pub const LIST_WAYS: usize = 48;
pub const TAKE_WAY: usize = 32;
pub const RUN_NODE: usize = 2;
pub const DECIDE_TEST: usize = 16;
pub const PLACE_OF_RESIDUAL: usize = 4;
pub const SKETCH_PLACE: usize = 16;
pub const WIDEN_NODE: usize = 4;
