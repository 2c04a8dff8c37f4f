//! Converts between the two descriptions of a convex cone, by Chernikova's algorithm in exact arithmetic.
//!
//! A cone is the set of vectors whose product with each of some *faces* is not negative, and also the set of sums of
//! multiples of some *rays*. The relation is symmetric, so one function goes both ways.

use crate::invariant::fuel::{Fuel, OutOfFuel};

pub type Vector = Vec<i64>;

/// A set of the given vectors, by their positions.
type Subset = u128;

const MOST_RAYS: usize = 256;

/// With no larger entry, a product of two vectors cannot overflow.
const LARGEST_ENTRY: i64 = 1 << 24;

/// Why a polyhedron was not computed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Setback {
    TooLarge,
    OutOfFuel,
}

impl From<OutOfFuel> for Setback {
    fn from(_: OutOfFuel) -> Self {
        Self::OutOfFuel
    }
}

pub struct Dual {
    /// Those that count in both directions. As faces, they are equations.
    pub lines: Vec<Vector>,
    pub rays: Vec<Vector>,
}

impl Dual {
    pub fn into_vectors(self) -> Vec<Vector> {
        let both_ways = |line: Vector| [line.iter().map(|entry| -entry).collect(), line];
        self.lines.into_iter().flat_map(both_ways).chain(self.rays).collect()
    }
}

pub fn axis(width: usize, position: usize) -> Vector {
    (0..width).map(|own| i64::from(own == position)).collect()
}

pub fn product(a: &[i64], b: &[i64]) -> i64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// `vector` in lowest terms.
pub fn reduced(mut vector: Vector) -> Result<Vector, Setback> {
    fn gcd(a: i64, b: i64) -> i64 {
        if b == 0 || a == 1 { a } else { gcd(b, a % b) }
    }
    let divisor = vector.iter().fold(0, |divisor, entry| gcd(divisor, entry.abs()));
    if divisor > 1 {
        vector.iter_mut().for_each(|entry| *entry /= divisor);
    }
    bounded(vector)
}

pub fn bounded(vector: Vector) -> Result<Vector, Setback> {
    if vector.iter().all(|entry| entry.abs() <= LARGEST_ENTRY) { Ok(vector) } else { Err(Setback::TooLarge) }
}

/// `a` times the first vector, less `b` times the second.
fn difference(a: i64, first: &[i64], b: i64, second: &[i64]) -> Result<Vector, Setback> {
    if a.abs().max(b.abs()) > LARGEST_ENTRY {
        return Err(Setback::TooLarge);
    }
    reduced(first.iter().zip(second).map(|(first, second)| a * first - b * second).collect())
}

/// The rays of the cone with these faces, or the faces of the cone with these rays.
pub fn dual(width: usize, faces: &[Vector], fuel: &mut Fuel<'_>) -> Result<Dual, Setback> {
    if faces.len() > Subset::BITS as usize {
        return Err(Setback::TooLarge);
    }
    let mut lines: Vec<Vector> = (0..width).map(|position| axis(width, position)).collect();
    // Each ray has the set of the faces so far on which it lies.
    let mut rays: Vec<(Vector, Subset)> = Vec::new();
    for (index, face) in faces.iter().enumerate() {
        fuel.burn((2 + lines.len() + rays.len()) * (8 + width))?;
        let bit: Subset = 1 << index;
        let Some(crossing) = lines.iter().position(|line| product(face, line) != 0) else {
            rays = cut(rays, face, bit, fuel)?;
            continue;
        };
        // Half of the line that crosses the face stays. All else slides along it onto the face.
        let mut pivot = lines.remove(crossing);
        let sign = product(face, &pivot).signum();
        pivot.iter_mut().for_each(|entry| *entry *= sign);
        for vector in lines.iter_mut().chain(rays.iter_mut().map(|(ray, _)| ray)) {
            let height = product(face, vector);
            if height != 0 {
                *vector = difference(product(face, &pivot), vector, height, &pivot)?;
            }
        }
        rays.iter_mut().for_each(|(_, on)| *on |= bit);
        rays.push((pivot, bit - 1));
    }
    Ok(Dual { lines, rays: rays.into_iter().map(|(ray, _)| ray).collect() })
}

/// Keeps the rays within `face`, and adds one where an edge crosses it.
fn cut(
    rays: Vec<(Vector, Subset)>,
    face: &[i64],
    bit: Subset,
    fuel: &mut Fuel<'_>,
) -> Result<Vec<(Vector, Subset)>, Setback> {
    let heights: Vec<i64> = rays.iter().map(|(ray, _)| product(face, ray)).collect();
    let on_side = |sign: i64| Vec::from_iter((0..rays.len()).filter(|&ray| heights[ray].signum() == sign));
    let (inside, outside, mut kept) = (on_side(1), on_side(-1), Vec::new());
    for &outer in &outside {
        fuel.burn(inside.len() * (2 + rays.len() / 2))?;
        for &inner in &inside {
            // Two rays span an edge if no third lies on all the faces that they share.
            let shared = rays[inner].1 & rays[outer].1;
            if rays.iter().filter(|(_, on)| on & shared == shared).nth(2).is_none() {
                fuel.burn(16 + 2 * face.len())?;
                kept.push((difference(heights[inner], &rays[outer].0, heights[outer], &rays[inner].0)?, shared | bit));
            }
        }
    }
    let within = rays.into_iter().zip(heights).filter(|(_, height)| *height >= 0);
    kept.extend(within.map(|((ray, on), height)| (ray, if height == 0 { on | bit } else { on })));
    if kept.len() > MOST_RAYS { Err(Setback::TooLarge) } else { Ok(kept) }
}
