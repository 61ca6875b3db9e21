//! Types, channels, ensembles, rates and settings: checked values, no I/O.

mod builder;
mod channel;
mod coupled;
mod decoder;
mod degrees;
mod distribution;
mod domain;
mod ensemble;
mod error;
mod expression;
mod noise;
mod note;
pub mod number;
mod protograph;
mod rates;
mod setting;
mod settings;
pub mod text;
pub mod title;
mod value;
mod window;

pub use builder::SettingsBuilder;
pub use channel::Channel;
pub use coupled::{Coupled, ProtographChain, RandomChain, Sites};
pub use decoder::Decoder;
pub use degrees::{Degrees, MAX_DEGREE, Perspective, Polynomial};
pub use distribution::{Distribution, Form, TYPE_NAMES, other_form, times};
pub use domain::{Domain, Nudge};
pub use ensemble::{Ensemble, EnsembleKind};
pub(crate) use error::refuse;
pub use error::{Error, Result};
pub use noise::{
    CodeShape, Fitted, Gauge, MAX_POPULATION_MIB, Method, NoiseKind, NoisyChannel, PopulationSize, Quoted,
    SAMPLES_IN_CHUNK, SIGMAS, epsilon_of, sigma_of,
};
pub use note::Note;
pub use protograph::{Edge, MAX_ENTRIES, Protograph};
pub use rates::Rates;
pub use setting::{MAX_ITERATIONS, Refusal, Setting, Topic, Work, check_lengths};
pub use settings::{Change, Role, Settings};
pub use value::Value;
pub use window::Window;
