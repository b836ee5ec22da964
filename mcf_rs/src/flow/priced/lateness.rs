//! An estimate of the time by which delays take the cargo of a flow state past its limits.
//!
//! Unlike [`crate::delays::Reliability`], it takes a path's connections and its last arrival to be
//! independent, and each missed connection to cost a week.

use std::sync::Arc;

use multiversion::multiversion;

use super::commodities::Commodities;
use super::layout::taken;
use super::state::FlowState;
use crate::delays::{CallOutlook, Outlook};
use crate::schedule::WEEK_HOURS;

const WEEK: f32 = WEEK_HOURS as f32;

impl FlowState {
    /// In FFE times hours, given an outlook for each slot of ours and the least connection.
    pub fn late_ffe_hours(
        &self,
        commodities: &Commodities,
        outlooks: &[Arc<Outlook>],
        connection_hours: f64,
    ) -> f64 {
        late_ffe_hours(self, commodities, outlooks, connection_hours)
    }
}

#[multiversion(targets("x86_64+avx2"))]
fn late_ffe_hours(
    flow: &FlowState,
    commodities: &Commodities,
    outlooks: &[Arc<Outlook>],
    connection_hours: f64,
) -> f64 {
    let (layout, Some(transit)) = (&flow.layout, &commodities.transit) else { return 0.0 };
    let outlook = |call: usize| {
        let slot = usize::from(layout.calls[call].slot);
        let own = outlooks.get(slot).map(|each| &each.calls[call - layout.slots[slot].start]);
        own.unwrap_or(&CallOutlook::KEPT)
    };
    let mut late_ffe_hours = 0.0;
    for (block, cargo) in commodities.blocks.iter().zip(&flow.cargo) {
        for path in cargo.paths().iter().filter(|path| path.ffe > 0.0) {
            let cell = block.commodities[path.commodity as usize].cell as usize;
            let (mut later, mut made, mut weeks) = (path.rides[0], 1.0, 0.0);
            let mut spare_hours = block.allowed_hours[cell] - layout.ride_hours(later);
            for ride in taken(&path.rides).skip(1) {
                let wait = layout.connection_hours(&transit.connections, ride, later);
                let missed = outlook(ride.alight())
                    .misses(outlook(later.board.into()), (wait - connection_hours) as f32);
                spare_hours -= wait + layout.ride_hours(ride);
                (later, made, weeks) = (ride, made * (1.0 - missed), weeks + missed);
            }
            let (last, spare_hours) = (outlook(path.rides[0].alight()), spare_hours as f32);
            let mut hours = made * last.late_hours(spare_hours);
            if weeks > 0.0 {
                let twice = weeks - (1.0 - made);
                hours += (1.0 - made - twice) * last.late_hours(spare_hours - WEEK)
                    + twice * last.late_hours(spare_hours - 2.0 * WEEK);
            }
            late_ffe_hours += f64::from(path.ffe * hours);
        }
    }
    late_ffe_hours
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::cargo::Model;
    use crate::delays::Reliability;
    use crate::flow::priced::solve;
    use crate::problem::{Network, Rules};
    use crate::testing::{problem, services};

    #[test]
    fn the_estimates_are_near_the_published_figures() {
        let (mut estimated, mut published) = ([0.0; 3], [0.0; 3]);
        for seed in 0..10 {
            let mut rng = fastrand::Rng::with_seed(seed);
            let mut problem = problem(Rules::Scheduled, &mut rng);
            problem.parameters.delay_chance = 0.4;
            let network = Network { services: services(&problem, &mut rng), partners: Vec::new() };
            let model = Model::of(&problem, &network);
            let (state, commodities) =
                (solve(&problem, &model, None).1, Commodities::new(&problem));
            let outlooks: Vec<_> =
                network.services.iter().map(|each| Arc::new(Outlook::of(&problem, each))).collect();
            estimated[0] += state.late_ffe_hours(&commodities, &outlooks, 48.0);
            estimated[1] += outlooks.iter().map(|each| each.recovery_fuel_usd).sum::<f64>();
            estimated[2] += outlooks.iter().map(|each| each.on_time).sum::<f64>();
            let mut found = Reliability::new(&problem, &network, &model, |at| problem.overrun(at));
            for path in state.flow(&commodities).paths {
                let limit_hours = problem.demands[path.demand].transit_hours;
                published[0] += path.ffe * found.delivery(&path.rides, limit_hours).late_hours;
            }
            published[1] += found.own_calls().map(|call| call.recovery_fuel_usd).sum::<f64>();
            published[2] += found.own_calls().map(|call| call.on_time()).sum::<f64>();
        }
        for (estimated, published) in estimated.into_iter().zip(published) {
            assert!((estimated / published - 1.0).abs() < 0.05, "{estimated} is not {published}");
        }
    }
}
