//! Replies by question, within a bound on memory.

use std::collections::HashMap;
use std::sync::{Arc, Mutex};

use super::Reply;

/// What one node of a proof takes, with its share of the allocator's.
const BYTES_PER_PROOF: usize = 64;

/// Two generations. When the young one is full it becomes the old one, and whatever was not asked
/// for in the meantime goes.
pub struct Cache {
    generations: Mutex<Generations>,
    bytes_each: usize,
}

#[derive(Default)]
struct Generations {
    young: HashMap<String, Arc<Reply>>,
    old: HashMap<String, Arc<Reply>>,
    young_bytes: usize,
}

impl Cache {
    pub fn new(bytes: usize) -> Self {
        Self { generations: Mutex::default(), bytes_each: bytes / 2 }
    }

    pub fn get(&self, question: &str) -> Option<Arc<Reply>> {
        let mut generations = self.generations.lock().ok()?;
        if let Some(reply) = generations.young.get(question) {
            return Some(Arc::clone(reply));
        }
        let (question, reply) = generations.old.remove_entry(question)?;
        drop(generations);
        self.insert(question, &reply);
        Some(reply)
    }

    pub fn insert(&self, question: String, reply: &Arc<Reply>) {
        // An event of a trace has a bounded size.
        let bytes = 200 + question.capacity() + BYTES_PER_PROOF * reply.proof_nodes() + 4096 * reply.trace.len();
        let Some(mut generations) = self.generations.lock().ok().filter(|_| bytes <= self.bytes_each) else { return };
        let mut forgotten = HashMap::new();
        if generations.young_bytes + bytes > self.bytes_each {
            let young = std::mem::take(&mut generations.young);
            forgotten = std::mem::replace(&mut generations.old, young);
            generations.young_bytes = 0;
        }
        generations.young_bytes += bytes;
        generations.young.insert(question, Arc::clone(reply));
        // Freeing a generation takes a while, and other threads need not wait for it.
        drop(generations);
        drop(forgotten);
    }
}
