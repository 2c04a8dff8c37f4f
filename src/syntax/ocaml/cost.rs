//! What each piece of reading is charged, in source steps. A step is about the time of one visit to a node.
//!
//! Memory that stays is charged more than its time, so that steps bound it too.

pub const VISIT_NODE: usize = 1;
pub const TEXT_BYTES_PER_STEP: usize = 32;

// Types.
pub const BUILD_TYPE_NODE: usize = 1;
pub const TYPE_ARGUMENT: usize = 1;
pub const EXPAND_TYPE: usize = 1;
pub const SUBSTITUTED_NODES_PER_STEP: usize = 4;
pub const SEARCHED_NODES_PER_STEP: usize = 8;
pub const COPY_LABEL: usize = 4;
pub const LABEL_BYTES_PER_STEP: usize = 16;
pub const COMPARED_LABELS_PER_STEP: usize = 4;

// Declarations and modules.
pub const DEFINITION: usize = 32;
pub const INCLUDE_NAME: usize = 4;
pub const USE_SIGNATURE: usize = 8;
pub const SIGNATURE_BYTES_PER_STEP: usize = 2;

// Names and patterns.
pub const OPENS_PER_STEP: usize = 8;
pub const TRY_CANDIDATE: usize = 1;
pub const COPY_FIELD: usize = 1;
pub const ARGUMENT_PATTERN: usize = 2;
/// How often the names of a constructor and its type are copied for one pattern.
pub const NAME_COPIES: usize = 2;
