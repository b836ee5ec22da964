//! The search's running totals, checked against those worked out afresh.

use std::sync::Arc;

use fastrand::Rng;

use super::context::Context;
use super::edit::Edit;
use super::large_steps::kicks::graft;
use super::moves::{Mover, Subproblem};
use super::reference::Reference;
use super::state::{Evidence, Proposal, ScratchSpace, State};
use super::{Budget, Request, Scope, Settings};
use crate::account::Account;
use crate::cargo::{Flow, Model};
use crate::flow::priced::Opportunities;
use crate::problem::{
    Demand, Network, Partner, PortId, Problem, Rules, Service, call_edits, check, check_network,
};
use crate::testing::{problem, ruled_problem};

const TEMPERATURE_USD: f64 = 5000.0;

/// Offer `visit` a run of proposals, each drawn from the state that it left.
fn wander(rules: Rules, visit: impl FnMut(&Context, &mut State, &mut ScratchSpace, &Proposal)) {
    wander_from(rules, None, visit);
}

pub fn context(
    problem: Problem,
    services: Vec<Service>,
    reference: Option<Reference>,
) -> (Context, Network) {
    let request = Request {
        start: Network { services, partners: Vec::new() },
        pool: Vec::new(),
        reference,
        open_partners: (0..problem.partners.len()).collect(),
        scope: Scope::Afresh,
        budget: Budget::Moves(0),
        seed: 0,
        threads: 1,
        settings: Settings::default(),
    };
    (Context::new(Arc::new(problem), &request), request.start)
}

fn wander_from(
    rules: Rules,
    reference: Option<Reference>,
    mut visit: impl FnMut(&Context, &mut State, &mut ScratchSpace, &Proposal),
) {
    let mut rng = Rng::with_seed(1);
    let services = reference.as_ref().map_or(Vec::new(), |reference| reference.services.clone());
    let (context, start) = context(problem(rules, &mut rng), services, reference);
    let (mut scratch, mut opportunities) = (ScratchSpace::default(), Opportunities::default());
    let mut state = State::new(&context, &start, &mut scratch);
    for _ in 0..1500 {
        opportunities.update(&state.flow, &context.commodities);
        let subproblem = Subproblem::new(&state.plan, &vec![true; context.slots]);
        let mut mover = Mover::new(&context, &state, &opportunities, &subproblem, &mut rng);
        if let Some((_, edits)) = mover.draw(&context.move_weights) {
            visit(&context, &mut state, &mut scratch, &Proposal::of(edits, 2e4));
        }
    }
}

#[test]
fn every_accepted_network_is_feasible_and_costs_what_the_plan_says() {
    for rules in [Rules::Standard, Rules::Relaxed] {
        let mut accepted = 0;
        wander(rules, |context, state, scratch, proposal| {
            if state.attempt(context, scratch, proposal, TEMPERATURE_USD, |_| true).is_none() {
                return;
            }
            accepted += 1;
            let problem = &*context.problem;
            let plans: Vec<_> = state.plan.network().iter().map(|s| s.to_plan(problem)).collect();
            let services = check(problem, &plans).expect("the network is feasible");
            let network = Network { services, partners: Vec::new() };
            let model = Model::of(problem, &network);
            let empty = Account::new(problem, network, &model, Flow::default()).costs;
            let cost_usd = -empty.profit_usd() - empty.penalty_usd;
            assert!((state.plan.cost_usd() - cost_usd).abs() < 0.01);
        });
        assert!(accepted > 50, "only {accepted} moves were accepted");
    }
}

