//! Soft information in vectors of single precision, for exact evolution and for real codes in noise.
//!
//! Only operations that IEEE 754 rounds one way are used, and none is fused. So a seed gives the same bits on
//! every instruction set. All must be inlined into the caller's `dispatch!`, hence the plain loops.
//!
//! The four pairs are numbered A + 2B. Where only one bit matters, there are two values in their place.

mod entropy;
mod lanes;
#[cfg(test)]
pub mod plain;
mod radio;

pub use entropy::Entropies;
pub use lanes::{LANES, Lanes, splat, total};
pub use radio::Radio;
