//! The series in the peers' languages. `None` where a language cannot say it.

use crate::series::{Cell, INDEX_TYPES, Matrix, matrix};
use crate::support::joined;

fn row(cells: &[Cell], between: &str, prefix: &str) -> String {
    joined(cells, between, |cell| match cell.len() {
        0 => "_".into(),
        1 => format!("{prefix}C{}", cell[0]),
        _ => format!("({})", joined(cell, "|", |number| format!("{prefix}C{number}"))),
    })
}

fn constructors(matrix: &Matrix, between: &str) -> String {
    joined(0..matrix.constructors, between, |number| format!("C{number}"))
}

fn variables(range: std::ops::Range<usize>, between: &str) -> String {
    joined(range, between, |number| format!("a{number}"))
}

pub fn ocaml(family: &str, n: usize) -> Option<String> {
    let Some(matrix) = matrix(family, n) else {
        let tags = joined(INDEX_TYPES.iter().enumerate(), " | ", |(number, ty)| format!("C{number} : {ty} t"));
        let pins = joined(0..n / 4, " * ", |group| format!("({}) u", variables(4 * group..4 * group + 4, ", ")));
        let (columns, pattern) =
            (variables(0..n, " t * "), format!("{}U{}", "C0, ".repeat(n), ", U".repeat(n / 4 - 1)));
        let head = format!("type _ t = {tags}\ntype (_, _, _, _) u = U : (int, int, int, int) u\n");
        return Some(format!(
            "{head}let f : type {}. {columns} t * {pins} -> unit = function {pattern} -> ()\n",
            variables(0..n, " ")
        ));
    };
    let arms = joined(&matrix.rows, "", |cells| format!("  | {} -> ()\n", row(cells, ", ", "")));
    Some(format!(
        "type t = {}\nlet f : {} -> unit = function\n{arms}",
        constructors(&matrix, " | "),
        vec!["t"; matrix.rows[0].len()].join(" * ")
    ))
}

/// G is another question in Haskell, whose arguments are lazy.
pub fn haskell(family: &str, n: usize) -> Option<String> {
    let matrix = matrix(family, n).filter(|matrix| matrix.rows.iter().flatten().all(|cell| cell.len() < 2))?;
    let arms = joined(&matrix.rows, "", |cells| format!("f {} = ()\n", row(cells, " ", "")));
    Some(format!(
        "module M where\ndata T = {}\nf :: {}()\n{arms}",
        constructors(&matrix, " | "),
        "T -> ".repeat(matrix.rows[0].len())
    ))
}

pub fn rust(family: &str, n: usize) -> Option<String> {
    let matrix = matrix(family, n)?;
    let arms = joined(&matrix.rows, "", |cells| format!("({},) => (),\n", row(cells, ", ", "T::")));
    Some(format!(
        "pub enum T {{ {} }}\npub fn f(x: ({})) {{ match x {{\n{arms}}} }}\n",
        constructors(&matrix, ", "),
        "T, ".repeat(matrix.rows[0].len())
    ))
}
