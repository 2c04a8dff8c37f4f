//! The notation. `random::notation` sends generated requests through it, and `cases` is written in it.

mod errors;
mod forms;
mod ways_in;
