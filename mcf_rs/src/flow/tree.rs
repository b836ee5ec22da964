//! Cheapest paths from one port, in full precision.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::flow::{Calls, Ride};
use crate::problem::{PortId, Problem};

/// Cost, then legs sailed. The bits of a non-negative float sort as the float does.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Label {
    cost_bits: u64,
    legs: u32,
}

impl Label {
    const UNREACHED: Label = Label { cost_bits: f64::INFINITY.to_bits(), legs: 0 };

    fn cost_usd(self) -> f64 {
        f64::from_bits(self.cost_bits)
    }

    fn plus(self, usd: f64, legs: u32) -> Label {
        Label { cost_bits: (self.cost_usd() + usd).to_bits(), legs: self.legs + legs }
    }
}

/// The cheapest path from an origin to every port, with ties going to the fewest legs.
pub struct Tree {
    origin: PortId,
    label: Vec<Label>,
    last_ride: Vec<Ride>,
}

impl Tree {
    /// A path pays its transshipments and `leg_usd`, which is non-negative, and infinite for a
    /// closed leg.
    pub fn grow(problem: &Problem, calls: &Calls, origin: PortId, leg_usd: &[f64]) -> Tree {
        let mut label = vec![Label::UNREACHED; problem.ports.len()];
        let mut last_ride = vec![Ride { board: 0, alight: 0 }; problem.ports.len()];
        let mut departing = vec![Label::UNREACHED; calls.port.len()];
        let mut queue = BinaryHeap::with_capacity(label.len());
        label[origin.index()] = Label { cost_bits: 0, legs: 0 };
        queue.push(Reverse((label[origin.index()], origin)));
        while let Some(Reverse((reached, port))) = queue.pop() {
            if reached > label[port.index()] {
                continue;
            }
            let change = problem.port(port).transshipment_usd_per_ffe;
            let boarded = if port == origin { reached } else { reached.plus(change, 0) };
            for &board in &calls.at_port[port.index()] {
                let (mut call, mut aboard) = (board, boarded);
                while aboard < departing[call] {
                    departing[call] = aboard;
                    aboard = aboard.plus(leg_usd[call], 1);
                    call = calls.next[call];
                    let to = calls.port[call];
                    if aboard < label[to.index()] {
                        label[to.index()] = aboard;
                        last_ride[to.index()] = Ride { board, alight: call };
                        // Changing ride needs a second call at the port.
                        if calls.at_port[to.index()].len() > 1 {
                            queue.push(Reverse((aboard, to)));
                        }
                    }
                }
            }
        }
        Tree { origin, label, last_ride }
    }

    /// Infinite if the port cannot be reached.
    pub fn cost_usd(&self, to: PortId) -> f64 {
        self.label[to.index()].cost_usd()
    }

    /// The rides to a port that can be reached.
    pub fn rides(&self, calls: &Calls, mut to: PortId) -> Vec<Ride> {
        let mut rides = Vec::new();
        while to != self.origin {
            let ride = self.last_ride[to.index()];
            rides.push(ride);
            to = calls.port[ride.board];
        }
        rides.reverse();
        rides
    }
}
