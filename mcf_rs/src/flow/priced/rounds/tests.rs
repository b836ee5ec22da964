use fastrand::Rng;

use super::super::{Commodities, FlowState, PRICING, labels, layout::taken};
use super::*;
use crate::flow::vector::on_each_instruction_set;
use crate::problem::Rules;
use crate::testing::{PORTS, loops, ruled_problem};

const RIDES: usize = 3;

/// Offer `check` each block of generated networks with random prices.
fn generated(mut check: impl FnMut(&mut Rounds, &Commodities, &Layout, &Block)) {
    for (seed, rules) in (0..6).zip([Rules::Standard, Rules::Timed, Rules::Scheduled].repeat(2)) {
        let mut rng = Rng::with_seed(seed);
        let problem = ruled_problem(rules, &mut rng);
        let commodities = Commodities::new(&problem);
        let layout = FlowState::new(&commodities, &loops(&problem, &mut rng), 0, PRICING).layout;
        let mut rounds = Rounds::default();
        rounds.set_times(commodities.transit.as_ref(), &layout, PORTS);
        for call in layout.used().flat_map(|slot| slot.calls()) {
            rounds.set_price(call, [rng.u32(1..500), rng.u32(..1000), rng.u32(..200)]);
        }
        for block in &commodities.blocks {
            check(&mut rounds, &commodities, &layout, block);
        }
    }
}

fn no_labels() -> Vec<LabelVector> {
    vec![LabelVector([labels::FAR; LANES]); PORTS]
}

/// The best arrival at each call after one more ride, by trying every ride that is allowed.
fn after_a_ride(tree: &Tree, layout: &Layout, ready: impl Fn(usize) -> u32) -> Vec<u32> {
    let mut best = vec![FAR; layout.calls.len()];
    for board in layout.used().flat_map(|slot| slot.calls()) {
        let step = tree.steps[board];
        let mut label = (ready(board) + step.board + step.sail).min(FAR);
        let mut call = usize::from(layout.calls[board].next);
        while call != board {
            let step = tree.steps[call];
            if !layout.is_cabotage(PackedRide::new(board, call)) {
                best[call] = best[call].min(label + step.alight);
            }
            label = (label + step.stay + step.sail).min(FAR);
            call = layout.calls[call].next.into();
        }
    }
    best
}

#[test]
fn each_round_gives_the_best_arrivals_after_so_many_lawful_rides() {
    let mut reached = 0;
    generated(|rounds, commodities, layout, block| {
        rounds.count = RIDES;
        let results = on_each_instruction_set!({
            grow_kernel(rounds, layout, block, &mut no_labels());
            rounds.trees.iter().map(|tree| tree.arrivals.clone()).collect::<Vec<_>>()
        });
        results.iter().for_each(|(set, found)| assert!(*found == results[0].1, "{set}"));
        for (index, tree) in rounds.trees.iter().enumerate() {
            let wait = |left: usize, boarded: usize| {
                let weekly = commodities.transit.as_ref().filter(|each| each.connections.weekly);
                weekly.map_or(0, |transit| {
                    let (earlier, later) = (&layout.times[left], &layout.times[boarded]);
                    let hours = transit.connections.hours(earlier.arrival, later.departure);
                    transit.step(index, (hours - transit.connections.least_hours) as u32)
                })
            };
            for (lane, origin) in block.origins.iter().enumerate() {
                let at_origin = |call| if layout.port(call) == origin.index() { 0 } else { FAR };
                let mut expected = after_a_ride(tree, layout, at_origin);
                for round in 0..RIDES {
                    for call in layout.used().flat_map(|slot| slot.calls()) {
                        let found = rounds.arrival(tree, round, call, lane);
                        // A whole round trip, back to the call of boarding, may be labelled too.
                        let lap = tree.steps[layout.slot_of(call).calls()].iter().map(|s| s.sail);
                        let is_lap = found < expected[call] && found >= lap.sum();
                        assert!(found == expected[call] || is_lap, "round {round}, call {call}");
                        reached += usize::from(found < FAR && !is_lap);
                    }
                    expected = after_a_ride(tree, layout, |board| {
                        let calls = rounds.ports[layout.port(board)].calls.iter();
                        let others = calls.map(|&call| usize::from(call)).filter(|&c| c != board);
                        let ready = |c| rounds.arrival(tree, round, c, lane) + wait(c, board);
                        others.map(ready).fold(FAR, u32::min)
                    });
                }
            }
        }
    });
    assert!(reached > 10_000, "{reached}");
}

#[test]
fn a_traced_path_joins_its_ports_and_keeps_every_rule() {
    let mut lengths = [0; MAX_RIDES + 1];
    generated(|rounds, _, layout, block| {
        let mut best = no_labels();
        rounds.compute(layout, block, RIDES, &mut best);
        for commodity in &block.commodities {
            let cell = commodity.cell as usize;
            let label = best[cell / LANES].0[cell % LANES];
            let traced = (label < labels::FAR).then(|| rounds.trace(layout, block, cell, label));
            let Some(Some(rides)) = traced else {
                lengths[0] += usize::from(traced.is_some());
                continue;
            };
            let all: Vec<_> = taken(&rides).collect();
            assert_eq!(layout.ends(&rides), block.ends(commodity));
            assert!(all.len() <= block.most_rides[cell] as usize);
            assert!(!all.iter().any(|&ride| layout.is_cabotage(ride)));
            let meet = |pair: &[PackedRide]| {
                layout.port(pair[0].board.into()) == layout.port(pair[1].alight())
            };
            assert!(all.windows(2).all(meet));
            lengths[all.len()] += 1;
        }
    });
    let [untraced, direct, relayed, ..] = lengths;
    assert!(direct > 100 && relayed > 100 && 100 * untraced < direct + relayed, "{lengths:?}");
}
