//! Keeps true what `docs/how-it-works.md` shows of the stages that no route answers with.

use super::matrix::{Matrix, NodeId, compile};
use crate::horn::{Conjunct, Conjunction, Question, Reach};
use crate::inhabitation::Budget;
use crate::prolog::{Cancel, Pool, PoolSettings};
use crate::syntax::{self, Bounds, Format, Options, Path, Subject, Text};
use crate::typing::{self, Head, Terms, TypedMatch, Untyped};

const PAGE: &str = include_str!("../../docs/how-it-works.md");
const EXAMPLE: &str = include_str!("../../examples/even.ml");

/// Calls `look` on the last match of `source`.
fn with_typed_match(source: &str, look: impl FnOnce(&TypedMatch<'_>, Terms<'_>)) {
    let bounds = Bounds { max_nesting: 100, max_source_steps: 100_000, is_cancelled: &|| false };
    let text = Text::decode(source.as_bytes(), None).unwrap();
    let parsed = syntax::read(&text, Format::Ocaml, Subject::Matches, &Options::default(), bounds).unwrap();
    let declared = typing::declare(&parsed, bounds.max_nesting);
    let (source, scheme) = parsed.request.matches.iter().zip(&declared.schemes).next_back().unwrap();
    let (terms, typed) = typing::check_match(
        &declared.env,
        Untyped { source, scheme, unstated: &[], notes_patterns: false },
        &Path::Root,
    );
    look(&typed.unwrap(), terms);
}

#[track_caller]
fn assert_shown(block: &str) {
    assert!(PAGE.contains(&format!("\n{block}\n```")), "the page lacks this block:\n{block}");
}

fn tests(matrix: &Matrix, root: NodeId) -> String {
    let nodes = matrix.descendants(root).map(|id| matrix.node(id)).filter(|node| matrix.place(node.place).cases > 1);
    nodes.map(|node| format!("place {} is {}", node.place, node.low)).collect::<Vec<_>>().join(", ")
}

#[test]
fn the_page_shows_the_source_and_its_matrix() {
    assert_shown(EXAMPLE.trim_end());
    with_typed_match(EXAMPLE, |typed, mut terms| {
        let matrix = compile(typed, &[], &mut terms, &mut Budget::new(1_000, Cancel::default())).unwrap().matrix;
        let name = |head| match head {
            Some(Head::Constructor(decl, index)) => terms.env.ctor(decl, index).name,
            _ => "the pair",
        };
        let places = matrix.places().iter().enumerate().map(|(id, place)| {
            let cases: Vec<_> = (0..place.cases).map(|case| format!("{case} = {}", name(place.head(case)))).collect();
            format!("place {id}: {:<26}{}", terms.printer().text(place.ty), cases.join(", "))
        });
        assert_shown(&places.collect::<Vec<_>>().join("\n"));
        let arms =
            matrix.arms().iter().zip(1..).map(|(&root, number)| format!("arm {number}: {}", tests(&matrix, root)));
        assert_shown(&arms.collect::<Vec<_>>().join("\n"));
    });
}

#[test]
fn the_page_shows_the_question_and_its_proof() {
    with_typed_match(&format!("{EXAMPLE} let goal : z s s even -> unit = function _ -> ()"), |typed, terms| {
        let goals = Conjunction::new(&terms, &[Conjunct { ty: typed.scrutinee, unlike: Vec::new() }], &[]);
        let question = Question::new(terms.env, &goals, Reach::Everything, 1_000).0.unwrap();
        assert_shown(&question.text);
        let pool = Pool::new(PoolSettings { engines: 1, lifetime: 1 << 20, cache_bytes: 0, drill: None });
        let reply = pool.solve(format!("question(cyclic,10,quiet,{})", question.text), 1_000, &Cancel::default());
        assert_shown(&format!("{:?}", reply.unwrap().answer));
    });
}
