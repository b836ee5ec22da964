//! Service costs, cargo flows and network search for liner shipping.
//!
//! Money is USD per week, cargo is FFE per week and distance is nautical miles.

pub mod account;
pub mod batch;
pub mod construct;
pub mod error;
pub mod flow;
pub mod problem;
#[cfg(feature = "python")]
mod python;
pub mod repair;
pub mod schedule;
pub mod search;
#[cfg(test)]
mod testing;

#[macro_export]
macro_rules! knob {
    ($name:literal, $default:expr) => {{
        static V: std::sync::OnceLock<f64> = std::sync::OnceLock::new();
        *V.get_or_init(|| {
            std::env::var(concat!("K_", $name)).map_or($default, |v| v.parse().unwrap())
        })
    }};
}
