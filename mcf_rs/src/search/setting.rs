//! What stays the same throughout a search.

use std::sync::Arc;

use super::anchor::Anchor;
use super::chart::Chart;
use crate::cost::vessel_usd;
use crate::flow::priced::{MAX_PLACES, Market, Pricing};
use crate::network::{SERVICE_CALLS, Service};
use crate::problem::Problem;

pub struct Setting {
    pub problem: Arc<Problem>,
    pub anchor: Option<Anchor>,
    pub chart: Chart,
    pub market: Market,
    /// The penalty for rejecting all cargo.
    pub penalty_usd: f64,
    /// The most services, and the most calls in each.
    pub slots: usize,
    pub room: usize,
    pub orders: u64,
    /// The scale of the temperatures.
    pub vessel_usd: f64,
    /// The error allowed in an estimate, in temperatures. The errors of many orders add up, and
    /// a large instance gains more from further moves than from surer ones.
    pub coarseness: f64,
    /// Soft prices let a change disturb less cargo. Few orders settle quickly even under stiff
    /// ones, which leave less error to exploit.
    pub pricing: Pricing,
}

impl Setting {
    pub fn new(problem: Arc<Problem>, start: &[Service], anchor: Option<Anchor>) -> Self {
        let market = Market::new(&problem);
        let anchored = anchor.as_ref().map_or(0, |anchor| anchor.services.len());
        let slots = start.len().max(anchored) + (problem.ports.len() / 3).min(300) + 12;
        let calls: usize = start.iter().map(|service| service.calls.len()).sum();
        let demand_ffe: f64 = problem.demands.iter().map(|demand| demand.ffe).sum();
        Setting {
            chart: Chart::new(&problem),
            vessel_usd: vessel_usd(&problem, market.mean_margin_usd.into()),
            market,
            penalty_usd: demand_ffe * problem.tariff.rejection_usd_per_ffe,
            slots,
            room: SERVICE_CALLS.min((MAX_PLACES - calls) / slots),
            orders: problem.demands.len() as u64,
            coarseness: (problem.demands.len() as f64 / 1000.0).max(1.0).sqrt(),
            pricing: Pricing {
                stiffness: (3.0 / (problem.demands.len() as f32).sqrt()).clamp(0.11, 0.4),
                momentum: 0.95,
            },
            problem,
            anchor,
        }
    }
}
