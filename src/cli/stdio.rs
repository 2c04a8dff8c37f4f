//! `inhabit serve --stdio`: one request on each line of standard input, and one line of answer for each.

use std::io::{BufRead, Read, Write};

use super::output::{json_line, written};
use super::reply::Verdicts;
use crate::checker::{Checker, Input};
use crate::prolog::Cancel;
use crate::report::Problem;
use crate::syntax::{Format, Options};

/// Ends with its input, or when nobody reads its output any more.
pub fn run(checker: &Checker) -> Result<(), String> {
    let (mut input, mut output, mut line) = (std::io::stdin().lock(), std::io::stdout().lock(), Vec::new());
    let unreadable = |error| format!("cannot read the input: {error}");
    while read_line(&mut input, checker.settings.max_body, &mut line).map_err(unreadable)? {
        let answer = answer(checker, &line)?;
        if !written(output.write_all(answer.as_bytes()).and_then(|()| output.flush()))? {
            break;
        }
    }
    Ok(())
}

/// Gives false at the end of the input. Of a line longer than `limit`, just enough is kept to be refused.
fn read_line(input: &mut impl BufRead, limit: usize, line: &mut Vec<u8>) -> std::io::Result<bool> {
    const LINE_BREAK: u64 = "\r\n".len() as u64;
    line.clear();
    if input.by_ref().take((limit as u64).saturating_add(LINE_BREAK)).read_until(b'\n', line)? == 0 {
        return Ok(false);
    }
    if line.pop_if(|last| *last == b'\n').is_some() {
        line.pop_if(|last| *last == b'\r');
    } else if line.len() > limit {
        input.skip_until(b'\n')?;
    }
    Ok(true)
}

fn answer(checker: &Checker, line: &[u8]) -> Result<String, String> {
    let verdicts = match checker.decode(line, None) {
        Ok(text) => {
            Verdicts::of(checker, &Input::new(&text, Some(Format::Json), Options::default(), Cancel::default()))
        }
        Err(fault) => Verdicts::Refused(fault.into()),
    };
    let answer = json_line(&verdicts)?;
    let is_too_long =
        answer.trim_end().len() > checker.settings.max_answer && !matches!(verdicts, Verdicts::Refused(_));
    if is_too_long { json_line(&Problem::from(checker.answer_too_large())) } else { Ok(answer) }
}
