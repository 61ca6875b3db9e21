//! The flags that say what the terminal can show.

use clap::{Args, ValueEnum};

use crate::model::number;

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum ColourDepth {
    #[value(alias = "truecolour", alias = "24bit", alias = "rgb")]
    Truecolor,
    #[value(name = "256")]
    Indexed,
    #[value(name = "16")]
    Basic,
    #[value(alias = "never")]
    None,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum GlyphSet {
    Braille,
    Blocks,
    Ascii,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Background {
    Dark,
    Light,
}

pub const TERMINAL: &str = "Terminal";

#[derive(Args)]
pub struct TerminalFlags {
    /// Colours to use [default: detected]
    #[arg(long, alias = "colour", ignore_case = true, help_heading = TERMINAL)]
    pub color: Option<ColourDepth>,
    /// Characters to draw with [default: detected]
    #[arg(long, ignore_case = true, help_heading = TERMINAL)]
    pub glyphs: Option<GlyphSet>,
    /// The terminal's background [default: detected]
    #[arg(long, ignore_case = true, help_heading = TERMINAL)]
    pub background: Option<Background>,
    /// Bytes a second to spend on animation, such as 4k or 1M [default: 30k over SSH or in tmux, else 2M]
    #[arg(long, value_name = "BYTES", value_parser = bandwidth, help_heading = TERMINAL)]
    pub bandwidth: Option<u64>,
    /// Start with the mouse off, so that text can be selected
    #[arg(long, help_heading = TERMINAL)]
    pub no_mouse: bool,
}

fn bandwidth(text: &str) -> Result<u64, String> {
    let text = text.to_lowercase();
    let amount = text.trim_end_matches("/s").trim_end_matches('b');
    let unit = [('k', 1e3), ('m', 1e6)].into_iter().find(|&(suffix, _)| amount.ends_with(suffix));
    let bytes = number::real(amount.trim_end_matches(['k', 'm']))? * unit.map_or(1.0, |(_, factor)| factor);
    if bytes >= 500.0 {
        Ok(bytes as u64)
    } else {
        Err("the least is 500 bytes a second; write 4k for 4 kB/s".into())
    }
}
