//! What delays cost the network being searched, and how far it is from a floor on arrivals.

use std::sync::Arc;

use super::context::Context;
use super::edit::Edit;
use crate::delays::{HOURLY, Outlook, Punctuality};
use crate::flow::priced::FlowState;
use crate::problem::Service;

/// The work of one call of one voyage on the coarse grid.
pub const CALL_WORK: usize = 6;

/// It is empty, and costs nothing, unless delays are on.
#[derive(Clone, Default)]
pub struct Delays {
    /// Per slot of ours.
    outlooks: Vec<Arc<Outlook>>,
    /// The arrivals on time by the hourly grid less those by the outlooks, when last checked.
    correction: f64,
}

impl Delays {
    pub fn new(context: &Context, services: &[Service]) -> Self {
        let own = services.iter().filter(|_| context.has_delays);
        let outlooks = own.map(|each| Arc::new(Outlook::of(&context.problem, each))).collect();
        let mut delays = Delays { outlooks, correction: 0.0 };
        delays.check_floor(context, services);
        delays
    }

    /// Take the edits' services. Returns what [`Delays::restore`] needs, and the work done.
    pub fn replace(
        &mut self,
        context: &Context,
        edits: &[Edit],
        services: &[Service],
    ) -> (Vec<Arc<Outlook>>, u64) {
        let (mut old, mut work) = (Vec::new(), 0);
        for (edit, service) in edits.iter().zip(services).filter(|_| context.has_delays) {
            let new = Outlook::of(&context.problem, service);
            work += CALL_WORK * new.calls.len() * (new.voyages + 3);
            old.push(std::mem::replace(&mut self.outlooks[edit.slot], Arc::new(new)));
        }
        (old, work as u64)
    }

    pub fn restore(&mut self, edits: &[Edit], old: Vec<Arc<Outlook>>) {
        edits.iter().zip(old).rev().for_each(|(edit, old)| self.outlooks[edit.slot] = old);
    }

    pub fn recovery_fuel_usd(&self) -> f64 {
        self.outlooks.iter().fold(0.0, |usd, each| usd + each.recovery_fuel_usd)
    }

    /// The flow must have the same services.
    pub fn lateness_usd(&self, context: &Context, flow: &FlowState) -> f64 {
        let Context { problem, commodities, has_delays: true, .. } = context else { return 0.0 };
        // A draft's connections are all alike, and what they wait beyond the least is to spare.
        let spare_hours =
            if problem.has_delays() { 0.0 } else { context.settings.draft_wait_hours };
        let connection_hours = problem.parameters.connection_hours - spare_hours;
        problem.late_usd(flow.late_ffe_hours(commodities, &self.outlooks, connection_hours))
    }

    /// How many more arrivals of a week would have to be on time to keep the floor.
    pub fn shortfall(&self, context: &Context) -> f64 {
        let Some(floor) = context.problem.parameters.min_on_time else { return 0.0 };
        let lacking = |each: &Arc<Outlook>| floor * each.calls.len() as f64 - each.on_time;
        (self.outlooks.iter().map(lacking).sum::<f64>() - self.correction).max(0.0)
    }

    /// Make the shortfall that of the published figures.
    pub fn check_floor(&mut self, context: &Context, services: &[Service]) {
        let problem = &*context.problem;
        if problem.parameters.min_on_time.is_some() {
            let error = |(outlook, service): (&Arc<Outlook>, &Service)| {
                Punctuality::<HOURLY>::published(problem, service, |port| problem.overrun(port))
                    .on_time()
                    - outlook.on_time
            };
            self.correction = self.outlooks.iter().zip(services).map(error).sum();
        }
    }
}
