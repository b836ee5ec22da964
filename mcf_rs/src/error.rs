//! Everything that can go wrong.

/// A refusal of the caller's input.
#[derive(Debug, PartialEq, thiserror::Error)]
pub enum Error {
    #[error("{0}")]
    Invalid(String),
    /// One sentence per broken rule.
    #[error("the network is infeasible: {}", .0.join("; "))]
    Infeasible(Vec<String>),
}

pub type Result<T> = std::result::Result<T, Error>;

pub(crate) fn require(holds: bool, cause: impl FnOnce() -> String) -> Result<()> {
    if holds { Ok(()) } else { Err(Error::Invalid(cause())) }
}
