use fastrand::Rng;

use super::super::{FlowState, PRICING};
use super::*;
use crate::flow::vector::on_each_instruction_set;
use crate::problem::Rules;
use crate::testing::{PORTS, loops, problem};

/// Bellman and Ford's method from one origin, over every ride of every service.
fn cheapest(steps: &[Step], layout: &Layout, cost_mask: u32, origin: usize) -> Vec<u32> {
    let mut costs = vec![FAR; PORTS];
    costs[origin] = 0;
    for _ in 0..PORTS {
        for board in layout.used().flat_map(|slot| slot.calls()) {
            let mut cost = costs[steps[board].port as usize] + (steps[board].board & cost_mask);
            let mut call = board;
            while usize::from(layout.calls[call].next) != board {
                cost += steps[call].sail;
                call = layout.calls[call].next.into();
                let best = &mut costs[steps[call].port as usize];
                *best = cost.min(*best);
            }
        }
    }
    costs
}

#[test]
fn every_lane_gets_the_cheapest_paths_from_its_origin() {
    for seed in 0..20 {
        let mut rng = Rng::with_seed(seed);
        let problem = problem(Rules::Standard, &mut rng);
        let commodities = Commodities::new(&problem);
        let loops = loops(&problem, &mut rng);
        let FlowState { layout, mut prices, .. } = FlowState::new(&commodities, &loops, 0, PRICING);
        prices.augmented_usd.fill_with(|| 200.0 * rng.f32() - 50.0);
        let mut labels = Labels::default();
        labels.take_prices::<false>(
            &commodities,
            &layout,
            &prices,
            Group::default(),
            Seen::Augmented,
        );
        let (steps, cost_mask) = (&labels.steps, u32::MAX << labels.call_bits);

        let start: Vec<_> = (0..PORTS)
            .map(|port| LabelVector(lanes(|lane| if lane == port { 0 } else { FAR })))
            .collect();
        let results = on_each_instruction_set!({
            let mut found = start.clone();
            relax_kernel(&mut found, steps, &layout, cost_mask, PORTS);
            found
        });
        for (set, found) in &results {
            assert_eq!(found, &results[0].1, "{set} has other predecessors");
            for lane in 0..LANES {
                let costs: Vec<_> = found.iter().map(|label| label.0[lane] & cost_mask).collect();
                assert_eq!(costs, cheapest(steps, &layout, cost_mask, lane), "{set}");
            }
        }
    }
}
