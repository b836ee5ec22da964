//! Drawing a neighbour of a network.

mod calls;
mod services;

use fastrand::Rng;

use super::chart::Chart;
use super::plan::{Edit, Plan, legs};
use crate::flow::priced::Survey;
use crate::problem::{PortId, Problem, Rules};

type Move = fn(&mut Mover) -> Option<Vec<Edit>>;

/// Each move with how often it is drawn, relative to the others.
pub const MOVES: [(&str, Move, f32); 23] = [
    ("insert", calls::insert, 10.0),
    ("serve", calls::serve_rejected, 10.0),
    ("relay", calls::shorten_relay, 4.0),
    ("remove", calls::remove, 10.0),
    ("replace", calls::replace, 8.0),
    ("relocate", calls::relocate, 8.0),
    ("reverse", calls::reverse_stretch, 3.0),
    ("spur", calls::spur, 2.0),
    ("transfer", calls::transfer, 10.0),
    ("swap", calls::swap, 4.0),
    ("rebuild", calls::rebuild, 3.0),
    ("reroute", services::reroute, 1.0),
    ("turn", services::turn_around, 1.0),
    ("class", services::change_class, 1.0),
    ("classes", services::swap_classes, 1.0),
    ("open", services::open, 3.0),
    ("clone", services::copy_stretch, 1.0),
    ("close", services::close, 0.5),
    ("reopen", services::reopen, 1.0),
    ("split", services::split, 2.0),
    ("merge", services::merge, 2.0),
    ("cross", services::cross, 6.0),
    ("graft", services::graft, 2.0),
];

pub struct Mover<'a> {
    pub problem: &'a Problem,
    pub chart: &'a Chart,
    pub plan: &'a Plan,
    pub survey: &'a Survey,
    /// The slot and position of every call.
    pub calls: &'a [(u16, u16)],
    pub rng: &'a mut Rng,
}

impl Mover<'_> {
    /// Edits that keep the rules on calls. The fleet may still be too small for them.
    pub fn draw(&mut self, kind: usize) -> Option<Vec<Edit>> {
        let mut edits = MOVES[kind].1(self)?;
        for edit in &mut edits {
            self.legalise(edit);
        }
        Some(edits)
    }

    fn legalise(&self, Edit { class, calls, .. }: &mut Edit) {
        calls.retain(|&port| self.chart.admits(*class, port));
        if self.problem.rules == Rules::Relaxed {
            for index in (1..calls.len()).rev() {
                if calls[..index].contains(&calls[index]) {
                    calls.remove(index);
                }
            }
        }
        calls.dedup();
        if calls.first() == calls.last() {
            calls.pop();
        }
    }

    fn edit(&self, slot: usize) -> Edit {
        let service = &self.plan.services[slot];
        let mut calls = Vec::with_capacity(service.calls.len() + 4);
        calls.extend_from_slice(&service.calls);
        Edit { slot, class: service.class, calls }
    }

    /// Any call: a copy of its service, and its position there.
    fn call(&mut self) -> Option<(Edit, usize)> {
        let &(slot, position) = self.rng.choice(self.calls)?;
        Some((self.edit(slot.into()), position.into()))
    }

    /// Any service, short or long.
    fn service(&mut self) -> Option<Edit> {
        let used = || self.calls.iter().filter(|call| call.1 == 0);
        let count = used().count();
        let pick = (count > 0).then(|| self.rng.usize(..count))?;
        Some(self.edit(used().nth(pick)?.0.into()))
    }

    /// A call at `port`, on any service but that in slot `other_than`.
    fn call_at(&mut self, port: PortId, other_than: Option<usize>) -> Option<(Edit, usize)> {
        let (mut found, mut count) = (None, 0);
        for (slot, service) in self.plan.services.iter().enumerate() {
            for (position, &called) in service.calls.iter().enumerate() {
                if called == port && Some(slot) != other_than {
                    count += 1;
                    if self.rng.u32(..count) == 0 {
                        found = Some((slot, position));
                    }
                }
            }
        }
        found.map(|(slot, position)| (self.edit(slot), position))
    }

    /// A call of another service at or near `port`.
    fn call_near(&mut self, port: PortId, own: &Edit) -> Option<(Edit, usize)> {
        if self.rng.bool()
            && let Some(call) = self.call_at(port, Some(own.slot))
        {
            return Some(call);
        }
        (0..4).find_map(|_| {
            let near = self.near(own.class, port)?;
            self.call_at(near, Some(own.slot))
        })
    }

    fn free_slot(&self) -> Option<usize> {
        self.plan.services.iter().position(|service| service.calls.is_empty())
    }

    fn near(&mut self, class: usize, port: PortId) -> Option<PortId> {
        self.chart.near(class, port, self.rng)
    }

    fn class(&mut self) -> usize {
        self.rng.usize(..self.problem.classes.len())
    }

    /// 1, or with a falling chance more, up to `most`.
    fn few(&mut self, most: usize) -> usize {
        (1..most).take_while(|_| self.rng.u8(..) < 90).count() + 1
    }

    /// Where `stretch` adds few miles to a rotation, and how many: the best of the legs, with noise.
    fn cheap_place(&mut self, edit: &Edit, stretch: &[PortId]) -> Option<(usize, f32)> {
        let (first, last) = (*stretch.first()?, *stretch.last()?);
        let nm = |from, to| self.chart.nm(edit.class, from, to);
        let mut best = (0, f32::INFINITY);
        for (leg, (from, to)) in legs(&edit.calls).enumerate() {
            if (from != first && to != last) || stretch.len() > 1 {
                let detour_nm = (nm(from, first) + nm(last, to) - nm(from, to)).max(0.0);
                let noisy_nm = (detour_nm + 200.0) * (1.0 + 2.0 * self.rng.f32());
                if noisy_nm < best.1 {
                    best = (leg + 1, noisy_nm);
                }
            }
        }
        best.1.is_finite().then_some(best)
    }

    fn place(&mut self, edit: &mut Edit, stretch: &[PortId]) -> Option<()> {
        let position = if edit.calls.len() < 2 { 0 } else { self.cheap_place(edit, stretch)?.0 };
        edit.calls.splice(position..position, stretch.iter().copied());
        Some(())
    }
}

/// Take `count` calls out of a rotation from `start` on. What is left begins just after them.
fn cut(calls: &mut Vec<PortId>, start: usize, count: usize) -> Vec<PortId> {
    calls.rotate_left(start);
    calls.drain(..count.min(calls.len())).collect()
}
