//! Figures. They are drawn once, as SVG, and a PNG or a PDF is made from that.

mod axes;
mod chart;
mod figure;
mod labels;
mod legend;
mod marks;
mod sheet;
mod wave;

pub use chart::chart_figure;
pub use figure::{Figure, ImageFormat};
pub use wave::{resolved, wave_figure};
