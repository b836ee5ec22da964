use fastrand::Rng;

use super::super::layout::PackedRide;
use super::super::{Commodities, FlowState, PRICING};
use super::*;
use crate::flow::vector::on_each_instruction_set;
use crate::problem::Rules;
use crate::testing::{loops, problem};

fn path(layout: &Layout, rng: &mut Rng) -> PackedPath {
    let mut rides = PackedPath::default();
    for ride in &mut rides[..rng.usize(1..=3)] {
        let slot = layout.slots[rng.usize(..layout.slots.len())];
        let board = rng.usize(..slot.len);
        let alight = (board + rng.usize(1..slot.len)) % slot.len;
        *ride = PackedRide::new(slot.start + board, slot.start + alight);
    }
    rides
}

#[test]
fn a_shift_loads_the_legs_of_its_paths_until_it_gains_no_more() {
    let mut between = 0;
    for seed in 0..200 {
        let mut rng = Rng::with_seed(seed);
        let problem = problem(Rules::Standard, &mut rng);
        let loops = loops(&problem, &mut rng);
        let FlowState { layout, mut prices, .. } =
            FlowState::new(&Commodities::new(&problem), &loops, 0, PRICING);
        prices.augmented_usd.fill_with(|| 300.0 * rng.f32() - 200.0);
        let paths = [(path(&layout, &mut rng), -1.0), (path(&layout, &mut rng), 1.0)];
        let (gain_usd, most_ffe) = (1000.0 * rng.f32(), 300.0 * rng.f32());

        let mut weights = vec![0.0f32; prices.slope.len()];
        for (rides, weight) in &paths {
            taken(rides).for_each(|ride| layout.walk(ride, |leg| weights[leg] += weight));
        }
        let after = |ffe: f32| -> Vec<f32> {
            let leg = |at: usize| prices.augmented_usd[at] + weights[at] * prices.slope[at] * ffe;
            (0..weights.len()).map(leg).collect()
        };
        let net_usd = |ffe| {
            gain_usd - after(ffe).iter().zip(&weights).map(|(p, w)| w * p.max(0.0)).sum::<f32>()
        };
        let results = on_each_instruction_set!({
            let (mut shift, mut prices) = (Shift::default(), prices.clone());
            shift.resize(layout.calls.len(), 0);
            for (rides, weight) in &paths {
                shift.add(&layout, rides, *weight);
            }
            (shift.apply::<false>(&mut prices, gain_usd, most_ffe), prices.augmented_usd)
        });
        let ffe = results[0].1.0;
        for (set, result) in &results {
            assert_eq!(result, &(ffe, after(ffe)), "{set}");
        }
        if net_usd(0.0) <= 0.0 {
            assert_eq!(ffe, 0.0);
        } else if net_usd(most_ffe) >= 0.0 {
            assert_eq!(ffe, most_ffe);
        } else {
            between += 1;
            assert!(net_usd(ffe).abs() <= 0.051 * net_usd(0.0));
        }
    }
    assert!(between > 50, "only {between} shifts stopped part of the way");
}
