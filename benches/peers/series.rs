//! The families of hard matches. I, S, V and T are from the appendix of Maranget, "Warnings for
//! pattern matching", and G grows the exponential example of Garrigue and Le Normand.

use serde_json::{Value, json};

/// The constructors that a pattern accepts, by number. None is a wildcard.
pub type Cell = Vec<usize>;

/// A match on a tuple whose columns have one type of `constructors` constants.
pub struct Matrix {
    pub constructors: usize,
    pub rows: Vec<Vec<Cell>>,
}

fn row(width: usize, cells: impl IntoIterator<Item = (usize, usize)>) -> Vec<Cell> {
    let mut row = vec![Cell::new(); width];
    cells.into_iter().for_each(|(column, constructor)| row[column] = vec![constructor]);
    row
}

/// `None` for G, which is not a plain matrix.
pub fn matrix(family: &str, n: usize) -> Option<Matrix> {
    let (constructors, rows) = match family {
        "I" => (n, (0..n).map(|i| row(1, [(0, i)])).collect()),
        "S" => (
            2,
            (0..n)
                .map(|i| row(2 * n, [(2 * i, 0), (2 * i + 1, 0)]))
                .chain([row(2 * n, (0..2 * n).map(|i| (i, i % 2)))])
                .collect(),
        ),
        "V" => {
            // The block of size k has a row of its first constructor, and under it a diagonal of the second.
            let start = |k: usize| (n * (n + 1) - k * (k + 1)) / 2;
            let cells = move |i: usize| {
                (0..n - i)
                    .map(move |at| (start(n - i) + at, 0))
                    .chain((0..i).map(move |j| (start(n - j) + i - j - 1, 1)))
            };
            (2, (0..=n).map(|i| row(start(0), cells(i))).collect())
        }
        "T" => (2, (0..2 * n).map(|i| row(n, (i / 2..n).map(|column| (column, i % 2)))).collect()),
        "diagonal" => (n, (0..n).map(|i| row(2, [(0, i), (1, i)])).chain([row(2, [])]).collect()),
        "wide" => (2, (0..n).map(|i| row(n, [(i, 0)])).chain([row(n, [])]).collect()),
        "ors" => (3, vec![vec![vec![0, 1]; n], row(n, [])]),
        "sat" => {
            let mut rng = fastrand::Rng::with_seed(n as u64);
            (
                2,
                (0..n * 43 / 10)
                    .map(|_| row(n, rng.choose_multiple(0..n, 3).into_iter().map(|column| (column, rng.usize(..2)))))
                    .collect(),
            )
        }
        // Each of n constraints says that a running sum keeps its parity, and two more rows contradict that.
        "parity" => {
            let odd = (0..8_usize).filter(|bits| bits.count_ones() % 2 == 1);
            let sums = |offset: usize| {
                let odd = odd.clone();
                (0..n).flat_map(move |i| {
                    odd.clone().map(move |bits| {
                        row(3 * n + 2, [(i, bits & 1), (offset + i, bits >> 1 & 1), (offset + i + 1, bits >> 2)])
                    })
                })
            };
            let ends = [(n, 1), (2 * n + 1, 1), (2 * n, 0), (3 * n + 1, 1)].map(|cell| row(3 * n + 2, [cell]));
            (2, sums(n).chain(sums(2 * n + 1)).chain(ends).collect())
        }
        _ => return None,
    };
    Some(Matrix { constructors, rows })
}

fn product(mut items: Vec<Value>) -> Value {
    if items.len() == 1 { items.remove(0) } else { json!({ "kind": "tuple", "items": items }) }
}

pub const INDEX_TYPES: [&str; 4] = ["int", "bool", "char", "float"];

pub fn request(family: &str, n: usize) -> String {
    let named = |name: &str, args: Vec<Value>| json!({ "kind": "named", "name": name, "args": args });
    let constant = |name: String| json!({ "kind": "constructor", "name": name });
    let (types, columns, rows): (_, Vec<Value>, Vec<Vec<Value>>) = match matrix(family, n) {
        Some(Matrix { constructors, rows }) => {
            let cell =
                |cell: &Cell| match cell.iter().map(|number| constant(format!("C{number}"))).collect::<Vec<_>>()[..] {
                    [] => json!({ "kind": "any" }),
                    [ref only] => only.clone(),
                    ref several => json!({ "kind": "or", "alternatives": several }),
                };
            let names: Vec<Value> = (0..constructors).map(|number| json!({ "name": format!("C{number}") })).collect();
            let types = json!([{ "kind": "data", "name": "t", "constructors": names }]);
            (
                types,
                vec![named("t", vec![]); rows[0].len()],
                rows.iter().map(|row| row.iter().map(cell).collect()).collect(),
            )
        }
        None => {
            let tags: Vec<Value> = INDEX_TYPES
                .iter()
                .zip(0..)
                .map(|(ty, number)| json!({ "name": format!("C{number}"), "result": [named(ty, vec![])] }))
                .collect();
            let types = json!([
                { "kind": "data", "name": "t", "params": ["a"], "constructors": tags },
                { "kind": "data", "name": "u", "params": ["a", "b", "c", "d"], "constructors": [{ "name": "U", "result": vec![named("int", vec![]); 4] }] },
            ]);
            let vars: Vec<Value> =
                (0..n).map(|number| json!({ "kind": "var", "name": format!("a{number}") })).collect();
            let columns = vars
                .iter()
                .map(|var| named("t", vec![var.clone()]))
                .chain(vars.chunks(4).map(|four| named("u", four.to_vec())));
            (
                types,
                columns.collect(),
                vec![[vec![constant("C0".into()); n], vec![constant("U".into()); n / 4]].concat()],
            )
        }
    };
    let arms: Vec<Value> = rows.into_iter().map(|row| json!({ "pattern": product(row) })).collect();
    json!({ "types": types, "matches": [{ "scrutinee": product(columns), "arms": arms }] }).to_string()
}
