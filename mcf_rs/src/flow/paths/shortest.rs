//! The cheapest path from one port to each other, by Dijkstra's algorithm (1959).
//!
//! Only ports enter the queue. Boarding at one follows each of its services round, for as long as
//! that improves on the best known way of being aboard. It knows only the tolls, so the path that it
//! finds may be one that the model does not allow.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::cargo::{Model, Ride, Tolls};
use crate::problem::PortId;

/// The cost, then the legs sailed, then a port. The bits of a non-negative float sort as it does.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Label(u128);

impl Label {
    const UNREACHED: Label = Label((f64::INFINITY.to_bits() as u128) << 64);

    fn cost_usd(self) -> f64 {
        f64::from_bits((self.0 >> 64) as u64)
    }

    fn plus(self, usd: f64, legs: u64) -> Label {
        let cost_bits = u128::from((self.cost_usd() + usd).to_bits());
        Label(cost_bits << 64 | u128::from(self.0 as u64 + (legs << 16)))
    }

    fn at(self, port: PortId) -> Label {
        Label(self.0 | u128::from(port.0))
    }

    fn split(self) -> (Label, PortId) {
        (Label(self.0 >> 16 << 16), PortId(self.0 as u16))
    }
}

/// Dijkstra's search from an origin, run only as far as is asked. Ties go to the fewest legs.
pub struct Tree {
    origin: PortId,
    label: Vec<Label>,
    last_ride: Vec<Ride>,
    /// Per call, the best label with which its leg has been sailed.
    departing: Vec<Label>,
    /// Ports to board at, with their transshipment paid.
    queue: BinaryHeap<Reverse<Label>>,
}

impl Tree {
    pub fn new(model: &Model, origin: PortId) -> Tree {
        let mut label = vec![Label::UNREACHED; model.at_port.len()];
        label[origin.index()] = Label(0);
        Tree {
            origin,
            label,
            last_ride: vec![Ride { board: 0, alight: 0 }; model.at_port.len()],
            departing: vec![Label::UNREACHED; model.port.len()],
            queue: BinaryHeap::from([Reverse(Label(0).at(origin))]),
        }
    }

    /// Grow until the cheapest path to `goal` is known.
    pub fn reach(&mut self, model: &Model, tolls: &Tolls, goal: PortId) {
        let Tree { label, last_ride, departing, queue, .. } = self;
        while let Some(&Reverse(first)) = queue.peek()
            && first < label[goal.index()]
        {
            queue.pop();
            let (boarded, port) = first.split();
            for &board in &model.at_port[port.index()] {
                let (mut call, mut aboard) = (board, boarded.plus(tolls.board_usd[board], 0));
                while aboard < departing[call] {
                    departing[call] = aboard;
                    aboard = aboard.plus(tolls.sail_usd[call], 1);
                    call = model.next[call];
                    let to = model.port[call];
                    let ashore = aboard.plus(tolls.alight_usd[call], 0);
                    if ashore < label[to.index()] {
                        label[to.index()] = ashore;
                        last_ride[to.index()] = Ride { board, alight: call };
                        // Changing ride needs a second call at the port.
                        if model.at_port[to.index()].len() > 1 {
                            let change_usd = tolls.transshipment_usd[to.index()];
                            queue.push(Reverse(ashore.plus(change_usd, 0).at(to)));
                        }
                    }
                }
            }
        }
    }

    /// Infinite if the port cannot be reached.
    pub fn cost_usd(&self, to: PortId) -> f64 {
        self.label[to.index()].cost_usd()
    }

    /// The rides to a port that can be reached.
    pub fn rides(&self, model: &Model, mut to: PortId) -> Vec<Ride> {
        let mut rides = Vec::new();
        while to != self.origin {
            let ride = self.last_ride[to.index()];
            rides.push(ride);
            to = model.port[ride.board];
        }
        rides.reverse();
        rides
    }
}
