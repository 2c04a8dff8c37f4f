//! Each lint has a cause, and the plain causes have their lints: those in a column of the match.

use std::ops::RangeInclusive;

use serde_json::Value as Json;

use super::case::Case;
use crate::random::meaning::Outcome;
use crate::random::model::{Body, Con, Form, INT, Pat, Ty};
use crate::support::{Checked, ensure, items};

/// Integers, or doubles by their rank, of which there is more than one.
type Interval = RangeInclusive<i64>;

struct Lint<'a> {
    code: &'a str,
    message: &'a str,
    arm: usize,
    /// The node that it points at, unless the request has a wildcard there that the model leaves out.
    node: Option<&'a Pat>,
}

impl Lint<'_> {
    fn is_at(&self, code: &str, node: &Pat) -> bool {
        self.code == code && self.node.is_some_and(|own| std::ptr::eq(own, node))
    }

    fn names(&self, name: &str) -> bool {
        self.message.split(|c: char| !c.is_alphanumeric()).any(|word| word == name)
    }
}

fn interval(pattern: &Pat) -> Option<Interval> {
    let rank = |value: f64| value.abs().to_bits() as i64 * if value < 0.0 { -1 } else { 1 };
    let (min, max) = match *pattern {
        Pat::Range(min, max) => (min.unwrap_or(i64::MIN / 2), max.unwrap_or(i64::MAX / 2)),
        Pat::FloatRange(min, max) => (rank(min.unwrap_or(f64::NEG_INFINITY)), rank(max.unwrap_or(f64::INFINITY))),
        _ => return None,
    };
    (min < max).then_some(min..=max)
}

/// The lint that two ranges call for, with the value that they share or leave out.
fn cause(a: &Pat, b: &Pat) -> Option<(&'static str, i64)> {
    let (a, b) = (interval(a)?, interval(b)?);
    let (low, high) = if a.start() < b.start() { (a, b) } else { (b, a) };
    match high.start().checked_sub(*low.end())? {
        0 => Some(("range_overlap", *low.end())),
        2 => Some(("range_gap", low.end() + 1)),
        _ => None,
    }
}

