//! Names the likely cause when a body is not what its sender meant to send.

use super::{Code, Fault, Faults, Text};

/// The refusal of a body of unstated format that OCaml's grammar takes, but that holds nothing to check.
pub fn nothing_to_check(text: &Text<'_>) -> Fault {
    let cause = likely_cause(&text.content, false).unwrap_or("it may be in another language");
    let message = format!(
        "this is neither a request nor OCaml with a definition or a match: {cause} \
         (if it is OCaml, send it as text/plain or name it *.ml)"
    );
    Fault::new(Code::Syntax, text.span_at(0), message)
}

/// Adds the likely cause, if there is one, to each fault of syntax.
pub fn explain(faults: Faults, text: &Text<'_>, was_notation: bool) -> Faults {
    let mut explained = Faults::default();
    explained.extend(faults.into_iter().map(|fault| {
        match (fault.code == Code::Syntax).then(|| likely_cause(&text.content, was_notation)).flatten() {
            Some(cause) => Fault { message: format!("{}; {cause}", fault.message), ..fault },
            None => fault,
        }
    }));
    explained
}

fn likely_cause(body: &str, was_notation: bool) -> Option<&'static str> {
    let body = body.trim();
    Some(if body.is_empty() {
        "the input is empty, as it is when curl's file or the command before a pipe gives nothing"
    } else if is_form(body) {
        "it looks like a form upload; send the file itself, as `curl --data-binary @FILE` does"
    } else if is_file_name(body) {
        "it looks like a file's name; curl sends the file only with an `@`, as in `--data-binary @FILE`"
    } else if is_json_with_comments(body) {
        "it looks like JSON with comments, which JSON does not allow; remove them"
    } else if is_haskell(body) {
        "it looks like Haskell, and only OCaml is read as source; send other languages as JSON or in the notation"
    } else if !was_notation && has_match_block(body) {
        "it looks like the notation; send it as text/x-inhabit, or name it *.inhabit"
    } else {
        return None;
    })
}

/// `multipart/form-data`, or `name=value` with an encoded text or a JSON object as the value.
fn is_form(body: &str) -> bool {
    let is_disposition = |line: &str| line.get(..20).is_some_and(|it| it.eq_ignore_ascii_case("content-disposition:"));
    let is_name = |name: &str| !name.is_empty() && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
    let is_encoded = |value: &str| value.contains('%') && !value.contains(char::is_whitespace);
    (body.starts_with("--") && body.lines().take(4).any(is_disposition))
        || body
            .split_once('=')
            .is_some_and(|(name, value)| is_name(name) && (value.starts_with('{') || is_encoded(value)))
        || body.starts_with("%7B")
}

fn is_file_name(body: &str) -> bool {
    const LONGEST: usize = 4096;
    let is_plain = |c: char| c.is_alphanumeric() || "._-/\\:~@ ".contains(c);
    let has_extension = body.rsplit_once('.').is_some_and(|(_, extension)| {
        (1..=5).contains(&extension.len()) && extension.bytes().all(|byte| byte.is_ascii_alphabetic())
    });
    let is_phrase = body.contains(' ') && !body.ends_with(".json") && !body.ends_with(".ml");
    body.len() <= LONGEST && body.chars().all(is_plain) && !is_phrase && (has_extension || body.contains('/'))
}

fn is_json_with_comments(body: &str) -> bool {
    let opens_comment = |rest: &[u8]| rest.starts_with(b"//") || rest.starts_with(b"/*");
    let bytes = body.as_bytes();
    if !(body.starts_with('{') || opens_comment(bytes)) || !body.contains("\":") {
        return false;
    }
    let (mut at, mut is_in_string) = (0, false);
    while let Some(&byte) = bytes.get(at) {
        if !is_in_string && opens_comment(&bytes[at..]) {
            return true;
        }
        is_in_string ^= byte == b'"';
        at += if byte == b'\\' { 2 } else { 1 };
    }
    false
}

fn is_haskell(body: &str) -> bool {
    const OPENINGS: [&str; 6] = ["{-#", "import ", "data ", "newtype ", "instance ", "main = "];
    let is_name = |name: &str| !name.is_empty() && name.chars().all(|c| c.is_alphanumeric() || "_'".contains(c));
    let is_signature = |line: &str| {
        line.split_once(" :: ").is_some_and(|(name, ty)| is_name(name) && ty.starts_with(char::is_uppercase))
    };
    let is_header = |line: &str| line.starts_with("module ") && line.trim_end().ends_with(" where");
    body.lines().any(|line| {
        (OPENINGS.iter().any(|it| line.starts_with(it)) && !line.ends_with(';'))
            || is_signature(line)
            || is_header(line)
    })
}

fn has_match_block(body: &str) -> bool {
    body.lines().any(|line| line.starts_with("match ") && line.contains('{') && !line.contains(" with"))
}
