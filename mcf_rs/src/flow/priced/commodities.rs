//! The commodities, grouped by origin so that one vector instruction serves many origins.

use std::collections::HashMap;

use super::margins::{LARGEST, Margins, Ordinary};
use super::on_time::{Transit, limit_ticks};
use crate::flow::vector::LANES;
use crate::problem::{PortId, Problem};
use crate::schedule::Connections;

/// A demand that is worth carrying.
#[derive(Clone, Copy, Debug)]
pub struct Commodity {
    /// `destination * LANES + lane of the origin`.
    pub cell: u32,
    pub ffe: f32,
    /// The margin plus the origin's transshipment cost, because every boarding is charged one.
    pub worth_usd: f32,
    /// A position in [`Problem::demands`].
    pub demand: u32,
}

#[derive(Debug)]
pub struct Block {
    pub origins: Vec<PortId>,
    pub commodities: Vec<Commodity>,
    /// Per cell, where transit is limited: the limit, and the same as a label counts it.
    pub allowed_hours: Vec<f64>,
    pub limit_ticks: Vec<u32>,
}

#[derive(Debug)]
pub struct Commodities {
    /// The busiest origins come first.
    pub blocks: Vec<Block>,
    pub transshipment_usd: Vec<f32>,
    /// The margin of the average FFE, which sets the scale of prices.
    pub mean_margin_usd: f32,
    /// No path that costs more than this is looked for.
    pub horizon_usd: f32,
    /// Given where some cargo must be carried.
    pub ordinary: Option<Ordinary>,
    /// Given where transit times are limited.
    pub transit: Option<Transit>,
}

impl Commodities {
    pub fn new(problem: &Problem) -> Self {
        let margins = Margins::new(problem);
        let wanted = || {
            (problem.demands.iter().enumerate())
                .filter(|(_, demand)| demand.ffe > 0.0 && problem.margin_usd(demand) > 0.0)
        };
        let mut outbound_ffe = vec![0.0; problem.ports.len()];
        let (mut margin_usd, mut most_usd) = (0.0, 0.0f32);
        for (_, demand) in wanted() {
            outbound_ffe[demand.origin.index()] += demand.ffe.min(LARGEST);
            margin_usd += demand.ffe.min(LARGEST) * margins.scale_usd(demand);
            most_usd = most_usd.max(margins.usd(demand) as f32);
        }
        let mean_margin_usd = ((margin_usd / outbound_ffe.iter().sum::<f64>()) as f32).max(1.0);
        // One freak rate or cost must not coarsen the fixed-point prices of all other cargo.
        most_usd = 1.01 * most_usd.min(32.0 * mean_margin_usd);
        let transshipment_usd: Vec<f32> = (problem.ports.iter())
            .map(|port| (port.transshipment_usd_per_ffe as f32).min(most_usd))
            .collect();

        // A cell has one limit. So an origin gets a further lane for each further limit on a pair.
        let (mut limits, mut copies) =
            (HashMap::<_, Vec<f64>>::new(), vec![1; problem.ports.len()]);
        let mut copy_of = vec![0; problem.demands.len()];
        let (mut longest_hours, mut limited_ffe, mut ffe_hours) = (0.0f64, 0.0, 0.0);
        for (index, demand) in wanted().filter(|_| problem.rules.limits_transit()) {
            let (known, hours) = (
                limits.entry((demand.origin, demand.destination)).or_default(),
                demand.transit_hours,
            );
            copy_of[index] = known.iter().position(|&other| other == hours).unwrap_or_else(|| {
                known.push(hours);
                known.len() - 1
            });
            copies[demand.origin.index()] = copies[demand.origin.index()].max(known.len());
            longest_hours = longest_hours.max(hours);
            if hours.is_finite() {
                limited_ffe += demand.ffe.min(LARGEST);
                ffe_hours += demand.ffe.min(LARGEST) * hours;
            }
        }
        let mut busiest: Vec<_> =
            problem.port_ids().filter(|port| outbound_ffe[port.index()] > 0.0).collect();
        busiest.sort_by(|a, b| outbound_ffe[b.index()].total_cmp(&outbound_ffe[a.index()]));
        let (mut origins, mut first_lane) = (Vec::new(), vec![0; problem.ports.len()]);
        for origin in busiest {
            first_lane[origin.index()] = origins.len();
            origins.extend(std::iter::repeat_n(origin, copies[origin.index()]));
        }
        let cells = if problem.rules.limits_transit() { problem.ports.len() * LANES } else { 0 };
        let mut blocks: Vec<_> = (origins.chunks(LANES))
            .map(|origins| Block {
                origins: origins.to_vec(),
                commodities: Vec::new(),
                allowed_hours: vec![0.0; cells],
                limit_ticks: vec![0; cells],
            })
            .collect();
        let connections = Connections::new(problem);
        let mut horizon_usd = 1.0f32;
        for (index, demand) in wanted() {
            let origin = demand.origin.index();
            let worth_usd = margins.usd(demand) as f32 + transshipment_usd[origin];
            horizon_usd =
                horizon_usd.max(1.01 * worth_usd.min(most_usd + transshipment_usd[origin]));
            let lane = first_lane[origin] + copy_of[index];
            let (block, cell) =
                (&mut blocks[lane / LANES], demand.destination.index() * LANES + lane % LANES);
            if cells > 0 {
                block.allowed_hours[cell] = problem.allowed_hours(demand);
                block.limit_ticks[cell] = limit_ticks(block.allowed_hours[cell], &connections);
            }
            block.commodities.push(Commodity {
                cell: cell as u32,
                ffe: demand.ffe.min(LARGEST) as f32,
                worth_usd,
                demand: index as u32,
            });
        }
        let transit = problem.rules.limits_transit().then(|| {
            let mean_hours =
                if limited_ffe > 0.0 { ffe_hours / limited_ffe } else { f64::INFINITY };
            let hour_usd = f64::from(mean_margin_usd) / mean_hours.max(24.0);
            Transit::new(problem, horizon_usd, hour_usd, longest_hours)
        });
        let ordinary = margins.ordinary();
        Commodities { blocks, transshipment_usd, mean_margin_usd, horizon_usd, ordinary, transit }
    }
}
