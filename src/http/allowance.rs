//! Bytes of memory that all requests share.

use std::sync::Arc;

use tokio::sync::{OwnedSemaphorePermit, Semaphore};

pub struct Allowance {
    free: Arc<Semaphore>,
    limit: usize,
}

/// A part of an allowance, which goes back when this is dropped.
#[derive(Default)]
pub struct Share(Option<OwnedSemaphorePermit>);

impl Allowance {
    pub fn new(limit: usize) -> Self {
        let limit = limit.min(Semaphore::MAX_PERMITS);
        Self { free: Arc::new(Semaphore::new(limit)), limit }
    }

    pub fn limit(&self) -> usize {
        self.limit
    }

    pub fn taken(&self) -> usize {
        self.limit - self.free.available_permits()
    }

    pub fn try_take(&self, bytes: usize) -> Option<Share> {
        let permit = Arc::clone(&self.free).try_acquire_many_owned(u32::try_from(bytes).ok()?).ok()?;
        Some(Share(Some(permit)))
    }

    /// Waits its turn. More than the whole counts as the whole, and nothing needs no turn.
    pub async fn take(&self, bytes: usize) -> Share {
        if bytes == 0 {
            return Share::default();
        }
        let bytes = u32::try_from(bytes.min(self.limit)).unwrap_or(u32::MAX);
        Share(Arc::clone(&self.free).acquire_many_owned(bytes).await.ok())
    }
}

impl Share {
    pub fn join(&mut self, other: Self) {
        match (&mut self.0, other.0) {
            (Some(own), Some(other)) => own.merge(other),
            (own @ None, other) => *own = other,
            (Some(_), None) => {}
        }
    }
}
