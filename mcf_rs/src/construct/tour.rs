//! Ordering a set of ports into a short cycle, for the encoder-only policy.

use std::sync::Arc;

use super::calls::Stowage;
use super::rotation::Rotation;
use super::state::State;

/// Cheapest insertion in the order given, then 2-opt. Of the two directions, the one with the
/// better direct cargo is sailed. Ports that would make the service illegal are left out, so the
/// result is a legal rotation or empty.
pub fn tour(state: &Arc<State>, class: usize, ports: &[usize]) -> Vec<usize> {
    let is_legal = |calls: &[usize]| Rotation::closed(state.clone(), class, calls).is_some();
    let length_nm = |calls: &[usize]| -> f64 {
        let legs = calls.iter().zip(calls.iter().cycle().skip(1));
        legs.map(|(&from, &to)| state.precomputed.leg(class, from, to).distance_nm).sum()
    };
    let mut calls = Vec::new();
    for &port in ports {
        let inserted = |at: usize| [&calls[..at], &[port], &calls[at..]].concat();
        let longer = (0..=calls.len())
            .map(inserted)
            .min_by(|a, b| length_nm(a).total_cmp(&length_nm(b)))
            .expect("there is a place to insert");
        if calls.is_empty() || is_legal(&longer) {
            calls = longer;
        }
    }
    if !is_legal(&calls) {
        return Vec::new();
    }
    let mut improved = true;
    while std::mem::take(&mut improved) {
        for begin in 1..calls.len() {
            for end in begin + 1..calls.len() {
                let mut turned = calls.clone();
                turned[begin..=end].reverse();
                if length_nm(&turned) < length_nm(&calls) - 1e-6 && is_legal(&turned) {
                    (calls, improved) = (turned, true);
                }
            }
        }
    }
    let backwards: Vec<_> = calls.iter().rev().copied().collect();
    let worth_usd = |calls: &[usize]| Stowage::new(state, class, calls).worth_usd;
    if worth_usd(&backwards) > worth_usd(&calls) && is_legal(&backwards) {
        backwards
    } else {
        calls
    }
}
