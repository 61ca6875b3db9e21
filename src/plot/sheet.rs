//! An SVG sheet to draw on, in pixels from the top left.

use std::sync::LazyLock;

use svg::{
    Document, Node,
    node::element::{Circle, Polygon, Polyline, Rectangle, Text},
};

use super::Figure;
use crate::{
    model::text::printable,
    picture::{Hue, Palette, Rgb},
};

pub const WIDTH: f64 = 800.0;
pub const MARGIN: f64 = 12.0;
pub const PALETTE: Palette = Palette::LIGHT;
/// The sizes of type. They stay legible in one column of a paper.
pub const SMALL: f64 = 14.0;
pub const NORMAL: f64 = 17.0;
pub const LARGE: f64 = 19.0;
/// From one line of text to the next, in sizes of its type.
pub const LEADING: f64 = 1.45;
const FONT: &str = "DejaVu Sans, Helvetica, Arial, sans-serif";

pub type Spot = [f64; 2];

#[derive(Clone, Copy, Debug)]
pub struct Area {
    pub left: f64,
    pub top: f64,
    pub right: f64,
    pub bottom: f64,
}

impl Area {
    pub fn around([x, y]: Spot, width: f64, height: f64) -> Self {
        Self {
            left: x - width / 2.0,
            top: y - height / 2.0,
            right: x + width / 2.0,
            bottom: y + height / 2.0,
        }
    }

    pub fn width(self) -> f64 {
        self.right - self.left
    }

    pub fn height(self) -> f64 {
        self.bottom - self.top
    }

    /// The spot at these shares of the width and of the height, upwards from the bottom left.
    pub fn at(self, [across, up]: [f64; 2]) -> Spot {
        [self.left + across * self.width(), self.bottom - up * self.height()]
    }

    pub fn overlaps(self, other: Self) -> bool {
        self.left < other.right
            && other.left < self.right
            && self.top < other.bottom
            && other.top < self.bottom
    }

    pub fn contains(self, other: Self) -> bool {
        self.left <= other.left
            && other.right <= self.right
            && self.top <= other.top
            && other.bottom <= self.bottom
    }
}

#[derive(Clone, Copy)]
pub struct Stroke {
    pub colour: Rgb,
    pub width: f64,
    /// As SVG gives them: lengths drawn and left out, in turn.
    pub dashes: Option<&'static str>,
}

impl Stroke {
    pub fn solid(colour: Rgb, width: f64) -> Self {
        Self { colour, width, dashes: None }
    }

    fn apply(self, mut shape: impl Node) -> impl Node {
        shape.assign("fill", "none");
        shape.assign("stroke", hex(self.colour));
        shape.assign("stroke-width", self.width);
        shape.assign("stroke-linejoin", "round");
        if let Some(dashes) = self.dashes {
            shape.assign("stroke-dasharray", dashes);
        }
        shape
    }
}

/// The part of a text that lies at its spot.
#[derive(Clone, Copy)]
pub enum Anchor {
    Start,
    Middle,
    End,
    /// The middle of a text that runs upwards.
    Upright,
}

#[derive(Default)]
pub struct Sheet {
    shapes: Vec<Box<dyn Node>>,
}

impl Sheet {
    pub fn line(&mut self, spots: &[Spot], stroke: Stroke) {
        self.shapes.push(Box::new(stroke.apply(Polyline::new().set("points", listed(spots)))));
    }

    pub fn outline(&mut self, corners: &[Spot], stroke: Stroke) {
        self.shapes.push(Box::new(stroke.apply(Polygon::new().set("points", listed(corners)))));
    }

    pub fn circle(&mut self, [x, y]: Spot, radius: f64, stroke: Stroke) {
        let circle = Circle::new().set("cx", rounded(x)).set("cy", rounded(y)).set("r", radius);
        self.shapes.push(Box::new(stroke.apply(circle)));
    }

    pub fn fill(&mut self, area: Area, colour: Rgb) {
        let corner = Rectangle::new().set("x", rounded(area.left)).set("y", rounded(area.top));
        let rectangle = corner.set("width", rounded(area.width())).set("height", rounded(area.height()));
        self.shapes.push(Box::new(rectangle.set("fill", hex(colour))));
    }

    pub fn fill_shape(&mut self, corners: &[Spot], colour: Rgb) {
        self.shapes.push(Box::new(Polygon::new().set("points", listed(corners)).set("fill", hex(colour))));
    }

    /// Writes `text` with the middle of its height at `y`.
    pub fn text(&mut self, text: &str, [x, y]: Spot, anchor: Anchor, size: f64, hue: Hue) {
        let (x, y) = (rounded(x), rounded(y));
        let baseline = rounded(y + 0.36 * size);
        let text = Text::new(printable(text)).set("x", x).set("y", baseline).set("font-size", size);
        let text = text.set("fill", hex(PALETTE.of(hue)));
        self.shapes.push(Box::new(match anchor {
            Anchor::Start => text,
            Anchor::Middle => text.set("text-anchor", "middle"),
            Anchor::End => text.set("text-anchor", "end"),
            Anchor::Upright => {
                text.set("text-anchor", "middle").set("transform", format!("rotate(-90 {x} {y})"))
            }
        }));
    }

    /// Writes `text` in the middle of the sheet from `top` down, on as many lines as it needs. Returns its bottom.
    pub fn heading(&mut self, text: &str, mut top: f64, size: f64) -> f64 {
        for line in wrapped(text, size, WIDTH - 40.0) {
            self.text(&line, [WIDTH / 2.0, top + size * LEADING / 2.0], Anchor::Middle, size, Hue::Plain);
            top += size * LEADING;
        }
        top
    }

    pub fn finish(self, height: f64) -> Figure {
        let height = height.ceil();
        let paper = Rectangle::new().set("width", WIDTH).set("height", height).set("fill", "white");
        let sized = Document::new().set("width", WIDTH).set("height", height);
        let blank = sized.set("viewBox", (0, 0, WIDTH, height)).set("font-family", FONT).add(paper);
        Figure(self.shapes.into_iter().fold(blank, Document::add).to_string())
    }
}

pub fn text_width(text: &str, size: f64) -> f64 {
    static FACE: LazyLock<Option<ttf_parser::Face>> =
        LazyLock::new(|| ttf_parser::Face::parse(dejavu::sans::regular(), 0).ok());
    let ems = |c: char| {
        let face = FACE.as_ref()?;
        Some(f64::from(face.glyph_hor_advance(face.glyph_index(c)?)?) / f64::from(face.units_per_em()))
    };
    size * text.chars().map(|c| ems(c).unwrap_or(1.0)).sum::<f64>()
}

/// `text` in lines of at most `room` pixels, or of one word.
pub fn wrapped(text: &str, size: f64, room: f64) -> Vec<String> {
    let mut lines = Vec::<String>::new();
    for word in text.split(' ') {
        match lines.last_mut() {
            Some(line) if text_width(&format!("{line} {word}"), size) <= room => line.extend([" ", word]),
            _ => lines.push(word.into()),
        }
    }
    lines
}

fn rounded(pixels: f64) -> f64 {
    (pixels * 100.0).round() / 100.0
}

fn listed(spots: &[Spot]) -> String {
    spots.iter().map(|&[x, y]| format!("{},{}", rounded(x), rounded(y))).collect::<Vec<_>>().join(" ")
}

fn hex([red, green, blue]: Rgb) -> String {
    format!("#{red:02x}{green:02x}{blue:02x}")
}
