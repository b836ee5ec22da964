//! One service as cargo sees it, whoever sails it.

use super::rules::{Resource, Visit};
use crate::problem::{Partner, PortId, Problem, Service, VesselClass, legs};
use crate::schedule::{CallTime, call_times};

/// A call, and the leg that leaves it.
#[derive(Clone, Copy, Debug)]
pub struct Call {
    pub port: PortId,
    /// Numbers the cabotage zones that bind this loop, from 1. See [`is_cabotage`].
    pub zone: u16,
    /// Per [`Resource`]. Infinite where there is no limit.
    pub limits_ffe: [f64; Resource::COUNT],
}

/// Whether laden cargo may not ride between two calls of one loop, given their zones.
#[inline(always)]
pub fn is_cabotage(boarded: u16, left: u16) -> bool {
    boarded != 0 && boarded == left
}

#[derive(Clone, Debug, Default)]
pub struct Loop {
    pub capacity_ffe: f64,
    /// What each FFE pays to board, laden or empty.
    pub fee_usd: f64,
    pub calls: Vec<Call>,
    /// Per call. They may be left out under rules that do not limit transit.
    pub times: Vec<CallTime>,
}

impl Loop {
    /// A service of our own, which may have no calls.
    pub fn own(problem: &Problem, service: &Service) -> Self {
        let class = &problem.classes[service.class];
        let stay_hours = |call| service.stay_hours(problem, call);
        let calls = Loop::calls(problem, class, &service.calls, stay_hours);
        let is_timed = problem.rules.limits_transit() && !calls.is_empty();
        let times = if is_timed { call_times(problem, service) } else { Vec::new() };
        Loop { capacity_ffe: class.capacity_ffe, fee_usd: 0.0, calls, times }
    }

    /// The calls that a class of our own would make at some ports.
    pub fn calls(
        problem: &Problem,
        class: &VesselClass,
        ports: &[PortId],
        stay_hours: impl Fn(usize) -> f64,
    ) -> Vec<Call> {
        let mut calls = visited(problem, Some(class), class.capacity_ffe, ports, stay_hours);
        number_zones(problem, class, &mut calls);
        calls
    }

    /// Per [`Resource`]: what a class offers between the two ports of a shuttle with usual stays.
    pub fn shuttle_ffe(
        problem: &Problem,
        class: &VesselClass,
        ports: [PortId; 2],
    ) -> [f64; Resource::COUNT] {
        let calls = Loop::calls(problem, class, &ports, |call| problem.stay_hours(ports[call]));
        Resource::ALL.map(|each| match is_cabotage(calls[0].zone, calls[1].zone) {
            true => 0.0,
            false => calls[0].limits_ffe[each as usize].min(calls[1].limits_ffe[each as usize]),
        })
    }

    pub fn partner(problem: &Problem, partner: &Partner) -> Self {
        let mut now = partner.start_hour;
        let times = partner.stays.iter().zip(&partner.hours).map(|(stay, hours)| {
            let (arrival, departure) = (now, now + stay);
            now = departure + hours;
            CallTime { arrival, departure, next_arrival: now }
        });
        let stay_hours = |call: usize| partner.stays[call];
        Loop {
            capacity_ffe: partner.slots_ffe,
            fee_usd: partner.slot_usd_per_ffe,
            calls: visited(problem, None, partner.slots_ffe, &partner.calls, stay_hours),
            times: times.collect(),
        }
    }
}

fn visited(
    problem: &Problem,
    class: Option<&VesselClass>,
    capacity_ffe: f64,
    ports: &[PortId],
    stay_hours: impl Fn(usize) -> f64,
) -> Vec<Call> {
    let mut calls = Vec::with_capacity(ports.len());
    for (call, (from, to)) in legs(ports).enumerate() {
        let (port, next_port) = (problem.port(from), problem.port(to));
        let visit = Visit { class, capacity_ffe, port, next_port, stay_hours: stay_hours(call) };
        let limits_ffe = Resource::ALL.map(|each| each.limit_ffe(&visit).unwrap_or(f64::INFINITY));
        calls.push(Call { port: from, zone: 0, limits_ffe });
    }
    calls
}

/// A zone binds a loop that calls at two of its ports, unless the class is exempt there.
fn number_zones(problem: &Problem, class: &VesselClass, calls: &mut [Call]) {
    let mut count = 0;
    for first in 0..calls.len() {
        let (port, zone) = (calls[first].port, &problem.port(calls[first].port).cabotage);
        let is_inside = |call: &Call| problem.port(call.port).cabotage == *zone;
        if !zone.is_empty()
            && calls[first].zone == 0
            && !class.cabotage.contains(zone)
            && calls.iter().any(|call| is_inside(call) && call.port != port)
        {
            count += 1;
            calls.iter_mut().filter(|call| is_inside(call)).for_each(|call| call.zone = count);
        }
    }
}
