//! A client's connection, which tells when the client has left or has stopped reading.

use std::future::poll_fn;
use std::io::{self, IoSlice};
use std::pin::Pin;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::task::{Context, Poll, ready};
use std::time::Duration;

use tokio::io::{AsyncRead, AsyncWrite, ReadBuf};
use tokio::net::TcpStream;
use tokio::time::{Sleep, sleep};

/// How every response starts, whatever its version and status.
const PREAMBLE: &[u8] = b"HTTP/1.";

/// How often a request that is not yet answered looks for its client.
const LOOK_EVERY: Duration = Duration::from_millis(25);

/// hyper and the handler each hold one. They run in one task, so the lock is never waited for.
#[derive(Clone)]
pub struct Socket(Arc<Mutex<State>>);

struct State {
    stream: TcpStream,
    /// How long a write may be blocked, and the timer that runs while one is.
    timeout: Duration,
    stall: Option<Pin<Box<Sleep>>>,
    /// Whether all that hyper began to write has gone out.
    is_flushed: bool,
    /// How much of the next response's [`PREAMBLE`] has been sent before it.
    sent_ahead: usize,
}

impl Socket {
    pub fn new(stream: TcpStream, timeout: Duration) -> Self {
        Self(Arc::new(Mutex::new(State { stream, timeout, stall: None, is_flushed: true, sent_ahead: 0 })))
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Ends once the client of a request that has been read, and not yet answered, is gone.
    ///
    /// A client that has closed only its sending half still waits, and looks the same until something is sent: one that
    /// has left answers with a reset. So the response's first bytes go ahead, one by one, at growing intervals.
    pub async fn departure(&self) {
        let (mut looks, mut next_probe) = (0_u32, 1);
        loop {
            sleep(LOOK_EVERY).await;
            match poll_fn(|context| Poll::Ready(self.state().has_stopped_sending(context))).await {
                Err(_) => return,
                Ok(false) => continue,
                Ok(true) => looks += 1,
            }
            if looks == next_probe {
                next_probe = next_probe.saturating_mul(3);
                if self.state().probe().is_err() {
                    return;
                }
            }
        }
    }
}

impl State {
    /// Fails if the connection was reset.
    fn has_stopped_sending(&self, context: &mut Context<'_>) -> io::Result<bool> {
        if let Some(error) = self.stream.take_error()? {
            return Err(error);
        }
        Ok(self.stream.poll_peek(context, &mut ReadBuf::new(&mut [0]))? == Poll::Ready(0))
    }

    fn probe(&mut self) -> io::Result<()> {
        // The byte must not land in the middle of the response before.
        let Some(&byte) = PREAMBLE.get(self.sent_ahead).filter(|_| self.is_flushed) else { return Ok(()) };
        match self.stream.try_write(&[byte]) {
            Err(error) if error.kind() == io::ErrorKind::WouldBlock => {}
            written => self.sent_ahead += written?,
        }
        Ok(())
    }

    fn write(&mut self, context: &mut Context<'_>, slices: &[IoSlice<'_>]) -> Poll<io::Result<usize>> {
        self.is_flushed = false;
        if self.sent_ahead > 0 {
            let skipped = self.sent_ahead.min(slices.iter().map(|slice| slice.len()).sum());
            self.sent_ahead -= skipped;
            return Poll::Ready(Ok(skipped));
        }
        let write = Pin::new(&mut self.stream).poll_write_vectored(context, slices);
        if write.is_ready() {
            self.stall = None;
            return write;
        }
        ready!(self.stall.get_or_insert_with(|| Box::pin(sleep(self.timeout))).as_mut().poll(context));
        Poll::Ready(Err(io::ErrorKind::TimedOut.into()))
    }
}

impl AsyncRead for Socket {
    fn poll_read(self: Pin<&mut Self>, context: &mut Context<'_>, buffer: &mut ReadBuf<'_>) -> Poll<io::Result<()>> {
        Pin::new(&mut self.state().stream).poll_read(context, buffer)
    }
}

impl AsyncWrite for Socket {
    fn poll_write(self: Pin<&mut Self>, context: &mut Context<'_>, bytes: &[u8]) -> Poll<io::Result<usize>> {
        self.state().write(context, &[IoSlice::new(bytes)])
    }

    fn poll_write_vectored(
        self: Pin<&mut Self>,
        context: &mut Context<'_>,
        slices: &[IoSlice<'_>],
    ) -> Poll<io::Result<usize>> {
        self.state().write(context, slices)
    }

    fn is_write_vectored(&self) -> bool {
        true
    }

    fn poll_flush(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<io::Result<()>> {
        let mut state = self.state();
        state.is_flushed = true;
        Pin::new(&mut state.stream).poll_flush(context)
    }

    fn poll_shutdown(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<io::Result<()>> {
        Pin::new(&mut self.state().stream).poll_shutdown(context)
    }
}
