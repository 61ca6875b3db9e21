//! Every setting, defined once. Flags, panes, presets, sweeps, results and shards all read this table.

use crate::model::{Domain, MAX_DEGREE, SIGMAS, noise::CODE_ITER};

/// What is computed from settings. The table names the first five, and the others are made of those.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Work {
    /// The channel's rate bounds.
    Rates,
    /// One evolution.
    Run,
    Threshold,
    /// The code that is drawn from the ensemble.
    SampledCode,
    /// The frames that are sent through a given code, and their decoding.
    Frames,

    /// The rate bounds at the level as it was given. An Eb/N0 takes its rate from the ensemble.
    RatesAtLevel,
    /// The search for a threshold, which for some ensembles also tries the given e.
    Search,
    FixedPoints,
    Design,
    SampledFrames,
    /// The frames of a code that stands in place of the ensemble.
    FileFrames,
    /// The explorer and a preset keep every setting.
    Everything,
}

/// What a setting is about. That gives its heading in the help, and its pane.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Topic {
    Channel,
    /// Only noisy channels have these.
    Noise,
    Ensemble,
    /// How the ensemble is laid along a chain.
    Chain,
    Decoding,
    Sampling,
}

/// All that the program needs to know about a setting.
#[derive(Clone, Copy, Debug)]
pub struct Spec {
    /// The field in presets and JSON; with hyphens, the flag.
    pub name: &'static str,
    pub short: Option<char>,
    /// The name in a pane, which is accepted as input too.
    pub label: &'static str,
    pub topic: Topic,
    pub domain: Domain,
    /// This decides which results list the setting, what may vary it, what the explorer computes again
    /// after an edit, and which shards belong together.
    pub affects: &'static [Work],
    pub help: &'static str,
}

