use fastrand::Rng;

use super::super::{Commodities, FlowState, PRICING};
use super::*;
use crate::flow::vector::on_each_instruction_set;
use crate::problem::Rules;
use crate::testing::{PORTS, loops, problem};

/// Offer `check` the trees of generated networks with random prices. Lane `l` starts at port `l`.
fn generated(mut check: impl FnMut(&mut OnTime, &Transit, &Layout, &mut Rng)) {
    for (seed, rules) in (0..12).zip([Rules::Timed, Rules::Scheduled].into_iter().cycle()) {
        let mut rng = Rng::with_seed(seed);
        let problem = problem(rules, &mut rng);
        let commodities = Commodities::new(&problem);
        let transit = commodities.transit.as_ref().expect("transit is limited");
        let loops = loops(&problem, &mut rng);
        let layout = FlowState::new(&commodities, &loops, 0, PRICING).layout;
        let mut on_time = OnTime::default();
        on_time.set_times(transit, &layout, PORTS);
        assert_eq!(on_time.network.by_port, rules == Rules::Timed);
        for call in layout.used().flat_map(|slot| slot.calls()) {
            on_time.set_price(call, rng.u32(1..500), rng.u32(..1000));
        }
        check(&mut on_time, transit, &layout, &mut rng);
    }
}

fn start(tree: &mut Tree) {
    let origins = |port| LabelVector(lanes(|lane| if lane == port { 0 } else { FAR }));
    tree.ports = (0..PORTS).map(origins).collect();
}

/// The best arrival at each call from one origin, by Bellman and Ford's method.
fn arrivals(
    tree: &Tree,
    network: &Network,
    layout: &Layout,
    origin: u32,
    by_port: bool,
) -> Vec<u32> {
    let mut best = vec![FAR; layout.calls.len()];
    loop {
        let before = best.clone();
        for call in layout.used().flat_map(|slot| slot.calls()) {
            let (step, (first, last)) = (tree.steps[call], network.transfers[call]);
            let ashore = if step.port == origin {
                Some(0)
            } else if by_port {
                network.at_port[step.port as usize].iter().map(|&c| best[usize::from(c)]).min()
            } else {
                let waits = tree.waits[first as usize..last as usize].iter();
                waits.map(|&(other, wait)| best[other as usize] + wait).min()
            };
            let aboard = (best[call] + step.stay).min(ashore.unwrap_or(FAR) + step.board);
            let next = &mut best[usize::from(layout.calls[call].next)];
            *next = (aboard + step.sail).min(*next);
        }
        if best == before {
            return best;
        }
    }
}

#[test]
fn every_lane_gets_the_best_arrivals_from_its_origin() {
    generated(|OnTime { network, trees, .. }, _, layout, _| {
        for tree in trees {
            let results = on_each_instruction_set!({
                start(tree);
                grow_kernel(tree, network, layout, 2 * PORTS);
                tree.arrivals.clone()
            });
            for lane in 0..LANES {
                let expected = arrivals(tree, network, layout, lane as u32, network.by_port);
                for (set, found) in &results {
                    // An arrival back at the origin is of no use, and may take a whole round trip.
                    for calls in (0..PORTS).filter(|&p| p != lane).map(|p| &network.at_port[p]) {
                        let best = |label: &dyn Fn(usize) -> u32| {
                            calls.iter().map(|&call| label(call.into()).min(FAR)).min()
                        };
                        assert_eq!(best(&|c| found[c].0[lane]), best(&|c| expected[c]), "{set}");
                    }
                    assert_eq!(found, &results[0].1, "{set}");
                }
            }
        }
    });
}

#[test]
fn every_cell_gets_its_cheapest_arrival_that_is_on_time() {
    let (mut chosen, mut refused) = (0, 0);
    generated(|OnTime { network, trees, .. }, transit, layout, rng| {
        let limits: Vec<_> = (0..PORTS * LANES).map(|_| rng.u32(50..600)).collect();
        for (index, tree) in (0..).zip(trees) {
            start(tree);
            grow(tree, network, layout, 3);
            let hour_ticks = transit.hour_ticks[index as usize];
            let results = on_each_instruction_set!({
                let mut best = vec![LabelVector([labels::FAR; LANES]); PORTS];
                choose_kernel(tree, network, hour_ticks, index, &limits, &mut best);
                best
            });
            for (cell, &limit) in limits.iter().enumerate() {
                let (port, lane, mut expected) = (cell / LANES, cell % LANES, labels::FAR);
                for (place, &call) in (0..).zip(&network.at_port[port]) {
                    let label = tree.arrivals[usize::from(call)].0[lane];
                    let hours = label & HOURS;
                    if label < FAR && hours <= limit {
                        let ticks = (label >> HOUR_BITS) - hour_ticks * hours;
                        expected = expected.min(ticks << HOUR_BITS | index << PLACE_BITS | place);
                    }
                }
                *(if expected < labels::FAR { &mut chosen } else { &mut refused }) += 1;
                for (set, best) in &results {
                    assert_eq!(best[port].0[lane], expected, "{set}");
                }
            }
        }
    });
    assert!(chosen > 1000 && refused > 1000, "{chosen} cells have a path and {refused} none");
}

#[test]
fn a_quay_gives_each_departure_the_best_of_its_connections() {
    let mut rng = Rng::with_seed(1);
    let problem = problem(Rules::Scheduled, &mut rng);
    let commodities = Commodities::new(&problem);
    let transit = commodities.transit.as_ref().expect("transit is limited");
    let loops: Vec<_> = (0..20).flat_map(|_| loops(&problem, &mut rng)).collect();
    let layout = FlowState::new(&commodities, &loops, 0, PRICING).layout;
    let mut on_time = OnTime::default();
    on_time.set_times(transit, &layout, PORTS);
    let OnTime { network, trees, .. } = &mut on_time;
    assert!(network.landings.len() > BUSY_CALLS);
    for tree in trees {
        for &(call, _) in &network.landings {
            let labels: Vec<_> = (0..LANES).map(|_| rng.u32(..1 << 16) << HOUR_BITS).collect();
            tree.arrivals[call as usize].0 = lanes(|lane| labels[lane]);
        }
        fill_quays(tree, network);
        for board in network.landings.iter().map(|landing| landing.0 as usize) {
            let connection = |&other: &u16, lane: usize| {
                let (other, connections) = (usize::from(other), &transit.connections);
                let hours =
                    connections.hours(layout.times[other].arrival, layout.times[board].departure);
                tree.arrivals[other].0[lane] + (hours - connections.least_hours) as u32 * tree.hour
            };
            let others = &network.at_port[usize::from(layout.calls[board].port)];
            let best =
                lanes(|lane| others.iter().map(|call| connection(call, lane)).fold(FAR, u32::min));
            let (quay, _) = tree.waits[network.transfers[board].0 as usize];
            assert_eq!(tree.arrivals[quay as usize].0, best);
        }
    }
}
