//! A network with its cargo, as the graph network sees it.
//!
//! The nodes are the ports, then the classes, then the calls of our services. A call hears from the
//! call before it, along their leg, and from its port. A port hears from its calls and along its
//! main lanes, and a class from its calls. Each kind of node and edge has columns of its own, the
//! first of which is 1.

use super::features::squash;
use super::observation::Observation;
use crate::problem::{PortId, legs};
use crate::search::context::Context;
use crate::search::state::{ScratchSpace, State};

/// The first column of each kind of node.
const PORT: usize = 0;
const CLASS: usize = 9;
const CALL: usize = 14;
pub const NODE_FEATURES: usize = 21;
/// The same for edges.
const LEG: usize = 0;
const LANE_OUT: usize = 5;
const LANE_IN: usize = 9;
const FROM_PORT: usize = 13;
const FROM_CALL: usize = 14;
pub const EDGE_FEATURES: usize = 15;

/// A port hears along so many of its lanes each way: those that a direct ride would gain most on.
const LANES: usize = 3;
const UNIT_NM: f32 = 200.0;

#[derive(Default)]
pub struct Graph {
    pub nodes: Vec<[f32; NODE_FEATURES]>,
    pub edges: Vec<[f32; EDGE_FEATURES]>,
    /// Per edge: its source and its target.
    pub links: Vec<[i64; 2]>,
}

impl Graph {
    pub fn new(context: &Context, state: &State) -> Self {
        let mut seen = Observation::new(context);
        seen.begin(context, state, &mut ScratchSpace::default());
        let capacities = seen.classes.iter().map(|class| class.capacity_ffe);
        let vessel_ffe = (capacities.sum::<f32>() / seen.classes.len() as f32).max(1.0);
        let units = Units { vessel_usd: context.vessel_usd as f32, vessel_ffe };
        let mut graph = Graph::default();
        context.problem.port_ids().for_each(|port| graph.add_port(context, &seen, units, port));
        for (class, spare) in seen.classes.iter().zip(&seen.spare_vessels) {
            let (size, cost) = (units.ffe(class.capacity_ffe), units.usd(class.week_usd));
            let speed = class.design_knots / 20.0;
            graph.nodes.push(columns(CLASS, &[size, cost, speed, squash(4.0 * spare)]));
        }
        (0..context.slots).for_each(|slot| graph.add_calls(context, state, &seen, units, slot));
        graph
    }

    fn add_port(&mut self, context: &Context, seen: &Observation, units: Units, port: PortId) {
        let problem = &context.problem;
        let mut demand_ffe = [0.0; 2];
        for (way, first) in [LANE_OUT, LANE_IN].into_iter().enumerate() {
            let mut lanes: Vec<_> = (problem.port_ids())
                .map(|other| (other, if way == 0 { [port, other] } else { [other, port] }))
                .map(|(other, [from, to])| (other, seen.usage.lane(from, to)))
                .filter(|(_, lane)| lane.ffe > 0.0)
                .collect();
            demand_ffe[way] = lanes.iter().map(|(_, lane)| lane.ffe).sum();
            lanes.sort_by(|(_, a), (_, b)| (b.ffe * b.gain_usd).total_cmp(&(a.ffe * a.gain_usd)));
            for (other, lane) in lanes.into_iter().take(LANES) {
                let nm = (0..seen.classes.len())
                    .map(|class| context.distances.nm(class, port, other))
                    .fold(1e5, f32::min);
                let figures = [
                    units.ffe(lane.ffe),
                    units.usd(lane.ffe * lane.gain_usd),
                    squash(nm / UNIT_NM),
                ];
                self.link([other.index(), port.index()], first, &figures);
            }
        }
        let cargo = seen.usage.ports[port.index()];
        let [no_path, too_slow, no_room] = cargo.rejected_usd.map(|usd| units.usd(usd));
        let [outbound, inbound] = demand_ffe.map(|ffe| units.ffe(ffe));
        let relay =
            units.usd(problem.port(port).transshipment_usd_per_ffe as f32 * units.vessel_ffe);
        let (paid, calls) =
            (units.usd(cargo.paid_usd), squash(4.0 * seen.port_calls[port.index()]));
        let figures = [no_path, too_slow, no_room, paid, outbound, inbound, relay, calls];
        self.nodes.push(columns(PORT, &figures));
    }

    fn add_calls(
        &mut self,
        context: &Context,
        state: &State,
        seen: &Observation,
        units: Units,
        slot: usize,
    ) {
        let (service, used) = (&state.plan.services[slot], &seen.usage.services[slot]);
        let (first, own) = (self.nodes.len(), &seen.services[slot]);
        for (position, ((from, to), call)) in legs(&service.calls).zip(&used.calls).enumerate() {
            let (node, next) = (first + position, first + (position + 1) % service.calls.len());
            let figures = [
                units.usd(call.local_usd),
                units.usd(call.transshipped_usd),
                units.ffe(call.handled_ffe),
                0.5 * units.usd(used.worth_usd - own.cost_usd),
                0.5 * units.usd(used.missed_usd),
                f32::from(own.is_kept),
            ];
            self.nodes.push(columns(CALL, &figures));
            let figures = [
                (call.load_ffe / call.capacity_ffe.max(1.0)).clamp(0.0, 2.0),
                units.usd(call.income_usd),
                units.usd(call.tight_usd[0] + call.tight_usd[1]),
                squash(context.distances.nm(service.class, from, to).min(1e5) / UNIT_NM),
            ];
            self.link([node, next], LEG, &figures);
            self.link([from.index(), node], FROM_PORT, &[]);
            self.link([node, from.index()], FROM_CALL, &[]);
            self.link([node, context.problem.ports.len() + service.class], FROM_CALL, &[]);
        }
    }

    fn link(&mut self, ends: [usize; 2], first: usize, figures: &[f32]) {
        self.links.push(ends.map(|node| node as i64));
        self.edges.push(columns(first, figures));
    }
}

/// The charter and fuel of the average vessel for a week, and its capacity.
#[derive(Clone, Copy)]
struct Units {
    vessel_usd: f32,
    vessel_ffe: f32,
}

impl Units {
    fn usd(self, usd: f32) -> f32 {
        squash(8.0 * usd / self.vessel_usd)
    }

    fn ffe(self, ffe: f32) -> f32 {
        squash(16.0 * ffe / self.vessel_ffe)
    }
}

fn columns<const N: usize>(first: usize, figures: &[f32]) -> [f32; N] {
    let mut row = [0.0; N];
    row[first] = 1.0;
    row[first + 1..][..figures.len()].copy_from_slice(figures);
    row
}
