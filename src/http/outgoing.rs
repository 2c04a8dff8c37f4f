//! The body of an answer, which counts against `--max-unsent` from when it is written until it is sent.

use std::collections::VecDeque;
use std::convert::Infallible;
use std::io;
use std::pin::Pin;
use std::task::{Context, Poll};

use axum::body::{Body, Bytes, HttpBody};
use hyper::body::{Frame, SizeHint};

use super::allowance::{Allowance, Share};
use crate::syntax::{Code, Fault};

/// An answer of up to this size counts as part of its connection, so that slow readers cannot shut out ordinary requests.
pub const SMALL_ANSWER: usize = 32 << 10;

/// A larger one is held in pieces, so that it is never copied, and each goes back as soon as it is sent.
const PIECE: usize = 128 << 10;

/// Gives what `fill` writes, unless that is over `limit` bytes, which is the fault `too_large`, or finds no room.
pub fn write(
    unsent: &Allowance,
    limit: usize,
    too_large: impl FnOnce() -> Fault,
    fill: impl FnOnce(&mut AnswerWriter<'_>) -> io::Result<()>,
) -> Result<Body, Fault> {
    let current = Piece { bytes: Vec::new(), _share: Share::default() };
    let mut writer = AnswerWriter { unsent, limit, full: Pieces::default(), current, room: SMALL_ANSWER.min(limit) };
    match fill(&mut writer) {
        Ok(()) => {
            writer.full.push(writer.current);
            Ok(Body::new(writer.full))
        }
        Err(error) => Err(match error.kind() {
            io::ErrorKind::FileTooLarge => too_large(),
            io::ErrorKind::OutOfMemory => {
                let limit = unsent.limit();
                let message = format!(
                    "the answers that wait for their clients take the limit of {limit} bytes (--max-unsent); try again"
                );
                Fault::whole(Code::Overloaded, message)
            }
            _ => Fault::whole(Code::Internal, error.to_string()),
        }),
    }
}

pub struct AnswerWriter<'a> {
    unsent: &'a Allowance,
    limit: usize,
    full: Pieces,
    current: Piece,
    /// How many more bytes the current piece takes.
    room: usize,
}

impl AnswerWriter<'_> {
    #[cold]
    fn start_piece(&mut self) -> io::Result<()> {
        let size = PIECE.min(self.limit - self.full.length - self.current.bytes.len());
        if size == 0 {
            return Err(io::ErrorKind::FileTooLarge.into());
        }
        let share = self.unsent.try_take(size).ok_or(io::ErrorKind::OutOfMemory)?;
        let next = Piece { bytes: Vec::with_capacity(size), _share: share };
        self.full.push(std::mem::replace(&mut self.current, next));
        self.room = size;
        Ok(())
    }
}

impl io::Write for AnswerWriter<'_> {
    #[inline]
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.room == 0 && !bytes.is_empty() {
            self.start_piece()?;
        }
        let taken = bytes.len().min(self.room);
        self.current.bytes.extend_from_slice(&bytes[..taken]);
        self.room -= taken;
        Ok(taken)
    }

    /// JSON comes in pieces of a few bytes, which nearly always fit.
    #[inline]
    fn write_all(&mut self, mut bytes: &[u8]) -> io::Result<()> {
        while bytes.len() > self.room {
            bytes = &bytes[self.write(bytes)?..];
        }
        self.current.bytes.extend_from_slice(bytes);
        self.room -= bytes.len();
        Ok(())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

struct Piece {
    bytes: Vec<u8>,
    _share: Share,
}

impl AsRef<[u8]> for Piece {
    fn as_ref(&self) -> &[u8] {
        &self.bytes
    }
}

#[derive(Default)]
struct Pieces {
    queue: VecDeque<Bytes>,
    length: usize,
}

impl Pieces {
    fn push(&mut self, piece: Piece) {
        self.length += piece.bytes.len();
        self.queue.push_back(Bytes::from_owner(piece));
    }
}

impl HttpBody for Pieces {
    type Data = Bytes;
    type Error = Infallible;

    fn poll_frame(mut self: Pin<&mut Self>, _: &mut Context<'_>) -> Poll<Option<Result<Frame<Bytes>, Infallible>>> {
        let next = self.queue.pop_front();
        self.length -= next.as_ref().map_or(0, Bytes::len);
        Poll::Ready(next.map(|piece| Ok(Frame::data(piece))))
    }

    fn is_end_stream(&self) -> bool {
        self.length == 0
    }

    fn size_hint(&self) -> SizeHint {
        SizeHint::with_exact(self.length as u64)
    }
}
