//! What stays the same throughout a search.

use std::sync::Arc;

use super::cooling::Scope;
use super::distances::DistanceMatrix;
use super::moves::{KINDS, Stays, usual_weights};
use super::reference::Reference;
use super::request::Request;
use super::settings::Settings;
use crate::cargo::Loop;
use crate::flow::priced::{
    Commodities, FEW_HOUR_PRICES, FlowState, HOUR_PRICES, MAX_PLACES, Pricing, Scratch,
};
use crate::problem::{MAX_CALLS, PortId, Problem, SERVICE_CALLS, Service};
use crate::schedule::vessel_usd;

pub struct Context {
    pub problem: Arc<Problem>,
    pub reference: Option<Reference>,
    pub scope: Scope,
    pub settings: Settings,
    /// A draft counts them too, though it has no timetable.
    pub has_delays: bool,
    /// The price of each arrival that a floor on arrivals lacks. It changes between epochs.
    pub floor_usd: f64,
    /// Other networks, from which services may be grafted. Those that are culled join them.
    pub pool: Vec<Vec<Service>>,
    /// The part of their usual work that goes to shaped services.
    pub shaping_share: f64,
    pub move_weights: [u32; KINDS],
    pub distances: DistanceMatrix,
    pub commodities: Commodities,
    /// The penalty for rejecting all cargo.
    pub penalty_usd: f64,
    /// The most services, and the most calls in each.
    pub slots: usize,
    pub room: usize,
    /// The partners' services that may be on offer to cargo. Their slots in the flow follow ours.
    pub partners: Vec<usize>,
    /// Those of them that may be taken or dropped.
    pub open_partners: Vec<usize>,
    /// Given if a call's stay may differ from its port's.
    pub stays: Option<Stays>,
    /// The calls of the given services that are longer than any that the search builds.
    long: Vec<Vec<PortId>>,
    pub commodity_count: u64,
    /// The scale of the temperatures.
    pub vessel_usd: f64,
    /// The error allowed in an estimate, in temperatures. The errors of many commodities add up, and
    /// a large instance gains more from further moves than from surer ones.
    pub coarseness: f64,
    pub pricing: Pricing,
    /// About how many sweeps of the start each thread has time for. A network of hundreds of
    /// services may leave only a few dozen, and every fixed effort must then shrink.
    pub sweeps: f64,
}

impl Context {
    pub fn new(problem: Arc<Problem>, request: &Request) -> Self {
        let Request { start: ref network, scope, settings, .. } = *request;
        let (reference, mut open_partners) =
            (request.reference.clone(), request.open_partners.clone());
        let start = &network.services;
        let is_small = (problem.demands.len() as u64) < settings.few_commodities;
        let hour_prices = if is_small { HOUR_PRICES } else { FEW_HOUR_PRICES };
        let commodities = Commodities::with_hour_prices(&problem, hour_prices);
        let referenced = reference.as_ref().map_or(0, |reference| reference.services.len());
        // Limits on transit call for more and shorter services.
        let ports_per_service = if problem.rules.limits_transit() { 2 } else { 3 };
        let slots =
            start.len().max(referenced) + (problem.ports.len() / ports_per_service).min(300) + 12;
        let mut partners = network.partners.clone();
        let calls_of = |partner: usize| problem.partners[partner].calls.len();
        let own_calls: usize = start.iter().map(|service| service.calls.len()).sum();
        let mut calls = partners.iter().fold(own_calls, |sum, &at| sum + calls_of(at));
        open_partners.retain(|&at| {
            let is_open = scope != Scope::Hours && problem.partners[at].fault.is_none();
            if is_open && !partners.contains(&at) && calls + calls_of(at) <= MAX_CALLS {
                partners.push(at);
                calls += calls_of(at);
            }
            is_open && partners.contains(&at)
        });
        let given = reference.as_ref().map_or(start, |reference| &reference.services);
        let long = given.iter().filter(|service| service.calls.len() > problem.most_calls());
        let vessel_usd = vessel_usd(&problem, commodities.mean_margin_usd.into());
        let most_edits = reference.as_ref().and_then(|reference| reference.most_edits);
        let shaping_share = match most_edits {
            _ if scope == Scope::Hours || !problem.rules.counts_vessels() => 0.0,
            Some(most) => (most as f64 / settings.shaping_edits).min(1.0),
            None => 1.0,
        };
        Context {
            pool: request.pool.clone(),
            shaping_share,
            partners,
            open_partners,
            stays: Stays::new(&problem, given, start),
            long: long.map(|service| service.calls.clone()).collect(),
            distances: DistanceMatrix::new(&problem),
            vessel_usd,
            commodities,
            move_weights: usual_weights(&problem, scope),
            penalty_usd: problem.penalty_usd(),
            has_delays: problem.has_delays() || scope == Scope::Draft && problem.may_overrun(),
            floor_usd: problem.parameters.min_on_time.map_or(0.0, |_| settings.first_floor_price)
                * vessel_usd,
            slots,
            room: SERVICE_CALLS.min((MAX_PLACES - calls) / slots),
            commodity_count: problem.demands.len() as u64,
            coarseness: (problem.demands.len() as f64 / 1000.0).max(1.0).sqrt(),
            pricing: Pricing {
                penalty: (settings.price_stiffness / (problem.demands.len() as f32).sqrt())
                    .min(settings.stiffest_prices)
                    .max(settings.softest_prices),
                momentum: settings.price_momentum,
            },
            sweeps: f64::INFINITY,
            scope: if reference.is_some() { Scope::Limited } else { scope },
            problem,
            reference,
            settings,
        }
    }

    /// Whether there are so few ports, and so much freedom, that the search may leap about.
    pub fn is_tiny(&self) -> bool {
        (2..=self.settings.tiny_ports).contains(&self.problem.ports.len())
            && matches!(self.scope, Scope::Afresh | Scope::Draft | Scope::Far)
    }

    /// Raise the floor's price if most networks are below it, and else lower it. They then stay near
    /// the floor, which a fixed penalty would either not hold or make a wall of.
    pub fn adjust_floor_price(&mut self, is_below: bool) {
        let step = self.settings.floor_price_step.powi(if is_below { 1 } else { -1 });
        if self.floor_usd > 0.0 {
            self.floor_usd =
                (self.floor_usd * step / self.vessel_usd).clamp(0.01, 1e3) * self.vessel_usd;
        }
    }

    /// Where the flow keeps one of [`Context::partners`].
    pub fn partner_slot(&self, partner: usize) -> usize {
        self.slots + self.partners.iter().position(|&at| at == partner).expect("it is on offer")
    }

    /// The least counted work of a sweep of these services.
    pub fn sweep_work(&self, services: &[Service]) -> f64 {
        let Context { problem, commodities, pricing, .. } = self;
        let loops: Vec<_> = services.iter().map(|each| Loop::own(problem, each)).collect();
        let (flow, mut scratch) =
            (FlowState::new(commodities, &loops, 0, *pricing), Scratch::default());
        flow.bound_usd(commodities, &mut scratch, 1);
        (2 * scratch.work).max(1) as f64
    }

    /// Whether a rotation is within the limit on calls, or is an alteration of a longer one that
    /// was given: it has no more calls, and three in four of them are at that one's ports.
    pub fn may_be_so_long(&self, calls: &[PortId]) -> bool {
        let alters = |given: &Vec<PortId>| {
            let shared = calls.iter().filter(|port| given.contains(port)).count();
            calls.len() <= given.len() && 4 * shared >= 3 * calls.len()
        };
        calls.len() <= self.problem.most_calls() || self.long.iter().any(alters)
    }
}
