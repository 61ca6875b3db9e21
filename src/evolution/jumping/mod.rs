//! Jumps over the iterations in which waves only travel.
//!
//! A [`Survey`](survey::Survey) finds the waves of a long chain, a [`Leg`](leg::Leg) times one of them and sees
//! whether it keeps its shape, and the [`Timer`] goes on with both until a [`Jump`] is safe.

mod jump;
mod leg;
mod survey;
mod timer;

pub use jump::Jump;
pub use timer::Timer;
