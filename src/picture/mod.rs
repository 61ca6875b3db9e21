//! What a picture shows, in numbers and names. A pane and a figure of the same thing both draw from here.

mod axis;
mod chart;
mod colours;
mod course;
mod errors;
mod fixed_points;
mod lane;
mod naming;
mod past;
mod rate;
mod sweep;
mod sweep_figure;
mod wave;

pub use axis::{Axis, Spacing, Tick};
pub use chart::{Chart, Hue, Kind, Line, Marker, Point, Series, Shares};
pub use colours::{Palette, Rgb, band_strength, mixed};
pub use errors::error_chart;
pub use fixed_points::{fixed_point_chart, least_fixed_point};
pub use lane::{Lane, Progress, Reading, Run, Sample, Source, stretched};
pub use naming::{brief_values, differing};
pub use past::{Past, Rows, Shade};
pub use rate::{RatePoint, rate_chart};
pub use sweep::Curves;
pub use sweep_figure::{check_sweep_chart, sweep_chart};
pub use wave::{Moment, Viewport, Wave, signal_name, sites_in_view};
