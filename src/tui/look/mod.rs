//! What the terminal can show, and the colours and characters chosen to suit it.

mod flags;
mod glyphs;
mod shades;
mod theme;

pub use flags::{Background, ColourDepth, GlyphSet, TERMINAL, TerminalFlags};
pub use glyphs::{label, simplify};
pub use theme::{Ink, Theme};

const REMOTE_BANDWIDTH: u64 = 30_000;
const SLOW_BANDWIDTH: u64 = 12_000;
const LOCAL_BANDWIDTH: u64 = 2_000_000;

pub struct Environment {
    pub theme: Theme,
    pub bandwidth: u64,
    /// Whether to ask the terminal for its background colour.
    pub ask_background: bool,
}

impl Environment {
    /// Follows the `flags`, and otherwise the environment variables that `variable` gives if not empty.
    pub fn detect(flags: &TerminalFlags, variable: impl Fn(&str) -> Option<String>) -> Self {
        let term = variable("TERM").unwrap_or_default();
        let is = |names: &[&str]| names.iter().any(|name| term.contains(name));
        let is_console = term == "linux" || term.starts_with("linux-");
        let is_vt = term.starts_with("vt");
        let is_windows_terminal = cfg!(windows) && variable("WT_SESSION").is_some();

        // A multiplexer may have been started locally and attached from afar.
        let may_be_remote = ["SSH_CONNECTION", "SSH_CLIENT", "SSH_TTY", "TMUX", "STY"]
            .into_iter()
            .any(|name| variable(name).is_some());
        let bandwidth =
            flags.bandwidth.unwrap_or(if may_be_remote { REMOTE_BANDWIDTH } else { LOCAL_BANDWIDTH });

        // COLORTERM does not cross SSH, so true colour needs evidence and 256 is the assumption.
        let claims_rgb =
            variable("COLORTERM").is_some_and(|value| ["truecolor", "24bit"].contains(&value.as_str()));
        let depth = flags.color.unwrap_or(match term.as_str() {
            _ if variable("NO_COLOR").is_some() || is_vt || term.ends_with("-mono") => ColourDepth::None,
            // Bars in one colour take a tenth of the bytes of shaded bands.
            _ if bandwidth < SLOW_BANDWIDTH => ColourDepth::Basic,
            _ if claims_rgb
                || is_windows_terminal
                || is(&["direct", "kitty", "alacritty", "ghostty", "wezterm", "foot"]) =>
            {
                ColourDepth::Truecolor
            }
            _ if is_console || is(&["-16color", "-8color", "-color"]) => ColourDepth::Basic,
            "ansi" | "screen" | "rxvt" => ColourDepth::Basic,
            _ => ColourDepth::Indexed,
        });

        let locale =
            ["LC_ALL", "LC_CTYPE", "LANG"].into_iter().find_map(&variable).unwrap_or_default().to_lowercase();
        // A Windows console takes Unicode whatever the locale, but its older fonts lack braille.
        let has_unicode = cfg!(windows) || (locale.replace('-', "").contains("utf8") && !is_vt);
        let lacks_braille = is_console || (cfg!(windows) && !is_windows_terminal);
        let glyphs = flags.glyphs.unwrap_or(match has_unicode {
            true if lacks_braille => GlyphSet::Blocks,
            true => GlyphSet::Braille,
            false => GlyphSet::Ascii,
        });

        let is_light = variable("COLORFGBG")
            .is_some_and(|colours| matches!(colours.rsplit(';').next(), Some("7" | "15")));
        let background =
            flags.background.unwrap_or(if is_light { Background::Light } else { Background::Dark });

        // With fewer shades, fewer cells change from one frame to the next.
        let shades = match bandwidth {
            0..SLOW_BANDWIDTH => 8,
            SLOW_BANDWIDTH..100_000 => 32,
            _ => 64,
        };
        let can_answer = cfg!(unix) && !is_console;
        let ask_background = flags.background.is_none() && depth != ColourDepth::None && can_answer;
        Self { theme: Theme { depth, glyphs, background, shades }, bandwidth, ask_background }
    }
}
