//! The priced flow of a network less one service, found from the flow of the whole network.

use super::commodities::Commodities;
use super::paths_and_multipliers;
use super::state::{FlowState, Pricing, Scratch};
use super::trial::{ServiceChange, Trial};
use crate::flow::Path;
use crate::problem::{Problem, Service};

/// Stiff and with momentum, so that the prices follow a closure in few sweeps.
const PRICING: Pricing = Pricing { penalty: 0.8, momentum: 0.9 };
/// More sweeps cost more than the pivots that they save.
const MOST_SWEEPS: usize = 65;

/// A whole network's flow, from which each closure starts.
pub struct Closing {
    commodities: Commodities,
    flow: FlowState,
}

impl Closing {
    pub fn new(problem: &Problem, services: &[Service], tolerance: f64) -> Self {
        let commodities = Commodities::new(problem);
        let mut flow = FlowState::new(problem, &commodities, services, 0, PRICING);
        flow.settle(&commodities, &mut Scratch::default(), tolerance);
        Closing { commodities, flow }
    }

    /// As [`super::near_optimum`] for the other services, whose calls are numbered without a gap.
    pub fn without(&self, slot: usize, tolerance: f64) -> (Vec<Path>, Vec<f64>) {
        let (mut flow, mut trial) = (self.flow.clone(), Trial::default());
        let closed = flow.layout.slots[slot];
        let change = ServiceChange { slot, capacity_ffe: 1.0, calls: &[], times: Vec::new() };
        trial.begin(&mut flow, std::iter::once(change));
        trial.carry_over(&mut flow, &self.commodities);
        flow.keep();
        flow.recount(&self.commodities);
        flow.settle_within(&self.commodities, &mut Scratch::default(), tolerance, MOST_SWEEPS);

        let (mut paths, multipliers_usd) = paths_and_multipliers(&flow, &self.commodities);
        for ride in paths.iter_mut().flat_map(|path| &mut path.rides) {
            if ride.board >= closed.start {
                ride.board -= closed.len;
                ride.alight -= closed.len;
            }
        }
        (paths, multipliers_usd)
    }
}
