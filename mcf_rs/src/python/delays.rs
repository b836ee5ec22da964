//! Handing Python how a network and its cargo fare under delays.

use std::collections::BTreeMap;

use pyo3::prelude::*;

use crate::cargo::{Flow, Model};
use crate::delays::{Overrun, Reliability};
use crate::problem::{Network, Problem};

#[derive(IntoPyObject)]
pub struct Delays {
    recovery_fuel_usd: f64,
    lateness_usd: f64,
    /// None if there is no call of ours, or no cargo.
    arrivals_on_time: Option<f64>,
    cargo_on_time: Option<f64>,
    /// Per call of ours: its share on time, its mean lateness, and its leg's buffer and fuel.
    calls: Vec<(f64, f64, f64, f64)>,
    /// Per path: its two shares on time, its mean lateness, and the cost of that.
    paths: Vec<(f64, f64, f64, f64)>,
    /// Each one's two calls, FFE, spare hours and chance of being missed.
    connections: Vec<(usize, usize, f64, f64, f64)>,
}

impl Delays {
    /// What is left of a planned profit.
    pub fn left_usd(&self, profit_usd: f64) -> f64 {
        profit_usd - self.recovery_fuel_usd - self.lateness_usd
    }

    /// At the instance's own delays, or with the same `everywhere`.
    pub fn new(
        (problem, network): (&Problem, &Network),
        (model, flow): &(Model, Flow),
        everywhere: Option<Overrun>,
    ) -> Self {
        let overrun = |port| everywhere.unwrap_or_else(|| problem.overrun(port));
        let mut found = Reliability::new(problem, network, model, overrun);
        let calls = found.own_calls().map(|call| {
            let late_hours = call.arrival.mean_hours();
            (call.on_time(), late_hours, call.buffer_hours, call.recovery_fuel_usd)
        });
        let calls: Vec<_> = calls.collect();
        let (mut paths, mut connecting) = (Vec::new(), BTreeMap::new());
        let (mut carried_ffe, mut on_time_ffe) = (0.0, 0.0);
        for path in &flow.paths {
            let each = found.delivery(&path.rides, problem.demands[path.demand].transit_hours);
            let late_usd = path.ffe * problem.late_usd(each.late_hours);
            paths.push((each.on_time, each.as_planned, each.late_hours, late_usd));
            carried_ffe += path.ffe;
            on_time_ffe += path.ffe * each.on_time;
            for pair in path.rides.windows(2) {
                *connecting.entry((pair[0].alight, pair[1].board)).or_insert(0.0) += path.ffe;
            }
        }
        let connections = connecting.into_iter().map(|((alight, board), ffe)| {
            (alight, board, ffe, found.spare_hours(alight, board), found.missed(alight, board))
        });
        let share = |part: f64, whole: f64| (whole > 0.0).then(|| part / whole);
        Delays {
            recovery_fuel_usd: calls.iter().fold(0.0, |usd, call| usd + call.3),
            lateness_usd: paths.iter().fold(0.0, |usd, path| usd + path.3),
            arrivals_on_time: share(calls.iter().map(|call| call.0).sum(), calls.len() as f64),
            cargo_on_time: share(on_time_ffe, carried_ffe),
            connections: connections.collect(),
            calls,
            paths,
        }
    }
}