#[test]
fn the_plan_costs_pilotage_stays_and_partners_as_the_account_does() {
    let mut rng = Rng::with_seed(1);
    let mut problem = ruled_problem(Rules::Standard, &mut rng);
    problem.ports.iter_mut().for_each(|port| port.pilot_hours = rng.u8(..4).into());
    problem.partners.extend([1, 11].map(|first| Partner {
        name: format!("From {first}"),
        calls: [0, 2, 4].map(|by| PortId(first + by)).into(),
        hours: vec![56.0, 56.0, 152.0],
        stays: vec![24.0; 3],
        start_hour: 0.0,
        slots_ffe: 200.0,
        weekly_usd: 30_000.0,
        slot_usd_per_ffe: 50.0,
        fault: None,
    }));
    let (context, start) = context(problem, Vec::new(), None);
    let (mut scratch, mut opportunities) = (ScratchSpace::default(), Opportunities::default());
    let (problem, mut state) = (&*context.problem, State::new(&context, &start, &mut scratch));
    let (mut switched, mut stayed) = (0, 0);
    for _ in 0..1000 {
        opportunities.update(&state.flow, &context.commodities);
        let subproblem = Subproblem::new(&state.plan, &vec![true; context.slots]);
        let is_optional = rng.u8(..3) == 0;
        let mut mover = Mover::new(&context, &state, &opportunities, &subproblem, &mut rng);
        let drawn = match is_optional {
            true => mover.draw_optional(),
            false => mover.draw(&context.move_weights).map(|(kind, e)| (kind, e, Vec::new())),
        };
        let Some((_, edits, switches)) = drawn else { continue };
        let allowance_usd = if switches.is_empty() { 5e4 } else { 1e6 };
        let proposal = Proposal { edits, switches, allowance_usd };
        if state.attempt(&context, &mut scratch, &proposal, TEMPERATURE_USD, |_| true).is_some() {
            switched += proposal.switches.len();
            stayed += usize::from(is_optional && proposal.switches.is_empty());
            let (services, partners) = (state.plan.network(), state.plan.partners.clone());
            let plan = Network { services, partners }.to_plan(problem);
            let network = check_network(problem, &plan).expect("the network is feasible");
            let model = Model::of(problem, &network);
            let empty = Account::new(problem, network, &model, Flow::default()).costs;
            assert!((state.plan.cost_usd() + empty.profit_usd() + empty.penalty_usd).abs() < 0.01);
        }
    }
    assert!(switched > 20 && stayed > 20, "{switched} switches, and {stayed} moves of stays");
}

#[test]
fn a_refused_proposal_leaves_no_trace() {
    let mut undone = 0;
    wander(Rules::Standard, |context, state, scratch, proposal| {
        let (mut before, mut routed) = (state.clone(), false);
        let watch = |evidence| {
            routed |= matches!(evidence, Evidence::Cargo { .. });
            true
        };
        if state.attempt(context, scratch, proposal, TEMPERATURE_USD, watch).is_none() && routed {
            undone += 1;
            let mut after = state.clone();
            for state in [&mut before, &mut after] {
                state.polish(context, scratch, 2, TEMPERATURE_USD);
            }
            assert_eq!(before.profit_usd(context), after.profit_usd(context));
        }
    });
    assert!(undone > 50, "only {undone} transactions were undone");
}

#[test]
fn the_estimate_stays_close_to_a_flow_found_from_nothing() {
    let mut errors = Vec::new();
    wander(Rules::Standard, |context, state, scratch, proposal| {
        if state.attempt(context, scratch, proposal, TEMPERATURE_USD, |_| true).is_some() {
            let network = Network { services: state.plan.network(), partners: Vec::new() };
            let fresh_usd = State::new(context, &network, scratch).profit_usd(context);
            let cargo_usd = fresh_usd + context.penalty_usd + state.plan.cost_usd();
            errors.push((state.profit_usd(context) - fresh_usd).abs() / cargo_usd);
        }
    });
    errors.sort_by(f64::total_cmp);
    let (median, high) = (errors[errors.len() / 2], errors[errors.len() * 9 / 10]);
    assert!(median < 0.005 && high < 0.02, "half are within {median}, nine in ten within {high}");
}

