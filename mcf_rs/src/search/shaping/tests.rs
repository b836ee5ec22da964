//! The model of one service's cargo, against figures worked out by hand and against the flow.

use fastrand::Rng;

use super::guess::Guess;
use super::market::{Market, Times};
use super::{Seed, Shape, Shaper};
use crate::flow::priced::{Prospect, Source};
use crate::problem::{Demand, PortId, Problem, Rules, SERVICE_CALLS, Service, Via};
use crate::search::context::Context;
use crate::search::state::{ScratchSpace, State};
use crate::search::tests::context;
use crate::testing::{PORTS, problem};

fn ports(numbers: &[u16]) -> Vec<PortId> {
    numbers.iter().copied().map(PortId).collect()
}

fn seed(slot: usize, calls: &[u16], hubs: &[u16]) -> Seed {
    let (calls, hubs) = (ports(calls), ports(hubs));
    Seed { shape: Shape::Open, slot, class: 0, calls, hubs, keeps_cargo: true }
}

/// One that takes every prospect at its full worth.
fn plain_guess(context: &Context) -> Guess {
    let guess = Guess::draw(context, &seed(0, &[0, 1], &[]), &mut Rng::with_seed(1));
    let mut guess = Guess { weights: [1.0; 4], play: 0.0, ..guess };
    (guess.terms.connection_hours, guess.terms.full_leg_usd) = (48.0, 0.0);
    guess
}

/// What a rotation earns, if each leg takes 100 hours and a call none. Cargo is (from, to, FFE, USD
/// for each, hours).
fn earned_usd(calls: &[u16], capacity_ffe: f32, cargo: &[(usize, usize, f32, f32, f32)]) -> f32 {
    let prospect = |&(from, to, ffe, usd_per_ffe, hours)| Prospect {
        ports: [from, to],
        source: Source::Direct,
        ffe,
        usd_per_ffe,
        hours,
        connections: [None; 2],
    };
    let (context, _) = context(problem(Rules::Timed, &mut Rng::with_seed(1)), Vec::new(), None);
    let mut market = Market::default();
    market.fill(PORTS, &cargo.iter().map(prospect).collect::<Vec<_>>(), &plain_guess(&context));
    let times = Times {
        departures: std::array::from_fn::<_, SERVICE_CALLS, _>(|call| 100.0 * call as f32),
        arrivals: std::array::from_fn(|call| 100.0 * call as f32),
    };
    market.offered_usd(&ports(calls), &times) - market.left_usd(capacity_ffe)
}

#[test]
fn cargo_earns_only_if_it_is_on_time() {
    let cargo = [(0, 1, 10.0, 100.0, 150.0), (2, 1, 1.0, 7.0, 250.0), (1, 0, 5.0, 900.0, 150.0)];
    assert_eq!(earned_usd(&[0, 1, 2], 99.0, &cargo), 1007.0);
    assert_eq!(earned_usd(&[0, 2, 1], 99.0, &cargo), 4507.0);
}

#[test]
fn the_best_cargo_gets_the_room() {
    let cargo = [(0, 2, 80.0, 100.0, 999.0), (1, 2, 70.0, 900.0, 999.0), (2, 0, 90.0, 50.0, 999.0)];
    assert_eq!(earned_usd(&[0, 1, 2], 100.0, &cargo), 70.0 * 900.0 + 30.0 * 100.0 + 90.0 * 50.0);
}

#[test]
fn a_second_call_adds_room_but_no_cargo() {
    let cargo = [(0, 1, 150.0, 10.0, 999.0)];
    assert_eq!(earned_usd(&[0, 1, 2, 1], 100.0, &cargo), 1000.0);
    assert_eq!(earned_usd(&[0, 1, 0, 2], 100.0, &cargo), 1000.0);
    assert_eq!(earned_usd(&[0, 1, 0, 1], 100.0, &cargo), 1500.0);
}

/// A shuttle between ports 2 and 6, whose legs take 60 hours, and the given lanes of 10 FFE.
fn shuttle_with(lanes: &[(u16, u16, f64)]) -> (Context, State) {
    let given = problem(Rules::Timed, &mut Rng::with_seed(1));
    let demand = |&(from, to, transit_hours)| Demand {
        origin: PortId(from),
        destination: PortId(to),
        ffe: 10.0,
        revenue_usd_per_ffe: 9000.0,
        transit_hours,
        ..given.demands[0]
    };
    let problem = Problem { demands: lanes.iter().map(demand).collect(), ..given.clone() };
    let (calls, via) = (ports(&[2, 6]), vec![Via::Open; 2]);
    let shuttle = Service { calls, via, vessels: 1, ..Service::default() };
    let (context, start) = context(problem, vec![shuttle], None);
    let state = State::new(&context, &start, &mut ScratchSpace::default());
    (context, state)
}

#[test]
fn rejected_cargo_is_offered_to_a_hub_with_the_hours_that_are_left() {
    let (context, state) = shuttle_with(&[(1, 6, 300.0), (6, 3, 200.0), (0, 6, 110.0)]);
    let mut shaper = Shaper::default();
    shaper.survey(&context, &state, &seed(1, &[1, 2], &[2]), &plain_guess(&context));
    let relayed = shaper.prospects.found.iter().filter(|each| each.source == Source::Relayed);
    let mut relayed: Vec<_> = relayed.map(|p| (p.ports, p.hours, p.usd_per_ffe.round())).collect();
    relayed.sort_by_key(|each| each.0);
    // The shuttle and its connection take 108 hours. An FFE's margin is 9,800, and it pays 80 at the hub.
    let mut met: Vec<_> = shaper.prospects.found.iter().map(|each| each.connections).collect();
    met.retain(|hours| *hours != [None; 2]);
    met.sort_unstable();
    assert_eq!(met, [[None, Some(24)], [Some(0), None]]);
    assert_eq!(relayed, [([1, 2], 192.0, 9720.0), ([2, 3], 92.0, 9720.0)]);
}

#[test]
fn a_feeder_is_shaped_for_the_ports_whose_cargo_pays() {
    let (context, state) = shuttle_with(&[(1, 6, 400.0), (6, 3, 400.0), (0, 6, 400.0)]);
    let (mut shaper, mut rng) = (Shaper::default(), Rng::with_seed(1));
    let shaped =
        (0..20).filter_map(|_| shaper.shape(&context, &state, seed(1, &[1, 2], &[2]), 9, &mut rng));
    let mut calls =
        shaped.max_by(|a, b| a.promise_usd.total_cmp(&b.promise_usd)).unwrap().edit.calls;
    calls.sort_unstable();
    assert_eq!(calls, ports(&[0, 1, 2, 3]));
}
