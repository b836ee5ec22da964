//! The table in which checkpoints of formats 1 and 2 keep a vector for each leg and call.
//!
//! Its rows are found by hashing (Weinberger and others, "Feature hashing for large scale multitask
//! learning", 2009). Such a policy still guides a search, but none is trained.

use super::features::{Features, Role};
use super::network::{EMBEDDING, Row, rows};
use super::observation::{Observation, key, mix};
use crate::error::Result;

pub const ROWS: usize = 1 << 15;

/// The moves that checkpoints of formats 1 and 2 know by their positions here.
const NUMBERED_MOVES: &str =
    "insert serve_rejected shorten_relay remove replace relocate reverse_stretch spur transfer
    swap rebuild reroute turn_around change_class swap_classes open copy_stretch close reopen
    split merge cross graft retime change_vessels change_canal shift_hours shift_in_week";

pub fn move_key(name: &str) -> u64 {
    let number = NUMBERED_MOVES.split_whitespace().position(|each| each == name);
    number.map_or_else(|| key(name), |number| number as u64)
}

pub struct Table(Vec<Row<EMBEDDING>>);

impl Table {
    pub fn new(values: &[f32]) -> Result<Self> {
        rows(values, ROWS).map(Table)
    }

    /// The sum of the rows of the move, the whole edit, its service, and its legs and calls.
    #[inline(always)]
    pub fn embed(&self, features: &Features, seen: &Observation) -> [f32; EMBEDDING] {
        let mut sum = [0.0; EMBEDDING];
        let mut add = |family: u64, key: u64| {
            let row = &self.0[(mix(key, family) >> (64 - ROWS.ilog2())).max(1) as usize].0;
            (0..EMBEDDING).for_each(|column| sum[column] += row[column]);
        };
        let kind = seen.move_keys[features.kind];
        add(0, kind);
        add(1, features.signature);
        add(2, seen.services[features.slot].key.wrapping_add(kind));
        for part in features.parts() {
            let class = seen.classes[usize::from(part.class)].key;
            let (leg, port) = (seen.leg_key(part.from, part.to), seen.port_keys[part.from.index()]);
            match part.role {
                Role::AddedLeg => [leg, leg ^ class].into_iter().for_each(|key| add(3, key)),
                Role::RemovedLeg => add(11, leg ^ class),
                Role::AddedCall => add(15, port ^ class),
                Role::DroppedCall => add(17, port ^ class),
            }
        }
        sum
    }
}
