//! The shortest ride with room between each two ports.

use crate::cargo::{Model, Ride};
use crate::flow::vector::LANES;

pub struct Direct<'a> {
    model: &'a Model,
    previous: Vec<usize>,
    open: Vec<bool>,
    /// The ports, rounded up to whole vectors.
    pub width: usize,
    /// By `[from][to]`: the legs of the ride, infinite if there is none, and its two calls.
    legs: Vec<f64>,
    ends: Vec<(u16, u16)>,
    /// The ports whose rows must be worked out again before they are read.
    stale: Vec<bool>,
}

impl<'a> Direct<'a> {
    pub fn new(model: &'a Model) -> Self {
        let ports = model.at_port.len();
        let width = ports.next_multiple_of(LANES);
        let mut previous = vec![0; model.next.len()];
        for (call, &next) in model.next.iter().enumerate() {
            previous[next] = call;
        }
        Direct {
            model,
            previous,
            open: vec![true; model.next.len()],
            width,
            legs: vec![0.0; ports * width],
            ends: vec![(0, 0); ports * width],
            stale: vec![true; ports],
        }
    }

    pub fn close(&mut self, leg: usize) {
        let mut call = leg;
        self.open[leg] = false;
        loop {
            self.stale[self.model.port[call].index()] = true;
            call = self.previous[call];
            if !self.open[call] {
                return;
            }
        }
    }

    #[inline(always)]
    pub fn legs_from(&mut self, port: usize) -> &[f64] {
        if self.stale[port] {
            self.refresh(port);
        }
        &self.legs[port * self.width..][..self.width]
    }

    /// A ride that exists, as of the last [`Direct::legs_from`] that port.
    pub fn ride(&self, from: usize, to: usize) -> Ride {
        let (board, alight) = self.ends[from * self.width + to];
        Ride { board: board.into(), alight: alight.into() }
    }

    fn refresh(&mut self, port: usize) {
        self.stale[port] = false;
        let legs = &mut self.legs[port * self.width..][..self.width];
        let ends = &mut self.ends[port * self.width..][..self.width];
        legs.fill(f64::INFINITY);
        for &board in &self.model.at_port[port] {
            let (mut call, mut sailed) = (board, 0.0);
            while self.open[call] {
                (call, sailed) = (self.model.next[call], sailed + 1.0);
                let to = self.model.port[call].index();
                if to == port {
                    break;
                } else if sailed < legs[to] {
                    (legs[to], ends[to]) = (sailed, (board as u16, call as u16));
                }
            }
        }
    }
}
