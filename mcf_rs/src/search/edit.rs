//! A change to the service in one slot.

use crate::problem::{PortId, Rules, Service, Timetable, Via};

/// What a move decides about a service. Without calls, it closes the service in its slot.
///
/// Where transit is not limited, the routes and vessels are left open, and those that cost least
/// are used. Where it is, an edit must be fixed before it is tried.
#[derive(Clone, Debug, PartialEq)]
pub struct Edit {
    pub slot: usize,
    pub class: usize,
    pub calls: Vec<PortId>,
    pub via: Option<Vec<Via>>,
    pub vessels: Option<u32>,
    /// Given only with the routes and the vessels.
    pub timetable: Option<Timetable>,
    pub stays: Vec<f64>,
}

impl Edit {
    pub fn new(slot: usize, class: usize, calls: Vec<PortId>) -> Self {
        Edit { slot, class, calls, via: None, vessels: None, timetable: None, stays: Vec::new() }
    }

    pub fn fixed(slot: usize, service: Service) -> Self {
        let Service { class, calls, via, vessels, timetable, stays } = service;
        Edit {
            slot,
            class,
            calls,
            via: Some(via),
            vessels: Some(vessels),
            timetable: Some(timetable),
            stays,
        }
    }

    /// The edit that puts a service in a slot, with all that the rules leave to moves.
    pub fn keeping(slot: usize, service: &Service, rules: Rules) -> Self {
        match rules.limits_transit() {
            true => Edit::fixed(slot, service.clone()),
            false => Edit::new(slot, service.class, service.calls.clone()),
        }
    }

    /// Whether there is a service here that has no timetable yet.
    pub fn is_open(&self) -> bool {
        self.timetable.is_none() && !self.calls.is_empty()
    }

    /// The whole service, if the edit is fixed.
    pub fn service(&self) -> Option<Service> {
        Some(Service {
            timetable: self.timetable.clone()?,
            via: self.via.clone()?,
            vessels: self.vessels?,
            class: self.class,
            calls: self.calls.clone(),
            stays: self.stays.clone(),
        })
    }

    /// Whether the service has all that the edit decides.
    pub fn describes(&self, service: &Service) -> bool {
        service.calls == self.calls
            && (self.calls.is_empty()
                || service.class == self.class
                    && self.via.as_ref().is_none_or(|via| *via == service.via)
                    && self.vessels.is_none_or(|vessels| vessels == service.vessels)
                    && self
                        .timetable
                        .as_ref()
                        .is_none_or(|timetable| *timetable == service.timetable))
    }
}
