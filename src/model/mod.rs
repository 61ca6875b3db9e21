//! Types, channels, ensembles, rates and settings: checked values, no I/O.

mod channel;
mod decoder;
mod degrees;
mod distribution;
mod ensemble;
mod error;
mod expression;
pub mod number;
mod protograph;
mod rates;
mod setting;
mod settings;
pub mod text;

pub use channel::Channel;
pub use decoder::Decoder;
pub use degrees::{Degrees, MAX_DEGREE, Polynomial};
pub use distribution::{Distribution, Form, TYPE_NAMES, other_form};
pub use ensemble::{Ensemble, ProtographChain, RandomChain, Sites};
pub use error::{Error, Result};
pub use protograph::{Edge, MAX_ENTRIES, Protograph};
pub use rates::Rates;
pub use setting::{Domain, Nudge, Setting};
pub use settings::Settings;
