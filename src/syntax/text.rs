//! From bytes to text, for files as editors and shells save them.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use super::{Code, Fault, Span, quoted};

/// A body as text, without its byte order mark.
#[derive(Debug)]
pub struct Text<'a> {
    pub content: Cow<'a, str>,
    /// Set when the bytes were in no stated encoding and not UTF-8, so that each was read as one
    /// Latin-1 character: the offset in `content` of the first that UTF-8 does not allow.
    pub latin1_from: Option<usize>,
}

impl<'a> Text<'a> {
    /// A byte order mark outranks `charset`, as it does in browsers.
    pub fn decode(bytes: &'a [u8], charset: Option<&str>) -> Result<Self, Fault> {
        let mut text = Self::transcode(bytes, charset)?;
        // Where every line ends in a bare carriage return, locations count those as an editor does.
        if !text.content.contains('\n') && text.content.contains('\r') {
            text.content = text.content.replace('\r', "\n").into();
        }
        Ok(text)
    }

    fn transcode(bytes: &'a [u8], charset: Option<&str>) -> Result<Self, Fault> {
        if bytes.starts_with(b"\xff\xfe\0\0") || bytes.starts_with(b"\0\0\xfe\xff") {
            return Err(Fault::whole(Code::Encoding, "the body is UTF-32; save it as UTF-8"));
        }
        if bytes.starts_with(b"\x1f\x8b") {
            return Err(Fault::whole(Code::Encoding, "the body is compressed with gzip; unpack it"));
        }
        let (marked, bytes) = match Encoding::for_bom(bytes) {
            Some((encoding, length)) => (Some(encoding), &bytes[length..]),
            None => (None, bytes),
        };
        let encoding = match (marked.or_else(|| unmarked_utf16(bytes)), charset) {
            (Some(encoding), _) => encoding,
            (None, Some(label)) => Encoding::for_label_no_replacement(label.as_bytes()).ok_or_else(|| {
                Fault::whole(Code::Encoding, format!("unknown charset {}; send UTF-8", quoted(label)))
            })?,
            (None, None) => UTF_8,
        };
        if encoding == UTF_8 {
            return Ok(match std::str::from_utf8(bytes) {
                Ok(content) => Self { content: content.into(), latin1_from: None },
                Err(error) => Self {
                    content: encoding_rs::mem::decode_latin1(bytes),
                    latin1_from: Some(encoding_rs::mem::decode_latin1(&bytes[..error.valid_up_to()]).len()),
                },
            });
        }
        let content = encoding
            .decode_without_bom_handling_and_without_replacement(bytes)
            .ok_or_else(|| Fault::whole(Code::Encoding, format!("the body is not valid {}", encoding.name())))?;
        Ok(Self { content, latin1_from: None })
    }

    /// The one character at byte `offset`.
    pub fn span_at(&self, offset: usize) -> Span {
        let before = &self.content.as_bytes()[..offset.min(self.content.len())];
        let line_start = memchr::memrchr(b'\n', before).map_or(0, |newline| newline + 1);
        let line = 1 + memchr::memchr_iter(b'\n', before).count() as u32;
        let column = 1 + String::from_utf8_lossy(&before[line_start..]).chars().count() as u32;
        Span { line, column, end_line: line, end_column: column + 1 }
    }
}

/// Where a byte of an OCaml string that is not UTF-8 goes in a Rust string: a private-use character.
pub const RAW_BYTES: u32 = 0xF700;

/// All the formats start with ASCII, which in UTF-16 has a zero beside it.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    match bytes {
        [1..=127, 0, ..] => Some(UTF_16LE),
        [0, 1..=127, ..] => Some(UTF_16BE),
        _ => None,
    }
}
