//! Describing a state to the encoder.

use super::precomputed::NEIGHBOURS;
use super::state::State;
use super::{flag, squash};

pub const PORT_FEATURES: usize = 18;
pub const EDGE_FEATURES: usize = 7;
pub const CLASS_FEATURES: usize = 11;
pub const NETWORK_FEATURES: usize = 10;

const UNIT_NM: f32 = 500.0;
const UNIT_HANDLING_USD: f64 = 200.0;

/// Rows for some states, one state after another.
#[derive(Default)]
pub struct Observations {
    pub ports: Vec<[f32; PORT_FEATURES]>,
    /// Per port.
    pub neighbours: Vec<[i64; NEIGHBOURS]>,
    /// Per port and neighbour.
    pub edges: Vec<[f32; EDGE_FEATURES]>,
    /// The first feature is the gain of the class's best shuttle.
    pub classes: Vec<[f32; CLASS_FEATURES]>,
    pub network: Vec<[f32; NETWORK_FEATURES]>,
    /// Per class, and one more for stopping.
    pub class_mask: Vec<bool>,
}

impl Observations {
    pub fn add(&mut self, state: &State) {
        let (precomputed, problem) = (&*state.precomputed, &*state.precomputed.problem);
        let usd = |value: f32| squash(value / precomputed.vessel_usd as f32);
        let ffe = |value: f32| squash(value / precomputed.vessel_ffe);
        let size = |value: f64| squash(value as f32);
        let classes = problem.classes.len();

        for (id, (totals, neighbours)) in
            problem.port_ids().zip(state.port_totals.iter().zip(&precomputed.neighbours))
        {
            let (port, index) = (problem.port(id), id.index());
            let calls_usd = || problem.classes.iter().map(|class| problem.call_usd(class, id));
            let shuttles = || (0..classes).filter_map(|class| state.shuttle_usd(class, index));
            let row = precomputed.pair(index, 0)..precomputed.pair(index + 1, 0);
            let reached =
                || precomputed.distance_nm[row.clone()].iter().filter(|nm| nm.is_finite());
            let inbound = precomputed.demand_ffe[index..].iter().step_by(precomputed.ports);
            self.ports.push([
                ffe(totals.outbound.ffe),
                ffe(totals.inbound.ffe),
                0.5 * usd(totals.outbound.usd),
                0.5 * usd(totals.inbound.usd),
                ffe(totals.outbound.room_ffe),
                ffe(totals.inbound.room_ffe),
                ffe(totals.outbound.capacity_ffe),
                flag(totals.outbound.capacity_ffe > 0.0),
                ffe(totals.linked_ffe[0] + totals.linked_ffe[1]),
                0.5 * usd(4.0 * shuttles().reduce(f32::max).unwrap_or(0.0)),
                shuttles().count() as f32 / classes as f32,
                ffe(precomputed.demand_ffe[row.clone()].iter().sum()),
                ffe(inbound.sum()),
                size(port.lift_usd_per_ffe / UNIT_HANDLING_USD),
                size(port.transshipment_usd_per_ffe / UNIT_HANDLING_USD),
                usd(4.0 * calls_usd().fold(f64::MAX, f64::min) as f32),
                usd(4.0 * calls_usd().fold(f64::MIN, f64::max) as f32),
                0.5 * squash(reached().sum::<f32>() / reached().count().max(1) as f32 / UNIT_NM),
            ]);
            self.neighbours.push(neighbours.map(|other| other as i64));
            self.edges.extend(neighbours.iter().map(|&other| {
                let (out, back) = (state.lane(index, other), state.lane(other, index));
                let distance_nm = precomputed.distance_nm[precomputed.pair(index, other)];
                [
                    flag(distance_nm.is_finite()),
                    if distance_nm.is_finite() { squash(distance_nm / UNIT_NM) } else { 0.0 },
                    usd(out.usd),
                    usd(back.usd),
                    ffe(out.room_ffe),
                    ffe(back.room_ffe),
                    ffe(out.capacity_ffe + back.capacity_ffe),
                ]
            }));
        }

        for (index, class) in problem.classes.iter().enumerate() {
            self.classes.push([
                usd(4.0 * state.class_usd(index).unwrap_or(0.0)),
                flag(state.spare[index] > 0.0),
                0.5 * size(state.spare[index]),
                size(state.spare[index] / f64::from(class.vessels.max(1))),
                0.5 * size(class.vessels.into()),
                squash(state.services[index] as f32),
                (precomputed.capacity_ffe(index) / precomputed.vessel_ffe).max(1e-9).ln(),
                size(7.0 * class.daily_rate_usd / precomputed.vessel_usd),
                size(class.draft_m / 10.0),
                size(class.design_speed_knots / 15.0),
                size(class.max_speed_knots / 15.0),
            ]);
        }
        self.class_mask.extend(state.class_mask());

        let services = state.service_count() as f32;
        let rejected_ffe: f32 = state.port_totals.iter().map(|totals| totals.outbound.ffe).sum();
        let [(fast_sin, fast_cos), (slow_sin, slow_cos)] =
            [1.5, 0.4].map(|rate| (rate * services).sin_cos());
        self.network.push([
            squash(services / 4.0),
            fast_sin,
            fast_cos,
            slow_sin,
            slow_cos,
            0.5 * usd(state.profit_usd as f32),
            0.5 * usd(state.port_totals.iter().map(|totals| totals.outbound.usd).sum()),
            rejected_ffe / precomputed.demand_ffe.iter().sum::<f32>().max(1.0),
            squash(precomputed.ports as f32 / 20.0),
            flag(precomputed.counts_vessels()),
        ]);
    }
}
