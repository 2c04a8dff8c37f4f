//! Makes users' text safe for a terminal.

use std::borrow::Cow;

/// Whether `c` could move a terminal's cursor, break a line, or reorder or hide the text around it. The joiners
/// are not among these, since Persian words and emoji need them.
fn steers(c: char) -> bool {
    match c {
        '\n' | '\t' => false,
        // The marks, embeddings, overrides and isolates of direction.
        '\u{61C}' | '\u{200E}' | '\u{200F}' | '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}' => true,
        // The separators of lines and paragraphs.
        '\u{2028}' | '\u{2029}' => true,
        // Spaces without width, and the controls of shaping and annotation.
        '\u{200B}' | '\u{2060}'..='\u{2064}' | '\u{FEFF}' | '\u{206A}'..='\u{206F}' | '\u{FFF9}'..='\u{FFFB}' => true,
        _ => c.is_control(),
    }
}

/// `text` with `?` for each byte of a character that could steer a terminal, so offsets stay true.
pub fn harmless(text: &str) -> Cow<'_, str> {
    if !text.contains(steers) {
        return text.into();
    }
    let mut safe = String::with_capacity(text.len());
    for c in text.chars() {
        match c {
            '\r' => safe.push(' '),
            _ if steers(c) => safe.extend(std::iter::repeat_n('?', c.len_utf8())),
            _ => safe.push(c),
        }
    }
    safe.into()
}

/// The same for a name or message, which must also stay on its line.
pub fn one_line(text: &str) -> String {
    harmless(text).replace('\n', "\\n")
}
