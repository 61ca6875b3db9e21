//! What all figures share: the sheet, the type, the colours, the axes and the file formats.

use std::path::Path;

use anyhow::Context;
use plotters::{
    coord::{Shift, ranged1d::ValueFormatter},
    prelude::*,
};
use resvg::{tiny_skia, usvg};

use crate::{
    files::{cannot_write, write_atomically},
    model::{Error, Result, text},
};

/// plotters rounds to whole units, so the sheet has this many to a pixel.
const UNITS_PER_PIXEL: u32 = 4;
const WIDTH: u32 = 3200;
const PNG_SCALE: f32 = 2.0;
/// This makes a figure about as wide as the text of a page.
const PDF_PIXELS_PER_INCH: f32 = 120.0;
const FONT: &str = "DejaVu Sans, Helvetica, Arial, sans-serif";

/// Okabe and Ito's colours, which colour-blind readers can tell apart.
pub(super) const COLOURS: [RGBColor; 6] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
    RGBColor(86, 180, 233),
];

pub(super) type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;
pub(super) type Chart<'a, 'b, X, Y> = ChartContext<'a, SVGBackend<'b>, Cartesian2d<X, Y>>;
pub(super) type Drawn<T = ()> = std::result::Result<T, DrawingAreaErrorKind<std::io::Error>>;

pub(super) fn font(size: u32) -> TextStyle<'static> {
    (FONT, size).into_font().into()
}

/// A chart with room for its axes.
pub(super) fn frame<'a, 'b, 'c>(area: &'a Area<'b>, title: &str) -> ChartBuilder<'a, 'c, SVGBackend<'b>> {
    let mut builder = ChartBuilder::on(area);
    builder.margin(50).margin_right(90).x_label_area_size(200).y_label_area_size(300);
    builder.caption(text::printable(title), font(76));
    builder
}

/// Draws labelled axes and a light grid.
pub(super) fn axes<X, Y>(
    chart: &mut Chart<X, Y>,
    [x, y]: [&str; 2],
    y_format: &dyn Fn(&f64) -> String,
) -> Drawn
where
    X: Ranged<ValueType = f64> + ValueFormatter<f64>,
    Y: Ranged<ValueType = f64> + ValueFormatter<f64>,
{
    let mut mesh = chart.configure_mesh();
    mesh.x_desc(x).y_desc(y).label_style(font(64)).axis_desc_style(font(76)).set_all_tick_mark_size(20);
    mesh.axis_style(BLACK.stroke_width(4)).bold_line_style(RGBColor(225, 225, 225).stroke_width(3));
    mesh.max_light_lines(0).x_label_formatter(&plain_number).y_label_formatter(y_format).draw()
}

pub(super) fn plain_number(value: &f64) -> String {
    ((value * 1e9).round() / 1e9 + 0.0).to_string()
}

pub(super) fn legend<'a, 'b: 'a, X: Ranged, Y: Ranged>(
    chart: &mut Chart<'a, 'b, X, Y>,
    at: SeriesLabelPosition,
) -> Drawn {
    let mut labels = chart.configure_series_labels();
    labels.position(at).label_font(font(62)).legend_area_size(170).margin(40);
    labels.background_style(WHITE.mix(0.9)).border_style(RGBColor(170, 170, 170).stroke_width(3)).draw()
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ImageFormat {
    Svg,
    Png,
    Pdf,
}

impl ImageFormat {
    /// The format that `path` asks for.
    pub fn of(path: &Path) -> Result<Self> {
        match path.extension().map(|extension| extension.to_string_lossy().to_lowercase()).as_deref() {
            Some("svg") => Ok(Self::Svg),
            Some("png") => Ok(Self::Png),
            Some("pdf") => Ok(Self::Pdf),
            _ => Err(Error::Invalid(format!(
                "{}: a figure's name must end in .svg, .png or .pdf",
                path.display()
            ))),
        }
    }
}

/// A finished drawing.
pub struct Figure {
    svg: String,
}

impl Figure {
    /// Finds a wrong extension or a missing folder before any computing is spent.
    pub fn check_path(path: &Path) -> anyhow::Result<()> {
        ImageFormat::of(path)?;
        let folder = Path::new(".").join(path.with_file_name(""));
        folder.metadata().map(drop).map_err(|cause| cannot_write(path, cause))
    }

    pub(super) fn draw(height: u32, paint: impl FnOnce(&Area) -> Drawn) -> Result<Self> {
        let mut svg = String::new();
        let sheet = SVGBackend::with_string(&mut svg, (WIDTH, height)).into_drawing_area();
        let drawn = sheet.fill(&WHITE).and_then(|()| paint(&sheet)).and_then(|()| sheet.present());
        drop(sheet);
        drawn.map_err(|error| Error::Invalid(format!("cannot draw the figure: {error}")))?;
        let size = |scale: u32| format!(r#"width="{}" height="{}""#, WIDTH / scale, height / scale);
        // Smoothing the edges of a heatmap's cells would draw a grid over it.
        let style = "<style>rect{shape-rendering:crispEdges;stroke-width:4}</style>\n</svg>";
        Ok(Self { svg: svg.replacen(&size(1), &size(UNITS_PER_PIXEL), 1).replace("</svg>", style) })
    }

    pub fn save(&self, path: &Path) -> anyhow::Result<()> {
        let contents = match ImageFormat::of(path)? {
            ImageFormat::Svg => Ok(self.svg.clone().into_bytes()),
            ImageFormat::Png => self.png(),
            ImageFormat::Pdf => self.pdf(),
        };
        write_atomically(path, &contents.map_err(|cause| cannot_write(path, cause))?)
    }

    /// The drawing with its text set in the font that the program carries.
    fn tree(&self) -> anyhow::Result<usvg::Tree> {
        let mut options = usvg::Options::default();
        options.fontdb_mut().load_font_data(dejavu::sans::regular().to_vec());
        Ok(usvg::Tree::from_str(&self.svg, &options)?)
    }

    fn png(&self) -> anyhow::Result<Vec<u8>> {
        let tree = self.tree()?;
        let size = tree.size().to_int_size().scale_by(PNG_SCALE).context("no size")?;
        let mut pixels = tiny_skia::Pixmap::new(size.width(), size.height()).context("no size")?;
        resvg::render(&tree, tiny_skia::Transform::from_scale(PNG_SCALE, PNG_SCALE), &mut pixels.as_mut());
        Ok(pixels.encode_png()?)
    }

    /// Its text stays text, and the glyphs that it uses are embedded.
    fn pdf(&self) -> anyhow::Result<Vec<u8>> {
        let page = svg2pdf::PageOptions { dpi: PDF_PIXELS_PER_INCH };
        svg2pdf::to_pdf(&self.tree()?, svg2pdf::ConversionOptions::default(), page)
            .map_err(|error| anyhow::anyhow!("{error}"))
    }
}
