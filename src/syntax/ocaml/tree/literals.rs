//! The values of OCaml's constants.

use super::node::{Encoding, SyntaxNode};
use crate::syntax::{Integer, Pattern, RAW_BYTES};

/// A constant or a range of characters as a pattern, with the name of its type.
pub fn read_constant(node: SyntaxNode<'_>) -> Option<(&'static str, Pattern)> {
    let text = node.text();
    Some(match node.kind() {
        "character" => ("char", Pattern::integer(Integer::new(character(node)?))),
        "range_pattern" => {
            let (left, right) = (character(node.field("left")?)?, character(node.field("right")?)?);
            ("char", Pattern::range(Some(Integer::new(left.min(right))), Some(Integer::new(left.max(right)))))
        }
        "string" => {
            ("string", string(&bytes(text.strip_prefix('"')?.strip_suffix('"')?, Escapes::Read, node.encoding())?))
        }
        "quoted_string" => (
            "string",
            string(&bytes(text.get(text.find('|')? + 1..text.rfind('|')?)?, Escapes::Kept, node.encoding())?),
        ),
        _ => return number(&text.chars().filter(|c| !c.is_whitespace() && *c != '_').collect::<String>()),
    })
}

fn character(node: SyntaxNode<'_>) -> Option<u8> {
    let content = node.text().strip_prefix('\'')?.strip_suffix('\'')?;
    if let [only] = bytes(content, Escapes::Read, Encoding::Latin1)?[..] { Some(only) } else { None }
}

/// OCaml's strings are bytes. Those that are not plain UTF-8 are kept apart by [`RAW_BYTES`].
fn string(bytes: &[u8]) -> Pattern {
    let is_raw = |c: char| (RAW_BYTES..RAW_BYTES + 256).contains(&u32::from(c));
    let raw =
        |&byte: &u8| if byte.is_ascii() { Some(char::from(byte)) } else { char::from_u32(RAW_BYTES + u32::from(byte)) };
    let text = std::str::from_utf8(bytes).ok().filter(|text| !text.contains(is_raw));
    Pattern::string(text.map_or_else(|| bytes.iter().filter_map(raw).collect(), str::to_owned))
}

/// What becomes of a backslash and what follows it.
#[derive(PartialEq, Eq)]
enum Escapes {
    Read,
    Kept,
}

fn bytes(text: &str, escapes: Escapes, encoding: Encoding) -> Option<Vec<u8>> {
    let text = text.replace("\r\n", "\n");
    let (mut out, mut rest) = (Vec::new(), text.as_str());
    while let Some(c) = rest.chars().next() {
        rest = &rest[c.len_utf8()..];
        match c {
            '\\' if escapes == Escapes::Read => rest = escape(rest, &mut out)?,
            _ if encoding == Encoding::Latin1 => out.push(u8::try_from(c).ok()?),
            _ => out.extend(c.encode_utf8(&mut [0; 4]).bytes()),
        }
    }
    Some(out)
}

/// Reads the escape after a backslash, and gives what follows it.
fn escape<'t>(text: &'t str, out: &mut Vec<u8>) -> Option<&'t str> {
    let code = |digits: std::ops::Range<usize>, radix| {
        Some((u8::from_str_radix(text.get(digits.clone())?, radix).ok()?, digits.end))
    };
    let (byte, length) = match text.bytes().next()? {
        b'n' => (b'\n', 1),
        b't' => (b'\t', 1),
        b'b' => (8, 1),
        b'r' => (b'\r', 1),
        same @ (b'\\' | b'"' | b'\'' | b' ') => (same, 1),
        b'0'..=b'9' => code(0..3, 10)?,
        b'x' => code(1..3, 16)?,
        b'o' => code(1..4, 8)?,
        b'\n' => return Some(text[1..].trim_start_matches([' ', '\t'])),
        b'u' if text.starts_with("u{") => {
            let (digits, rest) = text[2..].split_once('}')?;
            out.extend(char::from_u32(u32::from_str_radix(digits, 16).ok()?)?.encode_utf8(&mut [0; 4]).bytes());
            return Some(rest);
        }
        // OCaml warns, and keeps the backslash.
        _ => (b'\\', 0),
    };
    out.push(byte);
    text.get(length..)
}

fn number(text: &str) -> Option<(&'static str, Pattern)> {
    let (is_negative, text) = (text.starts_with('-'), text.trim_start_matches(['-', '+']));
    let (name, bits, text) = match text.split_at_checked(text.len().checked_sub(1)?)? {
        (digits, "l") => ("int32", 32, digits),
        (digits, "L") => ("int64", 64, digits),
        (digits, "n") => ("nativeint", 64, digits),
        _ => ("int", 63, text),
    };
    let (radix, digits) = match text.to_ascii_lowercase().get(..2) {
        Some("0x") => (16, &text[2..]),
        Some("0o") => (8, &text[2..]),
        Some("0b") => (2, &text[2..]),
        _ => (10, text),
    };
    if digits.chars().all(|c| c.is_digit(radix)) {
        let magnitude = i128::from(u64::from_str_radix(digits, radix).ok()?);
        // A constant wraps around to the width of its type, so `0xFFFFFFFFl` is -1.
        let value = (if is_negative { -magnitude } else { magnitude }) << (128 - bits) >> (128 - bits);
        return Some((name, Pattern::integer(Integer::new(value))));
    }
    let value = digits.parse::<f64>().ok().filter(|value| radix == 10 && name == "int" && value.is_finite())?;
    Some(("float", Pattern::float(if is_negative { -value } else { value })))
}
