//! Building a network one service at a time, as the agent does: what may be added, and the
//! numbers that describe each choice. No number names a port, so one policy reads any instance.

mod calls;
mod decoder;
mod observe;
mod precomputed;
mod rotation;
mod state;
mod tour;

pub use calls::CALL_FEATURES;
pub use decoder::{Context, Decoder, Layer};
pub use observe::{CLASS_FEATURES, EDGE_FEATURES, NETWORK_FEATURES, Observations, PORT_FEATURES};
pub use precomputed::{NEIGHBOURS, Precomputed};
pub use rotation::Rotation;
pub use state::State;
pub use tour::tour;

/// Nearly the value itself around zero, and its logarithm far from it.
fn squash(value: f32) -> f32 {
    if value == 0.0 { 0.0 } else { (1.0 + value.abs().min(1e30)).ln().copysign(value) }
}

fn flag(holds: bool) -> f32 {
    f32::from(u8::from(holds))
}
