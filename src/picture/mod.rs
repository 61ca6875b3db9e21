//! What a picture shows, in numbers and names. A pane and a figure of the same thing both draw from here.

mod axis;
mod chart;
mod colours;
mod errors;
mod naming;
mod rate;
mod sweep;

pub use axis::{Axis, Spacing};
pub use chart::{Chart, Hue, Kind, Line, Marker, Point, Series};
pub use colours::{Palette, Rgb};
pub use errors::{CodeCounts, error_chart};
pub use rate::{RatePoint, rate_chart};
pub use sweep::Curves;
