//! The priced flow of a network less one loop, found from the flow of the whole network.

use super::Estimate;
use super::commodities::Commodities;
use super::state::{FlowState, Pricing, Scratch};
use super::transaction::Transaction;
use crate::cargo::{Loop, Model};
use crate::problem::Problem;

/// Stiff and with momentum, so that the prices follow a closure in few sweeps.
const PRICING: Pricing = Pricing { penalty: 0.8, momentum: 0.9 };
/// More sweeps cost more than the pivots that they save.
const MOST_SWEEPS: usize = 65;

/// A whole network's flow, from which each closure starts.
pub struct Closing {
    commodities: Commodities,
    flow: FlowState,
    tolerance: f64,
}

impl Closing {
    pub fn new(problem: &Problem, model: &Model) -> Self {
        let (commodities, tolerance) = (Commodities::new(problem), Estimate::tolerance(problem));
        let mut flow = FlowState::new(&commodities, &model.loops, 0, PRICING);
        flow.settle(&commodities, &mut Scratch::default(), tolerance);
        Closing { commodities, flow, tolerance }
    }

    /// `others` is the model of all loops but the one in `slot`.
    pub fn without(&self, slot: usize, others: &Model) -> Estimate {
        let (mut flow, mut transaction) = (self.flow.clone(), Transaction::default());
        transaction.begin(&mut flow, std::iter::once((slot, Loop::default())));
        transaction.carry_over(&mut flow, &self.commodities);
        flow.keep();
        flow.recount(&self.commodities);
        flow.settle_within(&self.commodities, &mut Scratch::default(), self.tolerance, MOST_SWEEPS);
        Estimate::of(&flow, &self.commodities, others)
    }
}
