//! Dijkstra's search over ports for the cheapest path with room, and then the fewest legs.
//!
//! A label is the cost in tenths of a cent, times `PER_LEG`, plus the legs. Floats hold these
//! whole numbers exactly, and have a vector minimum on every processor.

use multiversion::multiversion;

use super::direct::Direct;
use crate::cargo::{Model, Ride};
use crate::flow::vector::{LANES, lanes};
use crate::problem::Problem;

const PER_LEG: f64 = 65_536.0;
const FAR: f64 = f64::INFINITY;

/// What changing ride at each port adds to a label. It needs a second call there.
pub fn change_labels(problem: &Problem, model: &Model, width: usize) -> Vec<f64> {
    let mut change = vec![FAR; width];
    for (index, port) in problem.ports.iter().enumerate() {
        if model.at_port[index].len() > 1 {
            change[index] = (port.transshipment_usd_per_ffe * 1000.0).round() * PER_LEG;
        }
    }
    change
}

/// The search from one origin, run only as far as is asked.
///
/// Legs only ever close, so an old label is still the least while some path has it, and a port
/// out of reach stays so.
pub struct Finder<'a> {
    origin: usize,
    change: &'a [f64],
    /// `change`, but infinite once the search has boarded at the port.
    pending: Vec<f64>,
    label: Vec<f64>,
    /// The ports boarded at, in order, and the next one, each with its label on boarding.
    boarded: Vec<(usize, f64)>,
    next: (usize, f64),
}

impl<'a> Finder<'a> {
    pub fn new(origin: usize, change: &'a [f64]) -> Self {
        let (pending, label) = (change.to_vec(), vec![FAR; change.len()]);
        let boarded = Vec::with_capacity(change.len());
        Finder { origin, change, pending, label, boarded, next: (origin, 0.0) }
    }

    pub fn path(&mut self, direct: &mut Direct, goal: usize) -> Option<Vec<Ride>> {
        loop {
            if self.next.1 < self.label[goal] {
                search(self, direct, goal);
            }
            if self.label[goal] == FAR {
                return None;
            } else if let Some(rides) = self.trace(direct, goal) {
                return Some(rides);
            }
            self.label.fill(FAR);
            self.pending.copy_from_slice(self.change);
            self.boarded.clear();
            self.next = (self.origin, 0.0);
        }
    }

    /// `None` if a leg has closed since the port got its label.
    fn trace(&self, direct: &mut Direct, mut to: usize) -> Option<Vec<Ride>> {
        let (mut rides, mut earlier) = (Vec::with_capacity(3), &self.boarded[..]);
        while to != self.origin {
            let label = self.label[to];
            let from =
                earlier.iter().position(|&(at, key)| key + direct.legs_from(at)[to] == label)?;
            rides.push(direct.ride(earlier[from].0, to));
            (to, earlier) = (earlier[from].0, &earlier[..from]);
        }
        rides.reverse();
        Some(rides)
    }
}

#[multiversion(targets("x86_64+avx"))]
fn search(finder: &mut Finder<'_>, direct: &mut Direct<'_>, goal: usize) {
    search_kernel(finder, direct, goal);
}

#[inline(always)]
fn search_kernel(finder: &mut Finder<'_>, direct: &mut Direct<'_>, goal: usize) {
    let Finder { pending, label, boarded, next, .. } = finder;
    let min = |a: f64, b: f64| if a < b { a } else { b };
    while next.1 < label[goal] {
        let (port, key) = *next;
        boarded.push(*next);
        pending[port] = FAR;
        let legs = direct.legs_from(port).as_chunks::<LANES>().0;
        let labels = label.as_chunks_mut::<LANES>().0;
        let mut least = [FAR; LANES];
        for ((label, legs), pending) in
            labels.iter_mut().zip(legs).zip(pending.as_chunks::<LANES>().0)
        {
            let after = lanes(|lane| min(label[lane], key + legs[lane]));
            least = lanes(|lane| min(least[lane], after[lane] + pending[lane]));
            *label = after;
        }
        let least = std::hint::black_box(least);
        let quarter = |l: usize| min(min(least[l], least[l + 4]), min(least[l + 8], least[l + 12]));
        let key = min(min(quarter(0), quarter(1)), min(quarter(2), quarter(3)));
        let tied = (0..LANES).fold(0u32, |mask, lane| mask | u32::from(least[lane] == key) << lane);
        let mut port = tied.trailing_zeros() as usize;
        while label[port] + pending[port] != key {
            port += LANES;
        }
        *next = (port, key);
    }
}

#[cfg(test)]
mod tests;
