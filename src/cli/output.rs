//! Standard output and standard error.

use std::io::Write;

use serde::Serialize;

/// The exit status for bad input, and for any other failure to give a verdict.
pub const FAILURE: u8 = 2;

/// Writes to standard output. A reader that has gone, as `head` does, is no failure.
pub fn print(text: &str) -> Result<(), String> {
    let mut out = anstream::stdout().lock();
    written(out.write_all(text.as_bytes()).and_then(|()| out.flush())).map(drop)
}

/// Whether the reader is still there.
pub fn written(result: std::io::Result<()>) -> Result<bool, String> {
    match result {
        Ok(()) => Ok(true),
        Err(error) if error.kind() == std::io::ErrorKind::BrokenPipe => Ok(false),
        Err(error) => Err(format!("cannot write the output: {error}")),
    }
}

pub fn complain(message: &str) {
    let _ = writeln!(std::io::stderr(), "error: {}", crate::report::one_line(message));
}

pub fn json_line(value: &impl Serialize) -> Result<String, String> {
    Ok(harmless_json(serde_json::to_string(value).map_err(|error| error.to_string())? + "\n"))
}

/// `json` without the characters that steer a terminal or break a line. They can stand only in strings, where an
/// escape means the same.
pub fn harmless_json(json: String) -> String {
    if json.is_ascii() && !json.contains('\u{7F}') {
        return json;
    }
    let mut escaped = String::with_capacity(json.len());
    for c in json.chars() {
        match c {
            '\u{7F}'..='\u{9F}'
            | '\u{61C}'
            | '\u{200E}'
            | '\u{200F}'
            | '\u{2028}'..='\u{202E}'
            | '\u{2066}'..='\u{2069}' => escaped += &format!("\\u{:04x}", u32::from(c)),
            _ => escaped.push(c),
        }
    }
    escaped
}