#[test]
fn empty_legs_earn_nothing_whatever_prices_they_inherit() {
    let problem = problem(Rules::Standard, &mut Rng::with_seed(1));
    let demands =
        vec![Demand { origin: PortId(1), destination: PortId(2), ffe: 9e3, ..problem.demands[0] }];
    let (context, start) = context(Problem { demands, ..problem }, Vec::new(), None);
    let (mut scratch, most_usd) =
        (ScratchSpace::default(), 400.0 * context.problem.margin_usd(&context.problem.demands[0]));
    let mut state = State::new(&context, &start, &mut scratch);
    // The first rotation is full, at a high price. In the second, no leg of port 1 carries anything.
    for (calls, cargo_usd) in [(&[1, 2][..], most_usd), (&[1, 3, 1, 5, 1, 6], 0.0)] {
        let edit = Edit::new(0, 0, calls.iter().copied().map(PortId).collect());
        state
            .attempt(&context, &mut scratch, &Proposal::of(vec![edit], 1e9), 0.0, |_| true)
            .unwrap();
        state.polish(&context, &mut scratch, if cargo_usd > 0.0 { 100 } else { 0 }, 0.0);
        let estimate_usd = state.profit_usd(&context) + context.penalty_usd + state.plan.cost_usd();
        assert!((estimate_usd - cargo_usd).abs() < 0.01 * most_usd, "{estimate_usd} for {calls:?}");
    }
}

#[test]
fn a_graft_brings_a_donors_service_and_makes_room_for_its_vessels() {
    let mut networks = Vec::new();
    wander(Rules::Standard, |context, state, scratch, proposal| {
        if state.attempt(context, scratch, proposal, TEMPERATURE_USD, |_| true).is_some() {
            networks.push(state.plan.network());
        }
    });
    let (mut rng, mut fitted) = (Rng::with_seed(1), 0);
    let (donor, own) = (&networks[networks.len() / 3], networks[networks.len() - 1].clone());
    let (context, start) = context(problem(Rules::Standard, &mut rng), own, None);
    let plan = State::new(&context, &start, &mut ScratchSpace::default()).plan;
    for _ in 0..50 {
        let edits = graft(&context, &plan, donor, &mut rng).expect("the two networks differ");
        let new: Vec<_> = edits.iter().filter(|edit| !edit.calls.is_empty()).collect();
        assert!(!new.is_empty());
        assert!(new.iter().all(|edit| donor.iter().any(|service| edit.describes(service))));
        fitted += usize::from(plan.cost_delta(&context, &edits).is_some());
    }
    assert!(fitted > 40, "only {fitted} grafts fitted the fleet");
    assert!(graft(&context, &plan, &plan.network(), &mut rng).is_none());
}

#[test]
fn the_running_count_of_edits_is_exact_and_the_limits_hold() {
    let mut services = Vec::new();
    wander(Rules::Standard, |context, state, scratch, proposal| {
        state.attempt(context, scratch, proposal, TEMPERATURE_USD, |_| true);
        services = state.plan.network();
    });
    let rotations = |services: &[Service]| services.iter().map(|s| s.calls.clone()).collect();
    let old: Vec<_> = rotations(&services);
    let direct: Vec<_> = old.iter().map(|calls| [calls[0], calls[1]]).collect();
    for most in [2, 12] {
        let reference = Reference {
            services: services.clone(),
            partners: Vec::new(),
            locked: Vec::new(),
            most_changes: usize::MAX,
            change_usd: 0.0,
            most_edits: Some(most),
            edit_usd: 0.0,
            direct: direct.clone(),
        };
        let mut greatest = 0;
        wander_from(Rules::Standard, Some(reference), |context, state, scratch, proposal| {
            let reckless = Proposal::of(proposal.edits.clone(), 1e9);
            state.attempt(context, scratch, &reckless, TEMPERATURE_USD, |_| true);
            let new: Vec<_> = rotations(&state.plan.network());
            assert_eq!(state.call_edits.total, call_edits::count(&old, &new));
            for lane in &direct {
                assert!(new.iter().any(|calls| lane.iter().all(|port| calls.contains(port))));
            }
            greatest = greatest.max(state.call_edits.total);
        });
        assert_eq!(greatest, most);
    }
}
