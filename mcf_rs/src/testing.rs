//! A small instance, and networks on it, for the tests.

use fastrand::Rng;

use crate::cargo::Loop;
use crate::problem::{
    Demand, Parameters, Port, PortId, Problem, Route, Rules, Service, Timetable, VesselClass, Via,
};

pub const PORTS: usize = 20;

/// Ports on a line. A canal shortens the way between its two halves.
pub fn problem(rules: Rules, rng: &mut Rng) -> Problem {
    let port = |index: usize| Port {
        code: format!("P{index}"),
        draft_m: if index.is_multiple_of(4) { 9.0 } else { 14.0 },
        lift_usd_per_ffe: 100.0,
        transshipment_usd_per_ffe: 40.0 * (index % 3) as f64,
        call_usd: 4000.0,
        call_usd_per_ffe: 5.0,
        stay_hours: None,
        carbon_usd_per_tonne: 0.0,
        berth_windows: Vec::new(),
        required_calls: 0,
        moves_per_hour: None,
        pilot_hours: 0.0,
        cabotage: String::new(),
        delay_chance: None,
        delay_hours: None,
    };
    let class = |size: f64| VesselClass {
        name: format!("Size{size}"),
        vessels: 9,
        owned_vessels: 0,
        docked_vessels: 0,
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
        reefer_plugs_ffe: None,
        cabotage: Vec::new(),
        light_draft_m: None,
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
            transit_hours: f64::from(24 * rng.u32(6..20)),
            rejection_usd_per_ffe: 1000.0,
            max_transshipments: None,
            reefer: false,
        }
    };
    Problem {
        ports: (0..PORTS).map(port).collect(),
        classes: vec![class(1.0), class(2.0)],
        routes: (0..4 * PORTS * PORTS).map(route).collect(),
        demands: (0..80).map(demand).collect(),
        partners: Vec::new(),
        rules,
        parameters: Parameters {
            bunker_usd_per_tonne: 600.0,
            rejection_usd_per_ffe: 1000.0,
            call_hours: 24.0,
            connection_hours: 48.0,
            max_calls: None,
            most_built_calls: None,
            buffer_share: 0.0,
            co2_tonnes_per_tonne: 3.114,
            imbalance_usd_per_ffe: None,
            empty_lift_share: 0.5,
            delay_chance: 0.0,
            delay_hours: 18.0,
            late_usd_per_ffe_day: 100.0,
            min_on_time: None,
        },
    }
}

/// The same with every optional rule that bears on the flows, but for partners.
pub fn ruled_problem(rules: Rules, rng: &mut Rng) -> Problem {
    let mut problem = problem(rules, rng);
    for (index, port) in problem.ports.iter_mut().enumerate() {
        port.moves_per_hour = (index % 3 > 0).then(|| f64::from(rng.u32(5..30)));
        port.cabotage = ["North", "", "South", ""][index / 5].into();
    }
    for class in &mut problem.classes {
        (class.reefer_plugs_ffe, class.light_draft_m) = (Some(0.1 * class.capacity_ffe), Some(7.0));
    }
    for demand in &mut problem.demands {
        demand.reefer = rng.u8(..4) == 0;
        demand.max_transshipments = Some(rng.u16(..5)).filter(|&most| most < 3);
    }
    problem.parameters.imbalance_usd_per_ffe = Some(900.0);
    problem
}

pub fn loops(problem: &Problem, rng: &mut Rng) -> Vec<Loop> {
    services(problem, rng).iter().map(|service| Loop::own(problem, service)).collect()
}

/// Some services with timetables, whatever the fleet and the speeds.
pub fn services(problem: &Problem, rng: &mut Rng) -> Vec<Service> {
    let service = |_| {
        let mut calls: Vec<_> = problem.port_ids().collect();
        rng.shuffle(&mut calls);
        calls.truncate(rng.usize(2..=PORTS));
        if calls.len() > 4 {
            calls[3] = calls[0];
        }
        let mut hours: Vec<_> = calls.iter().map(|_| f64::from(rng.u32(5..60))).collect();
        let total = hours.iter().sum::<f64>() + 24.0 * calls.len() as f64;
        let vessels = (total / 168.0).ceil();
        hours[0] += 168.0 * vessels - total;
        let timetable = Timetable { hours, start_hour: Some(rng.u32(..168).into()) };
        Service {
            class: rng.usize(..2),
            via: vec![Via::Open; calls.len()],
            calls,
            vessels: vessels as u32,
            timetable,
            stays: Vec::new(),
        }
    };
    (0..6).map(service).collect()
}
