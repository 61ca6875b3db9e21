//! The sheet of the figure of a wave.

use plotters::{coord::Shift, prelude::*};

use super::Figure;
use crate::model::{Error, Result};

/// plotters rounds to whole units, so the sheet has this many to a pixel.
const UNITS_PER_PIXEL: u32 = 4;
const WIDTH: u32 = 3200;
const FONT: &str = "DejaVu Sans, Helvetica, Arial, sans-serif";

pub(super) type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;
pub(super) type Drawn<T = ()> = std::result::Result<T, DrawingAreaErrorKind<std::io::Error>>;

pub(super) fn font(size: u32) -> TextStyle<'static> {
    (FONT, size).into_font().into()
}

pub(super) fn plain_number(value: &f64) -> String {
    ((value * 1e9).round() / 1e9 + 0.0).to_string()
}

impl Figure {
    pub(super) fn draw(height: u32, paint: impl FnOnce(&Area) -> Drawn) -> Result<Self> {
        let mut svg = String::new();
        let sheet = SVGBackend::with_string(&mut svg, (WIDTH, height)).into_drawing_area();
        let drawn = sheet.fill(&WHITE).and_then(|()| paint(&sheet)).and_then(|()| sheet.present());
        drop(sheet);
        drawn.map_err(|error| Error::Invalid(format!("cannot draw the figure: {error}")))?;
        let size = |scale: u32| format!(r#"width="{}" height="{}""#, WIDTH / scale, height / scale);
        // Smoothing the edges of a heatmap's cells would draw a grid over it.
        let style = "<style>rect{shape-rendering:crispEdges;stroke-width:4}</style>\n</svg>";
        Ok(Self::new(svg.replacen(&size(1), &size(UNITS_PER_PIXEL), 1).replace("</svg>", style)))
    }
}
