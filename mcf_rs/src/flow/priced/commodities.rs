//! The commodities, grouped by origin so that one vector instruction serves many origins.

use std::collections::BTreeMap;

use super::empties::Boxes;
use super::layout::MAX_RIDES;
use super::margins::{LARGEST, Margins, Ordinary};
use super::transit::{HOUR_PRICES, Transit, limit_ticks};
use crate::cargo::{CargoRules, Group};
use crate::flow::vector::LANES;
use crate::problem::{Demand, PortId, Problem};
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
    /// What all its cargo uses.
    pub group: Group,
    pub origins: Vec<PortId>,
    pub commodities: Vec<Commodity>,
    /// Per cell, where transit is limited: the limit, and the same as a label counts it.
    pub allowed_hours: Vec<f64>,
    pub limit_ticks: Vec<u32>,
    /// Per cell, where paths are found in rounds.
    pub most_rides: Vec<u32>,
}

impl Block {
    /// The origin and the destination of a commodity.
    #[inline(always)]
    pub fn ends(&self, commodity: &Commodity) -> [usize; 2] {
        let cell = commodity.cell as usize;
        [self.origins[cell % LANES].index(), cell / LANES]
    }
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
    pub rules: CargoRules,
    /// Whether there is any optional rule.
    pub is_ruled: bool,
    /// Whether paths need [`super::rounds`].
    pub in_rounds: bool,
    /// Given where empties count.
    pub boxes: Option<Boxes>,
}

impl Commodities {
    pub fn new(problem: &Problem) -> Self {
        Commodities::with_hour_prices(problem, HOUR_PRICES)
    }

    /// With a tree of paths for each of these prices, in place of [`HOUR_PRICES`].
    pub fn with_hour_prices(problem: &Problem, hour_prices: &[f64]) -> Self {
        let (margins, rules) = (Margins::new(problem), CargoRules::of(problem));
        let box_usd = rules.imbalance_usd.unwrap_or(0.0);
        let wanted = || {
            (problem.demands.iter().enumerate()).filter(|(_, demand)| {
                demand.ffe > 0.0 && problem.margin_usd(demand) + box_usd > 0.0
            })
        };
        let mut outbound_ffe = vec![0.0; problem.ports.len()];
        let (mut margin_usd, mut most_usd) = (0.0, 0.0f32);
        for (_, demand) in wanted() {
            outbound_ffe[demand.origin.index()] += demand.ffe.min(LARGEST);
            margin_usd += demand.ffe.min(LARGEST) * margins.scale_usd(demand).max(0.0);
            most_usd = most_usd.max(margins.usd(demand) as f32);
        }
        let mean_margin_usd = ((margin_usd / outbound_ffe.iter().sum::<f64>()) as f32).max(1.0);
        // One freak rate or cost must not coarsen the fixed-point prices of all other cargo.
        let box_usd = (box_usd as f32).min(32.0 * mean_margin_usd);
        most_usd = 1.01 * (most_usd.min(32.0 * mean_margin_usd) + box_usd);
        let transshipment_usd: Vec<f32> = (problem.ports.iter())
            .map(|port| (port.transshipment_usd_per_ffe as f32).min(most_usd))
            .collect();

        let in_rounds = rules.calls_differ() || rules.counts_transshipments;
        let wanted: Vec<_> = wanted().collect();
        let (mut blocks, lanes) = lay_out(problem, &rules, in_rounds, &wanted, &outbound_ffe);
        let connections = Connections::new(problem);
        let (mut horizon_usd, mut longest_hours) = (1.0f32.max(box_usd), 0.0f64);
        let (mut limited_ffe, mut ffe_hours) = (0.0, 0.0);
        for (&(index, demand), lane) in wanted.iter().zip(lanes) {
            let origin = demand.origin.index();
            let worth_usd = margins.usd(demand) as f32 + transshipment_usd[origin];
            let most_usd = (worth_usd + box_usd).min(most_usd + transshipment_usd[origin]);
            horizon_usd = horizon_usd.max(1.01 * most_usd);
            let (block, cell) =
                (&mut blocks[lane / LANES], demand.destination.index() * LANES + lane % LANES);
            if !block.limit_ticks.is_empty() {
                block.allowed_hours[cell] = problem.allowed_hours(demand);
                block.limit_ticks[cell] = limit_ticks(block.allowed_hours[cell], &connections);
            }
            if in_rounds {
                block.most_rides[cell] = most_rides(demand);
            }
            block.commodities.push(Commodity {
                cell: cell as u32,
                ffe: demand.ffe.min(LARGEST) as f32,
                worth_usd,
                demand: index as u32,
            });
            longest_hours = longest_hours.max(demand.transit_hours);
            if demand.transit_hours.is_finite() {
                limited_ffe += demand.ffe.min(LARGEST);
                ffe_hours += demand.ffe.min(LARGEST) * demand.transit_hours;
            }
        }
        let transit = problem.rules.limits_transit().then(|| {
            let mean_hours =
                if limited_ffe > 0.0 { ffe_hours / limited_ffe } else { f64::INFINITY };
            let hour_usd = f64::from(mean_margin_usd) / mean_hours.max(24.0);
            let hours_usd: Vec<_> = hour_prices.iter().map(|price| price * hour_usd).collect();
            Transit::new(problem, horizon_usd, &hours_usd, longest_hours)
        });
        Commodities {
            blocks,
            transshipment_usd,
            mean_margin_usd,
            horizon_usd,
            ordinary: margins.ordinary(),
            transit,
            is_ruled: rules.any(),
            in_rounds,
            boxes: rules.imbalance_usd.map(|usd| Boxes::new(problem, usd)),
            rules,
        }
    }
}

