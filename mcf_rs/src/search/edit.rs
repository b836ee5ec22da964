//! A change to the service in one slot, or to whether a partner's is taken.

use crate::problem::{PortId, Rules, Service, Timetable, Via};

/// Drop each call that follows one at the same port.
pub fn tidy(calls: &mut Vec<PortId>) {
    calls.dedup();
    if calls.first() == calls.last() {
        calls.pop();
    }
}

/// Taking or dropping a partner's service.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Switch {
    /// A position in the problem's partners.
    pub partner: usize,
    pub takes: bool,
}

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
    /// As in a [`Service`]. A move that only alters calls leaves them to be worked out.
    pub stays: Option<Vec<f64>>,
}

impl Edit {
    pub fn new(slot: usize, class: usize, calls: Vec<PortId>) -> Self {
        Edit { slot, class, calls, via: None, vessels: None, timetable: None, stays: None }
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
            stays: Some(stays),
        }
    }

    /// The edit that puts a service in a slot, with all that the rules leave to moves.
    pub fn keeping(slot: usize, service: &Service, rules: Rules) -> Self {
        match rules.limits_transit() {
            true => Edit::fixed(slot, service.clone()),
            false => Edit {
                stays: Some(service.stays.clone()),
                ..Edit::new(slot, service.class, service.calls.clone())
            },
        }
    }

    /// Begin an open edit at its second call.
    pub fn turn(&mut self) {
        self.calls.rotate_left(1);
        self.stays.iter_mut().filter(|stays| !stays.is_empty()).for_each(|s| s.rotate_left(1));
    }

    pub fn stays(&self) -> &[f64] {
        self.stays.as_deref().unwrap_or_default()
    }

    /// Its service on some routes, with no vessels and no timetable.
    pub fn routed(&self, via: Vec<Via>) -> Service {
        let (calls, stays) = (self.calls.clone(), self.stays().to_vec());
        Service { class: self.class, calls, via, stays, ..Service::default() }
    }

    /// Whether there is a service here that has no timetable yet.
    pub fn is_open(&self) -> bool {
        self.timetable.is_none() && !self.calls.is_empty()
    }

    /// The whole service, if the edit is fixed.
    pub fn service(&self) -> Option<Service> {
        Some(Service {
            timetable: self.timetable.clone()?,
            vessels: self.vessels?,
            ..self.routed(self.via.clone()?)
        })
    }

    /// Whether the service has all that the edit decides.
    pub fn describes(&self, service: &Service) -> bool {
        service.calls == self.calls
            && (self.calls.is_empty()
                || service.class == self.class
                    && self.stays.as_ref().is_none_or(|stays| *stays == service.stays)
                    && self.via.as_ref().is_none_or(|via| *via == service.via)
                    && self.vessels.is_none_or(|vessels| vessels == service.vessels)
                    && self
                        .timetable
                        .as_ref()
                        .is_none_or(|timetable| *timetable == service.timetable))
    }
}
