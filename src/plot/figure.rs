//! A finished drawing, and the formats in which it is saved.

use std::path::{Path, PathBuf};

use anyhow::Context;
use resvg::{tiny_skia, usvg};

use crate::{
    files::{cannot_write, check_output, write_atomically},
    model::{Error, Result},
};

const PNG_SCALE: f32 = 2.0;
/// This makes a figure about as wide as the text of a page.
const PDF_PIXELS_PER_INCH: f32 = 120.0;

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
pub struct Figure(pub(super) String);

impl Figure {
    /// Finds a wrong extension, or a `path` that must not be written, before any computing is spent.
    pub fn check_path(path: &Path, inputs: &[PathBuf]) -> anyhow::Result<()> {
        ImageFormat::of(path)?;
        check_output(path, inputs)
    }

    pub fn save(&self, path: &Path) -> anyhow::Result<()> {
        let contents = match ImageFormat::of(path)? {
            ImageFormat::Svg => Ok(self.0.clone().into_bytes()),
            ImageFormat::Png => self.png(),
            ImageFormat::Pdf => self.pdf(),
        };
        write_atomically(path, &contents.map_err(|cause| cannot_write(path, cause))?)
    }

    /// The drawing with its text set in the font that the program carries.
    fn tree(&self) -> anyhow::Result<usvg::Tree> {
        let mut options = usvg::Options::default();
        options.fontdb_mut().load_font_data(dejavu::sans::regular().to_vec());
        Ok(usvg::Tree::from_str(&self.0, &options)?)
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
