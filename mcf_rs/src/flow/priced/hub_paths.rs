//! One cheap and quick path between each port and each of a few hubs, one hub per vector lane.

use super::commodities::Commodities;
use super::prospects::{Candidate, Terms};
use super::state::FlowState;
use crate::flow::vector::{LANES, lanes};
use crate::schedule::WEEK_HOURS;

pub const MOST_HUBS: usize = LANES;
/// One value for each hub.
pub type ByHub = [f32; MOST_HUBS];
/// The cost where there is no path.
pub const FAR: f32 = 1e20;
/// A leg counts as partly full once less than this part of it is empty.
const NEARLY_FULL: f32 = 0.25;

/// The paths between one port and the hubs.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub struct Label {
    /// The cost, with the hours at their price.
    priced: ByHub,
    /// They include a connection for every ride.
    pub hours: ByHub,
    /// When the path leaves the hub, or reaches it.
    at_hub: ByHub,
}

impl Label {
    const NONE: Label = Label { priced: [FAR; LANES], hours: [0.0; LANES], at_hub: [0.0; LANES] };

    #[inline(always)]
    pub fn usd(&self, hub: usize, terms: &Terms) -> f32 {
        self.priced[hub] - terms.hour_usd * self.hours[hub]
    }

    #[inline(always)]
    pub fn hour_of_week(&self, hub: usize) -> u8 {
        (self.at_hub[hub] as u32 % WEEK_HOURS as u32) as u8
    }

    /// Of the hubs by which this port's cargo could reach another in time, the cheapest.
    #[inline(always)]
    pub fn best_hub(&self, hub_nm: &ByHub, hours: f32, terms: &Terms) -> Option<usize> {
        let ranks: [u32; LANES] = lanes(|hub| {
            let usd = self.priced[hub] + terms.usd_per_nm * hub_nm[hub];
            let is_on_time = self.hours[hub] + terms.hours_per_nm * hub_nm[hub] <= hours;
            let rank = usd.to_bits() & !(LANES as u32 - 1) | hub as u32;
            if is_on_time & (usd < FAR) { rank } else { u32::MAX }
        });
        let best = ranks.into_iter().fold(u32::MAX, u32::min);
        (best != u32::MAX).then_some(best as usize % LANES)
    }

    #[inline(always)]
    fn plus(self, (priced, hours): (f32, f32)) -> Label {
        let (priced, hours) =
            (lanes(|l| self.priced[l] + priced), lanes(|l| self.hours[l] + hours));
        Label { priced, hours, ..self }
    }

    /// Cargo that is still at its hub meets a vessel there at this hour.
    #[inline(always)]
    fn met_at(self, hour: f32) -> Label {
        Label {
            at_hub: lanes(|l| if self.priced[l] == 0.0 { hour } else { self.at_hub[l] }),
            ..self
        }
    }

    #[inline(always)]
    fn least(self, other: Label) -> Label {
        let pick = |own: ByHub, others: ByHub| {
            lanes(|l| if self.priced[l] <= other.priced[l] { own[l] } else { others[l] })
        };
        Label {
            priced: pick(self.priced, other.priced),
            hours: pick(self.hours, other.hours),
            at_hub: pick(self.at_hub, other.at_hub),
        }
    }
}

/// Per port: the paths from the hubs, and those to them.
#[derive(Default)]
pub struct HubPaths {
    pub onward: Vec<Label>,
    pub inward: Vec<Label>,
}

impl HubPaths {
    /// Follow each service but the candidate's twice round, with and against its direction, and then
    /// all of them again.
    #[inline(always)]
    pub fn find(&mut self, flow: &FlowState, commodities: &Commodities, new: &Candidate) {
        let (FlowState { layout, prices, .. }, terms) = (flow, &new.terms);
        for labels in [&mut self.onward, &mut self.inward] {
            labels.clear();
            labels.resize(commodities.transshipment_usd.len(), Label::NONE);
            for (lane, hub) in new.hubs.iter().enumerate() {
                labels[hub.index()].priced[lane] = 0.0;
            }
        }
        let step = |usd: f32, hours: f64| (usd + terms.hour_usd * hours as f32, hours as f32);
        let leg_usd = |call: usize| {
            let (usd, augmented_usd) = (prices.multiplier_usd[call], prices.augmented_usd[call]);
            let over = (augmented_usd - usd) / flow.penalty_parameter_usd;
            usd + terms.full_leg_usd * (1.0 + over / NEARLY_FULL).clamp(0.0, 1.0)
        };
        let steps = |call: usize| {
            let time = layout.times.get(call).copied().unwrap_or_default();
            let board_usd = commodities.transshipment_usd[layout.port(call)];
            let board = step(board_usd, terms.connection_hours.into());
            let sail = step(leg_usd(call), time.next_arrival - time.departure);
            ([board, step(0.0, time.departure - time.arrival), sail], time)
        };
        let own = layout.slots[new.slot].start;
        for slot in layout.used().rev().chain(layout.used()).filter(|slot| slot.start != own) {
            let (mut outbound, mut inbound) = (Label::NONE, Label::NONE);
            for _ in 0..2 {
                for (ahead, behind) in slot.calls().zip(slot.calls().rev()) {
                    let ([board, stay, sail], time) = steps(ahead);
                    let here = &mut self.onward[layout.port(ahead)];
                    let boarded = here.met_at(time.departure as f32).plus(board);
                    *here = here.least(outbound);
                    outbound = outbound.plus(stay).least(boarded).plus(sail);

                    let ([board, stay, sail], time) = steps(behind);
                    let here = &mut self.inward[layout.port(behind)];
                    let (landed, leaving) = (here.met_at(time.arrival as f32), inbound.plus(sail));
                    *here = here.least(leaving.plus(board));
                    inbound = leaving.plus(stay).least(landed);
                }
            }
        }
    }
}
