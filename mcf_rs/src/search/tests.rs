//! The search's running totals, checked against those worked out afresh.

use std::sync::Arc;

use fastrand::Rng;

use super::moves::{Mover, Patch};
use super::setting::Setting;
use super::state::{Bench, Clue, Proposal, State};
use crate::account::Account;
use crate::check::check;
use crate::flow::Calls;
use crate::flow::priced::Survey;
use crate::problem::{Demand, Port, PortId, Problem, Route, Rules, Tariff, VesselClass};

const PORTS: usize = 20;
const TEMPERATURE_USD: f64 = 5000.0;

/// Ports on a line. A canal shortens the way between its two halves.
fn problem(rules: Rules, rng: &mut Rng) -> Problem {
    let port = |index: usize| Port {
        code: format!("P{index}"),
        draft_m: if index.is_multiple_of(4) { 9.0 } else { 14.0 },
        lift_usd_per_ffe: 100.0,
        transshipment_usd_per_ffe: 40.0 * (index % 3) as f64,
        call_usd: 4000.0,
        call_usd_per_ffe: 5.0,
    };
    let class = |size: f64| VesselClass {
        name: format!("Size{size}"),
        vessels: 9,
        capacity_ffe: 400.0 * size,
        daily_rate_usd: 4000.0 * size,
        draft_m: 6.0 + 2.0 * size,
        min_speed_knots: 10.0,
        max_speed_knots: 18.0,
        design_speed_knots: 14.0,
        design_burn_tonnes_per_day: 15.0 * size,
        idle_burn_tonnes_per_day: 2.0,
        panama_fee_usd: None,
        suez_fee_usd: Some(25_000.0 * size),
    };
    let route = |cell: usize| {
        let (via, from, to) = (cell / (PORTS * PORTS), cell / PORTS % PORTS, cell % PORTS);
        let along_nm = 200.0 * from.abs_diff(to) as f64;
        let distance_nm = match (via, (from < PORTS / 2) != (to < PORTS / 2)) {
            (0, false) | (1, true) => along_nm,
            (0, true) => along_nm + 900.0,
            _ => f64::INFINITY,
        };
        Route { distance_nm, draft_m: f64::INFINITY }
    };
    let demand = |_| {
        let origin = rng.usize(..PORTS);
        Demand {
            origin: PortId(origin as u16),
            destination: PortId(((origin + rng.usize(1..PORTS)) % PORTS) as u16),
            ffe: f64::from(rng.u32(1..200)),
            revenue_usd_per_ffe: f64::from(rng.u32(500..2000)),
        }
    };
    Problem {
        ports: (0..PORTS).map(port).collect(),
        classes: vec![class(1.0), class(2.0)],
        routes: (0..4 * PORTS * PORTS).map(route).collect(),
        demands: (0..80).map(demand).collect(),
        rules,
        tariff: Tariff {
            bunker_usd_per_tonne: 600.0,
            rejection_usd_per_ffe: 1000.0,
            call_hours: 24.0,
        },
    }
}

/// Offer `visit` a run of proposals, each drawn from the state that it left.
fn wander(rules: Rules, mut visit: impl FnMut(&Setting, &mut State, &mut Bench, &Proposal)) {
    let mut rng = Rng::with_seed(1);
    let setting = Setting::new(Arc::new(problem(rules, &mut rng)), &[], None);
    let (mut bench, mut survey) = (Bench::default(), Survey::default());
    let mut state = State::new(&setting, &[], &mut bench);
    for _ in 0..1500 {
        survey.update(&state.loading, &setting.market);
        let patch = Patch::new(&state.plan, &vec![true; setting.slots]);
        let mut mover = Mover::new(&setting, &state.plan, &survey, &patch, &mut rng);
        if let Some((_, edits)) = mover.draw() {
            visit(&setting, &mut state, &mut bench, &Proposal { edits, allowance_usd: 2e4 });
        }
    }
}

#[test]
fn every_accepted_network_is_feasible_and_costs_what_the_plan_says() {
    for rules in [Rules::Standard, Rules::Relaxed] {
        let mut accepted = 0;
        wander(rules, |setting, state, bench, proposal| {
            if state.attempt(setting, bench, proposal, TEMPERATURE_USD, |_| true).is_none() {
                return;
            }
            accepted += 1;
            let problem = &*setting.problem;
            let drafts: Vec<_> = state.plan.network().iter().map(|s| s.to_draft(problem)).collect();
            let services = check(problem, &drafts).expect("the network is feasible");
            let calls = Calls::new(problem, &services);
            let empty = Account::new(problem, services, &calls, Vec::new()).costs;
            let cost_usd = -empty.profit_usd() - empty.penalty_usd;
            assert!((state.plan.cost_usd() - cost_usd).abs() < 0.01);
        });
        assert!(accepted > 50, "only {accepted} moves were accepted");
    }
}

#[test]
fn a_refused_proposal_leaves_no_trace() {
    let mut undone = 0;
    wander(Rules::Standard, |setting, state, bench, proposal| {
        let (mut before, mut routed) = (state.clone(), false);
        let watch = |clue| {
            routed |= matches!(clue, Clue::Cargo { .. });
            true
        };
        if state.attempt(setting, bench, proposal, TEMPERATURE_USD, watch).is_none() && routed {
            undone += 1;
            let mut after = state.clone();
            for state in [&mut before, &mut after] {
                state.polish(setting, bench, 2, TEMPERATURE_USD);
            }
            assert_eq!(before.profit_usd(setting), after.profit_usd(setting));
        }
    });
    assert!(undone > 50, "only {undone} trials were undone");
}

#[test]
fn the_estimate_stays_close_to_a_flow_found_from_nothing() {
    let mut errors = Vec::new();
    wander(Rules::Standard, |setting, state, bench, proposal| {
        if state.attempt(setting, bench, proposal, TEMPERATURE_USD, |_| true).is_some() {
            let fresh_usd = State::new(setting, &state.plan.network(), bench).profit_usd(setting);
            let cargo_usd = fresh_usd + setting.penalty_usd + state.plan.cost_usd();
            errors.push((state.profit_usd(setting) - fresh_usd).abs() / cargo_usd);
        }
    });
    errors.sort_by(f64::total_cmp);
    let (median, high) = (errors[errors.len() / 2], errors[errors.len() * 9 / 10]);
    assert!(median < 0.005 && high < 0.02, "half are within {median}, nine in ten within {high}");
}
