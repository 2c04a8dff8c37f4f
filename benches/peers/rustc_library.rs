//! rustc's `compute_match_usefulness` alone. It cannot be interrupted, so it runs in a copy of this program.

use std::fmt;

use ra_ap_rustc_pattern_analysis::constructor::{Constructor, ConstructorSet, VariantVisibility};
use ra_ap_rustc_pattern_analysis::pat::DeconstructedPat;
use ra_ap_rustc_pattern_analysis::usefulness::{PlaceValidity, compute_match_usefulness};
use ra_ap_rustc_pattern_analysis::{IndexVec, MatchArm, PatCx, PrivateUninhabitedField};

use crate::measure::{PeerTime, timed};
use crate::series::{Cell, matrix};

pub const COMMAND: &str = "rustc-library";

pub fn time(family: &str, n: usize) -> PeerTime {
    if family == "G" {
        return PeerTime::CannotSay;
    }
    let program = std::env::current_exe().unwrap();
    PeerTime::of(&[program.to_str().unwrap(), COMMAND, family, &n.to_string()], &std::env::temp_dir(), |_, output| {
        String::from_utf8_lossy(&output.stdout).trim().parse().map_or(PeerTime::Failed, PeerTime::Took)
    })
}

/// Prints the seconds that the call takes.
pub fn run_here(family: &str, n: usize) {
    let matrix = matrix(family, n).unwrap();
    let types = Types { constructors: matrix.constructors, columns: matrix.rows[0].len() };
    let node = |ctor, parts: Vec<(usize, DeconstructedPat<Types>)>, arity, ty| {
        DeconstructedPat::new(
            ctor,
            parts.into_iter().map(|(index, part)| part.at_index(index)).collect(),
            arity,
            ty,
            (),
        )
    };
    let constant = |&number: &usize| node(Constructor::Variant(number), Vec::new(), 0, Ty::Column);
    let cell = |cell: &Cell| match cell.as_slice() {
        [only] => constant(only),
        several => node(Constructor::Or, several.iter().map(constant).enumerate().collect(), several.len(), Ty::Column),
    };
    let row = |cells: &Vec<Cell>| {
        let tested = cells.iter().enumerate().filter(|(_, cell)| !cell.is_empty());
        node(Constructor::Struct, tested.map(|(index, it)| (index, cell(it))).collect(), types.columns, Ty::Row)
    };
    let patterns: Vec<_> = matrix.rows.iter().map(row).collect();
    let arms: Vec<_> = patterns.iter().map(|pat| MatchArm { pat, has_guard: false, arm_data: () }).collect();
    let (seconds, report) =
        timed(|| compute_match_usefulness(&types, &arms, Ty::Row, PlaceValidity::ValidOnly, usize::MAX));
    assert_eq!(report.unwrap().arm_usefulness.len(), arms.len());
    println!("{seconds}");
}

#[derive(Debug)]
struct Types {
    constructors: usize,
    columns: usize,
}

#[derive(Clone, Debug)]
enum Ty {
    Row,
    Column,
}

impl PatCx for Types {
    type Ty = Ty;
    type Error = String;
    type VariantIdx = usize;
    type StrLit = ();
    type ArmData = ();
    type PatData = ();

    fn is_exhaustive_patterns_feature_on(&self) -> bool {
        false
    }

    fn ctor_arity(&self, _: &Constructor<Self>, ty: &Ty) -> usize {
        if matches!(ty, Ty::Row) { self.columns } else { 0 }
    }

    fn ctor_sub_tys(
        &self,
        ctor: &Constructor<Self>,
        ty: &Ty,
    ) -> impl ExactSizeIterator<Item = (Ty, PrivateUninhabitedField)> {
        (0..self.ctor_arity(ctor, ty)).map(|_| (Ty::Column, PrivateUninhabitedField(false)))
    }

    fn ctors_for_ty(&self, ty: &Ty) -> Result<ConstructorSet<Self>, String> {
        Ok(match ty {
            Ty::Row => ConstructorSet::Struct { empty: false },
            Ty::Column => ConstructorSet::Variants {
                variants: IndexVec::from_elem_n(VariantVisibility::Visible, self.constructors),
                non_exhaustive: false,
            },
        })
    }

    fn write_variant_name(out: &mut fmt::Formatter<'_>, ctor: &Constructor<Self>, _: &Ty) -> fmt::Result {
        write!(out, "{ctor:?}")
    }

    fn bug(&self, message: fmt::Arguments<'_>) -> String {
        message.to_string()
    }

    fn complexity_exceeded(&self) -> Result<(), String> {
        Err("too complex".into())
    }

    fn match_may_contain_deref_pats(&self) -> bool {
        false
    }

    fn report_mixed_deref_pat_ctors(&self, _: &DeconstructedPat<Self>, _: &DeconstructedPat<Self>) -> String {
        "no pattern here dereferences".into()
    }
}
