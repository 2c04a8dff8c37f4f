//! A reply, with what its numbers stand for.

use std::sync::Arc;

use crate::horn::Unfolded;
use crate::prolog::Reply;
use crate::typing::{Functor, Head};

#[derive(Debug)]
pub struct Solved {
    pub reply: Arc<Reply>,
    pub functors: Vec<Functor>,
    pub clauses: Vec<Vec<Head>>,
    pub unfolded: Option<Unfolded>,
}
