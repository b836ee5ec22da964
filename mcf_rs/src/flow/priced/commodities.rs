//! The commodities, grouped by origin so that one vector instruction serves many origins.

use crate::flow::vector::LANES;
use crate::problem::{PortId, Problem};

/// Quantities and margins are cut to this, so that their products fit in single precision.
const LARGEST: f64 = 1e12;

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
}

impl Commodities {
    pub fn new(problem: &Problem) -> Self {
        let margin = |demand| problem.margin_usd(demand).min(LARGEST);
        let wanted = || {
            (problem.demands.iter().enumerate())
                .filter(|(_, demand)| demand.ffe > 0.0 && problem.margin_usd(demand) > 0.0)
        };
        let mut outbound_ffe = vec![0.0; problem.ports.len()];
        let (mut margin_usd, mut most_usd) = (0.0, 0.0f32);
        for (_, demand) in wanted() {
            outbound_ffe[demand.origin.index()] += demand.ffe.min(LARGEST);
            margin_usd += demand.ffe.min(LARGEST) * margin(demand);
            most_usd = most_usd.max(margin(demand) as f32);
        }
        let mean_margin_usd = ((margin_usd / outbound_ffe.iter().sum::<f64>()) as f32).max(1.0);
        // One freak rate or cost must not coarsen the fixed-point prices of all other cargo.
        most_usd = 1.01 * most_usd.min(32.0 * mean_margin_usd);
        let transshipment_usd: Vec<f32> = (problem.ports.iter())
            .map(|port| (port.transshipment_usd_per_ffe as f32).min(most_usd))
            .collect();

        let mut origins: Vec<_> =
            problem.port_ids().filter(|port| outbound_ffe[port.index()] > 0.0).collect();
        origins.sort_by(|a, b| outbound_ffe[b.index()].total_cmp(&outbound_ffe[a.index()]));
        let mut rank = vec![0; problem.ports.len()];
        for (position, origin) in origins.iter().enumerate() {
            rank[origin.index()] = position;
        }
        let mut blocks: Vec<_> = (origins.chunks(LANES))
            .map(|origins| Block { origins: origins.to_vec(), commodities: Vec::new() })
            .collect();
        let mut horizon_usd = 1.0f32;
        for (index, demand) in wanted() {
            let origin = demand.origin.index();
            let worth_usd = margin(demand) as f32 + transshipment_usd[origin];
            horizon_usd =
                horizon_usd.max(1.01 * worth_usd.min(most_usd + transshipment_usd[origin]));
            blocks[rank[origin] / LANES].commodities.push(Commodity {
                cell: (demand.destination.index() * LANES + rank[origin] % LANES) as u32,
                ffe: demand.ffe.min(LARGEST) as f32,
                worth_usd,
                demand: index as u32,
            });
        }
        Commodities { blocks, transshipment_usd, mean_margin_usd, horizon_usd }
    }
}
