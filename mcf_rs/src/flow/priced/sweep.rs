//! Shifting the cargo of one block of origins onto its cheapest paths.
//!
//! Each commodity in turn moves flow from a dearer path to the cheapest, until their prices meet.
//! This is path equilibration from traffic assignment (Dafermos and Sparrow, "The traffic
//! assignment problem for a general network", 1969).

use multiversion::multiversion;

use super::cargo::Cargo;
use super::commodities::{Block, Commodities, Commodity};
use super::labels::Labels;
use super::prices::Seen;
use super::state::{Effort, FlowState, Scratch, boarding_usd};

/// Returns the block's part of the gap.
#[multiversion(targets(
    "x86_64+avx512f+avx512vl+avx512bw+avx512dq+bmi1+bmi2",
    "x86_64+avx2+bmi1+bmi2"
))]
pub fn sweep_block(
    flow: &mut FlowState,
    commodities: &Commodities,
    index: usize,
    scratch: &mut Scratch,
    effort: Effort,
) -> f64 {
    match commodities.is_ruled {
        false => sweep::<false>(flow, commodities, index, scratch, effort),
        true => sweep::<true>(flow, commodities, index, scratch, effort),
    }
}

#[inline(always)]
fn sweep<const RULED: bool>(
    flow: &mut FlowState,
    commodities: &Commodities,
    index: usize,
    scratch: &mut Scratch,
    effort: Effort,
) -> f64 {
    let FlowState { layout, prices, cargo, worth_usd, .. } = flow;
    let Scratch { labels, shift, chosen, work } = scratch;
    let (block, cargo): (&Block, _) = (&commodities.blocks[index], &mut cargo[index]);
    labels.take_prices::<RULED>(commodities, layout, prices, block.group, Seen::Augmented);
    labels.compute(commodities, layout, block, effort.passes);
    shift.resize(layout.calls.len(), prices.rows.all.len());
    let least_gain = effort.least_gain_usd * labels.ticks_per_usd;
    let paths = cargo.paths().len();
    chosen.resize(chosen.len().max(paths + block.commodities.len() + 1), 0);

    let (count, mut gap) = choose::<RULED>(labels, block, cargo, least_gain, chosen);
    let calls: usize = layout.used().map(|slot| slot.len).sum();
    *work += (30 * count + labels.work(calls) + 2 * paths + block.commodities.len()) as u64;

    for index in chosen[..count].iter().map(|&index| index as usize) {
        let source = cargo.paths()[..paths].get(index).copied();
        let position = source.map_or_else(|| index - paths, |path| path.commodity as usize);
        let commodity = &block.commodities[position];
        let (mut target, worth) = (None, labels.worth_ticks::<RULED>(block, commodity));
        if labels.cheapest_ticks(commodity.cell) < worth {
            target = labels.trace(commodities, layout, block, commodity.cell);
            if target.is_none() && commodities.transit.is_some() {
                // A label with no path on time behind it would stay in the gap for ever.
                let (ffe, ticks) = source
                    .map_or((cargo.assignments()[position].rejected_ffe, worth), |path| {
                        (path.ffe, labels.path_ticks(&path.rides))
                    });
                gap = (gap - ffe * (ticks.min(worth) - labels.cheapest_ticks(commodity.cell)))
                    .max(0.0);
            }
        }
        let mut gain_usd = 0.0;
        for (rides, weight) in [(source.map(|path| path.rides), -1.0), (target, 1.0)] {
            if let Some(rides) = &rides {
                shift.add(layout, rides, weight);
                if RULED {
                    shift.add_rows(layout, &prices.rows, block.group, rides, weight);
                }
                gain_usd +=
                    weight * (commodity.worth_usd - boarding_usd(commodities, layout, rides));
            }
        }
        let most_ffe = source.map_or(cargo.assignments()[position].rejected_ffe, |path| path.ffe);
        let ffe = shift.apply::<RULED>(prices, gain_usd, most_ffe);
        if ffe > 0.0 {
            *worth_usd += f64::from(ffe) * f64::from(gain_usd);
            match source {
                Some(_) => cargo.path_mut(index).ffe -= ffe,
                None => cargo.assignment_mut(position).rejected_ffe -= ffe,
            }
            match &target {
                Some(rides) => cargo.add(position, rides, ffe),
                None => cargo.assignment_mut(position).rejected_ffe += ffe,
            }
        }
    }
    f64::from(gap / labels.ticks_per_usd)
}

/// List what would gain more than `least_gain` ticks on its cheapest path: first the paths,
/// then the rejected cargo, numbered after them. Returns their count and the gain of all cargo.
#[inline(never)]
fn choose<const RULED: bool>(
    labels: &Labels,
    block: &Block,
    cargo: &Cargo,
    least_gain: f32,
    chosen: &mut [u32],
) -> (usize, f32) {
    let (paths, commodities) = (cargo.paths(), &block.commodities[..]);
    let (mut count, mut gap) = (0, 0.0);
    let mut consider = |index: usize, gain: f32| {
        chosen[count] = index as u32;
        count += usize::from(gain > least_gain);
        gap += if gain > 0.0 { gain } else { 0.0 };
    };
    let best = |commodity: &Commodity| {
        let (cheapest, worth) =
            (labels.cheapest_ticks(commodity.cell), labels.worth_ticks::<RULED>(block, commodity));
        (worth, if cheapest < worth { cheapest } else { worth })
    };
    for (index, path) in paths.iter().enumerate() {
        let (_, best) = best(&commodities[path.commodity as usize]);
        consider(index, path.ffe * (labels.path_ticks(&path.rides) - best));
    }
    for (index, (commodity, assignment)) in commodities.iter().zip(cargo.assignments()).enumerate()
    {
        let (worth, best) = best(commodity);
        consider(paths.len() + index, assignment.rejected_ffe * (worth - best));
    }
    (count, gap)
}
