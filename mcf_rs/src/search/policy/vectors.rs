//! The graph network's vectors, and the one that they give an edit.
//!
//! Each port and class has a vector for each role that it can have in an edit. A leg is the product,
//! column by column, of the vectors of its two ports, and a call that of its port and its class.
//! The edit is the sum of those, and of the product of its move and its class.

use super::ACTIONS;
use super::features::{Features, MOST_PARTS, Role};
use super::network::{EMBEDDING, Row, rows};
use crate::error::Result;

/// Either end of an added leg and of a removed one, an added call and a dropped one.
pub const ROLES: usize = 6;
pub const PAIRS: usize = 1 + MOST_PARTS;

/// A row for each kind of move and step, and then [`ROLES`] for each port and for each class.
pub struct Vectors(Vec<Row<EMBEDDING>>);

impl Vectors {
    pub fn new(values: &[f32]) -> Result<Self> {
        let nodes = (values.len() / EMBEDDING).saturating_sub(ACTIONS) / ROLES;
        rows(values, ACTIONS + nodes * ROLES).map(Vectors)
    }

    pub fn nodes(&self) -> usize {
        (self.0.len() - ACTIONS) / ROLES
    }

    #[inline(always)]
    pub fn embed(&self, features: &Features, ports: usize) -> [f32; EMBEDDING] {
        let mut sum = [0.0; EMBEDDING];
        pairs(features, ports).for_each(|[one, other]| {
            let (one, other) = (&self.0[one].0, &self.0[other].0);
            (0..EMBEDDING).for_each(|column| sum[column] += one[column] * other[column]);
        });
        sum
    }
}

/// The rows whose products stand for an edit: at most [`PAIRS`] pairs.
#[inline(always)]
pub fn pairs(features: &Features, ports: usize) -> impl Iterator<Item = [usize; 2]> {
    let row = |node: usize, role: usize| ACTIONS + node * ROLES + role;
    let parts = features.parts().iter().map(move |part| {
        let (from, to, class) = (part.from.index(), part.to.index(), usize::from(part.class));
        match part.role {
            Role::AddedLeg => [row(from, 0), row(to, 1)],
            Role::RemovedLeg => [row(from, 2), row(to, 3)],
            Role::AddedCall => [row(from, 4), row(ports + class, 4)],
            Role::DroppedCall => [row(from, 5), row(ports + class, 5)],
        }
    });
    std::iter::once([features.kind, row(ports + features.class, 0)]).chain(parts)
}
