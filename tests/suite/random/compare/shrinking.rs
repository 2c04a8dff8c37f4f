//! Smaller programs, among which to look for one with the same fault.

use crate::random::model::{Kind, Match, Pat, Program};

/// Each is `program` with one thing less. Some are ill typed, and are then refused.
pub fn smaller(program: &Program) -> Vec<Program> {
    let with_match = |source: Match| Program { matches: vec![source], ..program.clone() };
    let [only] = program.matches.as_slice() else { return program.matches.iter().cloned().map(with_match).collect() };
    let mut all: Vec<Program> = smaller_matches(only).into_iter().map(with_match).collect();
    for at in 0..program.promises.len() {
        all.push(changed(program, |it| _ = it.promises.remove(at)));
    }
    for decl in program.reachable(&program.matches) {
        all.extend(smaller_declarations(program, decl));
    }
    all
}

fn changed<T: Clone>(original: &T, change: impl FnOnce(&mut T)) -> T {
    let mut copy = original.clone();
    change(&mut copy);
    copy
}

fn smaller_matches(source: &Match) -> Vec<Match> {
    let mut all = Vec::from_iter((0..source.arms.len()).rev().map(|at| changed(source, |it| _ = it.arms.remove(at))));
    all.extend(source.given.is_some().then(|| changed(source, |it| it.given = None)));
    // Without its tag or equation, a dependent pattern would tell a type that the enumeration does not expect.
    if !source.has_dependent_column {
        all.extend((0..source.equations.len()).map(|at| changed(source, |it| _ = it.equations.remove(at))));
        for (at, arm) in source.arms.iter().enumerate() {
            all.extend(
                smaller_patterns(&arm.pattern).into_iter().map(|less| changed(source, |it| it.arms[at].pattern = less)),
            );
        }
        all.extend(
            source.given.iter().flat_map(smaller_patterns).map(|less| changed(source, |it| it.given = Some(less))),
        );
    }
    all
}

fn smaller_patterns(pattern: &Pat) -> Vec<Pat> {
    let mut all = Vec::from_iter((*pattern != Pat::Any).then_some(Pat::Any));
    if pattern.is_connective() {
        all.extend_from_slice(pattern.children());
    }
    for (at, child) in pattern.children().iter().enumerate() {
        all.extend(smaller_patterns(child).into_iter().map(|less| changed(pattern, |it| it.children_mut()[at] = less)));
    }
    all
}

/// Without a last field or constructor that no pattern could mention, or with a class closed.
fn smaller_declarations(program: &Program, decl: usize) -> Vec<Program> {
    let promised = program.promises.iter().flat_map(|promise| &promise.patterns);
    let nodes: Vec<&Pat> = program.matches[0].patterns().chain(promised).flat_map(Pat::nodes).collect();
    let with_kind = |kind: Kind| changed(program, |it| it.decls[decl].kind = kind);
    let mut all = Vec::new();
    match &program.decls[decl].kind {
        Kind::Class(class) if program.decls[decl].name.starts_with('K') => {
            let is_tested = |at: usize| {
                nodes
                    .iter()
                    .any(|it| matches!(it, Pat::Object(_, labels, _) if labels.contains(&program.label(decl, at))))
            };
            if class.fields.len().checked_sub(1).is_some_and(|last| !is_tested(last)) {
                all.push(Kind::Class(changed(class, |it| _ = it.fields.pop())));
            }
            all.extend(class.is_open.then(|| Kind::Class(changed(class, |it| it.is_open = false))));
        }
        Kind::Data(data) if program.decls[decl].name.starts_with('t') && program.lookalikes(decl).count() == 1 => {
            let is_tested =
                |last: usize| nodes.iter().any(|it| matches!(it, Pat::Ctor(own, at, _) if (*own, *at) == (decl, last)));
            if data.ctors.len() > 1 && !is_tested(data.ctors.len() - 1) {
                all.push(Kind::Data(changed(data, |it| _ = it.ctors.pop())));
            }
        }
        _ => {}
    }
    all.into_iter().map(with_kind).collect()
}