fn most_rides(demand: &Demand) -> u32 {
    demand.max_transshipments.map_or(u32::MAX, |most| u32::from(most) + 1).min(MAX_RIDES as u32)
}

/// Blocks with no commodities yet, and the lane of each wanted demand, counted over all the blocks.
///
/// A cell has one set of limits. So an origin gets a further lane for each further set on a pair.
fn lay_out(
    problem: &Problem,
    rules: &CargoRules,
    in_rounds: bool,
    wanted: &[(usize, &Demand)],
    outbound_ffe: &[f64],
) -> (Vec<Block>, Vec<usize>) {
    let (ports, has_limits) = (problem.ports.len(), in_rounds || problem.rules.limits_transit());
    let mut lanes = vec![0; wanted.len()];
    // Each pair's sets of limits are a linked list, in which a link is a position plus one.
    let mut last = vec![0u32; if has_limits { ports * ports } else { 0 }];
    let mut sets: Vec<(Group, (f64, u32), usize, u32)> = Vec::with_capacity(wanted.len());
    // Per group and origin: its number of lanes, and later the first of them.
    let mut copies = BTreeMap::new();
    for (&(_, demand), copy) in wanted.iter().zip(&mut lanes) {
        let group = rules.group(Some(demand));
        if has_limits {
            let last = &mut last[demand.origin.index() * ports + demand.destination.index()];
            let own = (problem.allowed_hours(demand), most_rides(demand));
            let linked = |link: u32| link.checked_sub(1).map(|at| sets[at as usize]);
            let known = std::iter::successors(linked(*last), |set| linked(set.3));
            let known = known.filter(|set| set.0 == group);
            *copy = match known.clone().find(|set| set.1 == own) {
                Some(set) => set.2,
                None => {
                    let count = known.count();
                    sets.push((group, own, count, *last));
                    *last = sets.len() as u32;
                    count
                }
            };
        }
        let count =
            &mut copies.entry(group).or_insert_with(|| vec![0; ports])[demand.origin.index()];
        *count = (*copy + 1).max(*count);
    }
    let mut busiest: Vec<_> = problem.port_ids().collect();
    busiest.sort_by(|a, b| outbound_ffe[b.index()].total_cmp(&outbound_ffe[a.index()]));
    let (mut blocks, cells) = (Vec::new(), if has_limits { ports * LANES } else { 0 });
    for (&group, copies) in &mut copies {
        let mut origins = Vec::new();
        for &origin in &busiest {
            let first = blocks.len() * LANES + origins.len();
            let count = std::mem::replace(&mut copies[origin.index()], first);
            origins.extend(std::iter::repeat_n(origin, count));
        }
        blocks.extend(origins.chunks(LANES).map(|origins| Block {
            group,
            origins: origins.to_vec(),
            commodities: Vec::new(),
            allowed_hours: vec![0.0; cells],
            limit_ticks: vec![0; cells],
            most_rides: vec![0; if in_rounds { cells } else { 0 }],
        }));
    }
    for (&(_, demand), lane) in wanted.iter().zip(&mut lanes) {
        *lane += copies[&rules.group(Some(demand))][demand.origin.index()];
    }
    (blocks, lanes)
}
