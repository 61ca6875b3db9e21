//! Figures as SVG or PNG. They are drawn once, as SVG, and a PNG is that picture rasterised.

mod canvas;
mod errors;
mod rate;
mod wave;

pub use canvas::{Figure, ImageFormat};
pub use errors::{ErrorCurve, ErrorPoint, error_figure};
pub use rate::{rate_curves, rate_figure};
pub use wave::wave_figure;