/// Makes the enum, its list and its specs from one table, so that none of them can miss a setting.
macro_rules! settings {
    ($($(#[$doc:meta])* $setting:ident { $($spec:tt)* })*) => {
        /// One of the values that make up [`Settings`](crate::Settings).
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Setting {
            $($(#[$doc])* $setting,)*
        }

        impl Setting {
            /// Every setting, in the order in which they are shown and applied.
            pub const ALL: &'static [Self] = &[$(Self::$setting),*];

            pub(crate) fn spec(self) -> Spec {
                use Work::*;
                match self {
                    $(Self::$setting => Spec { $($spec)* },)*
                }
            }
        }
    };
}

/// The most that a limit, or a request for so many, may be.
pub const MAX_ITERATIONS: u64 = 1_000_000_000;
const DEGREE: Domain = Domain::Whole { min: 2, max: MAX_DEGREE as u64, doubling: false };

settings! {
    /// A channel name, or five expressions in `e`.
    Channel {
        name: "channel", short: None, label: "family", topic: Topic::Channel,
        domain: Domain::Channel,
        affects: &[Rates, Run, Threshold, Frames],
        help: "How the five probabilities depend on e: a name, or five expressions in e",
    }
    /// The erasure parameter.
    Epsilon {
        name: "epsilon", short: Some('e'), label: "ε", topic: Topic::Channel,
        domain: Domain::Share { below_one: false },
        affects: &[Rates, Run, Frames],
        help: "The erasure parameter: the larger, the worse the channel",
    }
    /// The deviation of a noisy channel's noise, in place of e.
    Sigma {
        name: "sigma", short: None, label: "σ", topic: Topic::Noise,
        domain: Domain::Measure { min: *SIGMAS.start(), max: *SIGMAS.end(), step: 0.01, unit: "" },
        affects: &[Rates, Run, Frames],
        help: "The deviation of the noise in each real dimension, where A's signal is 1 or -1",
    }
    /// Es/N0 in dB, in place of e.
    Snr {
        name: "snr", short: None, label: "Es/N0", topic: Topic::Noise,
        domain: Domain::Measure { min: -43.0, max: 37.0, step: 0.1, unit: "dB" },
        affects: &[Rates, Run, Frames],
        help: "Es/N0: the energy of one of A's symbols over the density of the noise",
    }
    /// Eb/N0 in dB, in place of e.
    Ebn0 {
        name: "ebn0", short: None, label: "Eb/N0", topic: Topic::Noise,
        domain: Domain::Measure { min: -60.0, max: 80.0, step: 0.1, unit: "dB" },
        affects: &[Rates, Run, Frames],
        help: "Eb/N0: the same for a message bit, which is Es/N0 over the rate",
    }
    /// The amplitude of B's signal on a noisy channel.
    Gain {
        name: "gain", short: None, label: "gain", topic: Topic::Noise,
        domain: Domain::Measure { min: 0.0, max: 100.0, step: 0.05, unit: "" },
        affects: &[Rates, Run, Threshold, Frames],
        help: "The amplitude of B's signal at the relay, where A's is 1",
    }
    /// The angle between the two signals on `gaussian`, in degrees.
    Phase {
        name: "phase", short: None, label: "phase", topic: Topic::Noise,
        domain: Domain::Measure { min: -360.0, max: 360.0, step: 5.0, unit: "°" },
        affects: &[Rates, Run, Threshold, Frames],
        help: "The angle between A's and B's signals: at 90 they do not disturb each other",
    }
    /// The share of bits punctured at random.
    Puncture {
        name: "puncture", short: None, label: "puncture", topic: Topic::Channel,
        domain: Domain::Share { below_one: true },
        affects: &[Run, Threshold, Frames],
        help: "The share of bits left unsent, which raises the rate",
    }
    /// How a noisy channel is evolved: `matched` or `exact`.
    Method {
        name: "method", short: None, label: "method", topic: Topic::Noise,
        domain: Domain::Method,
        affects: &[Run, Threshold],
        help: "In noise, matched types are instant and approximate; exact evolves a population of messages",
    }
    /// The size of each population in exact evolution.
    Samples {
        name: "samples", short: None, label: "samples", topic: Topic::Noise,
        domain: Domain::Whole { min: 1000, max: 100_000_000, doubling: true },
        affects: &[Run, Threshold],
        help: "Messages in each population of the exact method: four times as many halve its uncertainty. The default is 20000 on a chain, and 100000 for a small ensemble",
    }
    /// `regular`, `irregular` or `protograph`. It follows from the settings below, and setting it converts them.
    Ensemble {
        name: "ensemble", short: None, label: "kind", topic: Topic::Ensemble,
        domain: Domain::Kind,
        affects: &[Run, Threshold, SampledCode],
        help: "The kind of code ensemble",
    }
    /// The variable degree.
    Dv {
        name: "dv", short: None, label: "dv", topic: Topic::Ensemble,
        domain: DEGREE,
        affects: &[Run, Threshold, SampledCode],
        help: "Checks on each bit: more of them protect better and lower the rate",
    }
    /// The check degree.
    Dc {
        name: "dc", short: None, label: "dc", topic: Topic::Ensemble,
        domain: DEGREE,
        affects: &[Run, Threshold, SampledCode],
        help: "Bits in each check: more of them raise the rate",
    }
    /// The edge degree distribution of the variables.
    Lambda {
        name: "lambda", short: None, label: "λ", topic: Topic::Ensemble,
        domain: Domain::Degrees,
        affects: &[Run, Threshold, SampledCode],
        help: "Edge degree distribution of the bits: 2:0.4,3:0.6 or 0.4x+0.6x^2; for shares of the bits themselves, node 2:0.5,3:0.5",
    }
    /// The edge degree distribution of the checks.
    Rho {
        name: "rho", short: None, label: "ρ", topic: Topic::Ensemble,
        domain: Domain::Degrees,
        affects: &[Run, Threshold, SampledCode],
        help: "Edge degree distribution of the checks: 6:1 or x^5; for shares of the checks themselves, node x^6",
    }
    /// A base matrix such as `[1 2; 2 1]`, or several as the components of a chain.
    Protograph {
        name: "protograph", short: None, label: "matrix", topic: Topic::Ensemble,
        domain: Domain::Matrix,
        affects: &[Run, Threshold, SampledCode],
        help: "A base matrix, as a file or as [1 2; 2 1]; several are the B0, B1, ... of a chain",
    }
    /// The columns of the base matrix that are never sent, counted from 1.
    PuncturedColumns {
        name: "punctured_columns", short: None, label: "unsent", topic: Topic::Ensemble,
        domain: Domain::Columns,
        affects: &[Run, Threshold, SampledCode],
        help: "Columns of the base matrix that are never sent, counted from 1, as in 1,2 or 1:2",
    }
    /// Positions run from −L to L.
    HalfLength {
        name: "half_length", short: Some('L'), label: "L", topic: Topic::Chain,
        domain: Domain::Whole { min: 0, max: 1_000_000, doubling: true },
        affects: &[Run, Threshold, SampledCode],
        help: "Positions run from -L to L: a longer chain loses less rate and decodes later",
    }
    /// The number of positions. It is 2L + 1 if it is odd, and an even one has no L.
    Positions {
        name: "positions", short: None, label: "N", topic: Topic::Chain,
        domain: Domain::Whole { min: 1, max: 2_000_001, doubling: true },
        affects: &[Run, Threshold, SampledCode],
        help: "The number of positions, which is 2L+1 or any even number",
    }
    /// The coupling width.
    Width {
        name: "width", short: Some('w'), label: "w", topic: Topic::Chain,
        domain: Domain::Whole { min: 1, max: 10_000, doubling: false },
        affects: &[Run, Threshold, SampledCode],
        help: "Coupling width: the positions over which a bit spreads its edges",
    }
    /// `jcf`, `cf` or `df`.
    Decoder {
        name: "decoder", short: None, label: "decoder", topic: Topic::Decoding,
        domain: Domain::Decoder,
        affects: &[Run, Threshold, Frames],
        help: "jcf uses all it hears to get the XOR, cf ignores lone bits, df must get both bits",
    }
    /// The positions in the sliding window, or `none` to iterate on the whole chain at once.
    Window {
        name: "window", short: None, label: "window", topic: Topic::Decoding,
        domain: Domain::Optional { max: 100_000, usual: 12 },
        affects: &[Run, Threshold, Frames],
        help: "Positions that the relay holds at a time as it slides along the chain: its latency",
    }
    /// The iterations at each placement of the window.
    WindowIter {
        name: "window_iter", short: None, label: "I", topic: Topic::Decoding,
        domain: Domain::Whole { min: 1, max: 1_000_000, doubling: true },
        affects: &[Run, Threshold, Frames],
        help: "Iterations before the window moves on: the wave must gain a position in that time",
    }
    /// The iteration limit, or `unlimited`. A window has its own instead.
    MaxIter {
        name: "max_iter", short: None, label: "limit", topic: Topic::Decoding,
        domain: Domain::Limit { max: MAX_ITERATIONS },
        affects: &[Run, Threshold],
        help: "The iteration limit: a wave that needs more counts as a failure",
    }
    /// The residual erasure that counts as decoded.
    Target {
        name: "target", short: None, label: "target", topic: Topic::Decoding,
        domain: Domain::Decades { min: 1e-12, max: 0.1 },
        affects: &[Run, Threshold],
        help: "The residual erasure that counts as decoded",
    }
    /// The variables per position of a sampled code.
    Variables {
        name: "variables", short: Some('M'), label: "M", topic: Topic::Sampling,
        domain: Domain::Whole { min: 1, max: 100_000_000, doubling: true },
        affects: &[SampledCode],
        help: "Bits per position in a sampled code",
    }
    /// The iteration limit of a real code's decoder in noise, or `none` to go on while it gains.
    CodeIter {
        name: "code_iter", short: None, label: "code iter", topic: Topic::Noise,
        domain: Domain::Optional { max: 100_000, usual: CODE_ITER },
        affects: &[Frames],
        help: "A real code's iteration limit in noise: 100 by default. With none, the default on a chain, it goes on until 100 in a row bring no gain",
    }
    /// The seed of a sampled code and its frames, and of exact evolution in noise.
    Seed {
        name: "seed", short: None, label: "seed", topic: Topic::Sampling,
        domain: Domain::Whole { min: 0, max: u64::MAX, doubling: false },
        affects: &[SampledCode, Frames],
        help: "Fixes the sampled code and its frames, and the populations of the exact method",
    }
}
