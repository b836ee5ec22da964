//! Shifting the cargo of one block of origins onto its cheapest paths.

use multiversion::multiversion;

use super::cargo::Cargo;
use super::loading::{Effort, Loading, Scratch, boarding_usd};
use super::market::{Block, Market, Order};
use super::reach::Reach;

/// Returns the block's part of the gap.
#[multiversion(targets(
    "x86_64+avx512f+avx512vl+avx512bw+avx512dq+bmi1+bmi2",
    "x86_64+avx2+bmi1+bmi2"
))]
pub fn sweep_block(
    loading: &mut Loading,
    market: &Market,
    index: usize,
    scratch: &mut Scratch,
    effort: Effort,
) -> f64 {
    let Loading { layout, legs, cargo, worth_usd, .. } = loading;
    let Scratch { reach, shift, chosen, work } = scratch;
    let (block, cargo): (&Block, _) = (&market.blocks[index], &mut cargo[index]);
    reach.set_prices(market, layout, &legs.pressure_usd);
    reach.spread(market.transshipment_usd.len(), layout, &block.origins, effort.passes);
    shift.resize(layout.calls.len());
    let least_gain = effort.least_gain_usd * reach.ticks_per_usd;
    let parcels = cargo.parcels().len();
    chosen.resize(chosen.len().max(parcels + block.orders.len() + 1), 0);

    let (count, gap) = choose(reach, block, cargo, least_gain, chosen);
    let calls: usize = layout.used().map(|slot| slot.len).sum();
    *work += (30 * count + 4 * calls + 2 * parcels + block.orders.len()) as u64;

    for index in chosen[..count].iter().map(|&index| index as usize) {
        let source = cargo.parcels()[..parcels].get(index).copied();
        let position = source.map_or_else(|| index - parcels, |parcel| parcel.order as usize);
        let order = &block.orders[position];
        let mut target = None;
        if reach.cheapest_ticks(order.cell) < order.worth_usd * reach.ticks_per_usd {
            target = reach.trace(layout, order.cell);
        }
        let mut gain_usd = 0.0;
        for (hops, weight) in [(source.map(|parcel| parcel.hops), -1.0), (target, 1.0)] {
            if let Some(hops) = &hops {
                shift.add(layout, hops, weight);
                gain_usd += weight * (order.worth_usd - boarding_usd(market, layout, hops));
            }
        }
        let most_ffe = source.map_or(cargo.bookings()[position].rejected_ffe, |parcel| parcel.ffe);
        let ffe = shift.apply(legs, gain_usd, most_ffe);
        if ffe > 0.0 {
            *worth_usd += f64::from(ffe) * f64::from(gain_usd);
            match source {
                Some(_) => cargo.parcel_mut(index).ffe -= ffe,
                None => cargo.booking_mut(position).rejected_ffe -= ffe,
            }
            match &target {
                Some(hops) => cargo.add(position, hops, ffe),
                None => cargo.booking_mut(position).rejected_ffe += ffe,
            }
        }
    }
    f64::from(gap / reach.ticks_per_usd)
}

/// List what would gain more than `least_gain` ticks on its cheapest path: first the parcels,
/// then the rejected cargo, numbered after them. Returns their count and the gain of all cargo.
#[inline(never)]
fn choose(
    reach: &Reach,
    block: &Block,
    cargo: &Cargo,
    least_gain: f32,
    chosen: &mut [u32],
) -> (usize, f32) {
    let (parcels, orders) = (cargo.parcels(), &block.orders[..]);
    let (mut count, mut gap) = (0, 0.0);
    let mut consider = |index: usize, gain: f32| {
        chosen[count] = index as u32;
        count += usize::from(gain > least_gain);
        gap += if gain > 0.0 { gain } else { 0.0 };
    };
    let best = |order: &Order| {
        let (cheapest, worth) =
            (reach.cheapest_ticks(order.cell), order.worth_usd * reach.ticks_per_usd);
        (worth, if cheapest < worth { cheapest } else { worth })
    };
    for (index, parcel) in parcels.iter().enumerate() {
        let (_, best) = best(&orders[parcel.order as usize]);
        consider(index, parcel.ffe * (reach.path_ticks(&parcel.hops) - best));
    }
    for (index, (order, booking)) in orders.iter().zip(cargo.bookings()).enumerate() {
        let (worth, best) = best(order);
        consider(parcels.len() + index, booking.rejected_ffe * (worth - best));
    }
    (count, gap)
}