impl Case<'_> {
    pub fn lints(&self, report: &Json) -> Checked {
        if !self.program.lints {
            return ensure(items(&report["lints"]).is_empty(), || "there are lints that nobody asked for".into());
        }
        let lints = report["lints"].as_array().ok_or("there is no list of lints")?;
        let lints: Vec<Lint<'_>> = lints.iter().map(|lint| self.read_lint(lint)).collect::<Result<_, _>>()?;
        lints.iter().try_for_each(|lint| self.has_cause(lint))?;
        let is_decided = items(&report["arms"]).iter().chain([report]).all(|it| it["limit"].is_null());
        for (at, ty) in self.columns().iter().enumerate().filter(|_| is_decided) {
            self.ranges_are_linted(at, ty, &lints)?;
            self.wildcards_are_linted(at, ty, &lints)?;
        }
        Ok(())
    }

    fn read_lint<'a>(&'a self, lint: &'a Json) -> Result<Lint<'a>, String> {
        let read = || {
            let pointer = lint["location"]["pointer"].as_str()?;
            let arm: usize = pointer.split_once("/arms/")?.1.split('/').next()?.parse().ok()?;
            let node = self.program.follow(&self.source.arms.get(arm)?.pattern, pointer);
            Some(Lint { code: lint["code"].as_str()?, message: lint["message"].as_str()?, arm, node })
        };
        read().ok_or_else(|| format!("{lint} is not at an arm"))
    }

    fn has_cause(&self, lint: &Lint<'_>) -> Checked {
        let mut nodes = self.source.arms.iter().flat_map(|arm| arm.pattern.nodes());
        let has_cause = match lint.code {
            "fragile_wildcard" => {
                let is_reached = self.values.iter().any(|value| self.reaches(Some(lint.arm), value));
                !self.source.arms[lint.arm].is_guarded() && (is_reached || !self.is_exact)
            }
            code => nodes.any(|other| lint.node.and_then(|own| cause(own, other)).is_some_and(|it| it.0 == code)),
        };
        ensure(has_cause, || format!("nothing calls for the lint: {}", lint.message))
    }

    /// The types of the columns, if each arm has a pattern for each or is a wildcard.
    fn columns(&self) -> &[Ty] {
        match &self.scrutinee {
            Ty::App(Con::Tuple, items) => {
                let is_row = self.source.arms.iter().all(|arm| matches!(arm.pattern, Pat::Any | Pat::Tuple(_)));
                if is_row { items } else { &[] }
            }
            only => std::slice::from_ref(only),
        }
    }

    /// For each arm, its pattern in column `at`.
    fn cells(&self, at: usize) -> impl Iterator<Item = &Pat> {
        self.source.arms.iter().map(move |arm| {
            if let Pat::Tuple(row) = &arm.pattern { row.get(at).unwrap_or(&Pat::Any) } else { &arm.pattern }
        })
    }

    fn ranges_are_linted(&self, at: usize, ty: &Ty, lints: &[Lint<'_>]) -> Checked {
        if ty.declaration().is_none_or(|decl| decl != INT && self.program.decls[decl].name != "float") {
            return Ok(());
        }
        let is_alone =
            |pattern: &Pat| pattern.nodes().filter(|it| !matches!(it, Pat::Any | Pat::Tuple(_))).count() == 1;
        let arms = self.cells(at).zip(&self.source.arms).filter(|(_, arm)| !arm.is_guarded() && is_alone(&arm.pattern));
        let ranges: Vec<&Pat> = arms.map(|(cell, _)| cell).collect();
        for (a, b) in ranges.iter().flat_map(|a| ranges.iter().map(move |b| (a, b))) {
            let Some((code, value)) = cause(a, b) else { continue };
            let may_be_taken = self.cells(at).any(|cell| interval(cell).is_none_or(|it| it.contains(&value)));
            let is_linted =
                self.cells(at).flat_map(Pat::nodes).any(|node| lints.iter().any(|lint| lint.is_at(code, node)));
            ensure(is_linted || (code == "range_gap" && may_be_taken), || format!("{a:?} and {b:?} have no {code}"))?;
        }
        Ok(())
    }

    fn wildcards_are_linted(&self, at: usize, ty: &Ty, lints: &[Lint<'_>]) -> Checked {
        let program = self.program;
        let is_closed = |decl: &usize| program.decls[*decl].data().is_some_and(|data| data.form == Form::Closed);
        let Some(decl) = ty.declaration().filter(|decl| is_closed(decl) && !program.decls[*decl].is_builtin) else {
            return Ok(());
        };
        // The lint leaves out a constructor of which it cannot tell, and with families that happens.
        if !self.cells(at).any(|cell| matches!(cell, Pat::Ctor(..))) || self.has_families() {
            return Ok(());
        }
        let ctors = &program.data(decl).ctors;
        // A reference gets no further constructor.
        if matches!(&ctors[..], [only] if only.fields.iter().any(|field| field.is_indirect)) {
            return Ok(());
        }
        let probe = |index: usize| {
            let mut row = vec![Pat::Any; self.columns().len()];
            row[at] = Pat::Ctor(decl, index, vec![Pat::Any; ctors[index].fields.len()]);
            if row.len() == 1 { row.remove(0) } else { Pat::Tuple(row) }
        };
        let probes: Vec<Pat> = (0..ctors.len()).map(probe).collect();
        let Ok(case) = Case::new(program, self.source, &probes) else { return Ok(()) };
        for (arm, cell) in self
            .cells(at)
            .enumerate()
            .filter(|(arm, cell)| **cell == Pat::Any && self.source.arms[*arm].body == Body::Plain)
        {
            let own: Vec<&Lint<'_>> = lints.iter().filter(|lint| lint.is_at("fragile_wildcard", cell)).collect();
            let stands_alone = self.columns().len() == 1 || self.source.arms[arm].pattern != Pat::Any;
            for (ctor, probe) in ctors.iter().zip(&probes) {
                let is_taken =
                    case.values.iter().any(|it| case.reaches(Some(arm), it) && case.run(probe, it) == Outcome::Matches);
                let is_listed = own.iter().any(|lint| lint.names(&ctor.name));
                let is_right = match is_taken {
                    true => is_listed || (!stands_alone && !own.is_empty()),
                    // A wildcard above several places may list what it takes at another.
                    false => {
                        !is_listed || !case.is_exact || !stands_alone || ctors.iter().any(|it| !it.fields.is_empty())
                    }
                };
                ensure(is_right, || format!("the lints are wrong on whether arm {arm} takes {}", ctor.name))?;
            }
        }
        Ok(())
    }
}
