//! Copying with the control sequence OSC 52, which travels with the output and so crosses SSH.

use crossterm::{Command, clipboard::CopyToClipboard};

/// Terminals drop a longer text on its way to the clipboard, and a shell would soon refuse it.
pub const MAX_COPIED_BYTES: usize = 64_000;
/// GNU screen prints the rest of a longer control string. Version 4.9 allows 768 bytes; this leaves room for older ones.
const BYTES_IN_PIECE: usize = 250;

/// The way to the terminal that has the clipboard.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Clipboard {
    #[default]
    Direct,
    /// GNU screen does not know OSC 52, but passes on what device control strings hold, piece by piece.
    ThroughScreen,
    /// Seen across SSH, tmux may call itself `screen` too. It follows a single piece, but not several.
    ThroughScreenOrTmux,
}

impl Clipboard {
    /// `variable` gives the environment variables that are not empty.
    pub fn detect(variable: impl Fn(&str) -> Option<String>) -> Self {
        let term = variable("TERM").unwrap_or_default();
        match (variable("STY").is_some(), variable("TMUX").is_some()) {
            _ if term.starts_with("tmux") => Self::Direct,
            (false, true) => Self::Direct,
            (true, false) => Self::ThroughScreen,
            // Only GNU screen names the outer terminal too, as in `screen.xterm-256color`.
            _ if term.starts_with("screen.") => Self::ThroughScreen,
            (is_in_screen, _) if is_in_screen || term.starts_with("screen") => Self::ThroughScreenOrTmux,
            _ => Self::Direct,
        }
    }

    /// What to write to copy `text`; `None` if it is too long for this way.
    pub fn sequence(self, text: &str) -> Option<String> {
        if text.len() > MAX_COPIED_BYTES {
            return None;
        }
        let mut sequence = String::new();
        CopyToClipboard::to_clipboard_from(text).write_ansi(&mut sequence).ok()?;
        if self == Self::Direct {
            return Some(sequence);
        }
        // The usual terminator would end the piece that holds it.
        let sequence = sequence.replace("\x1b\\", "\x07");
        if self == Self::ThroughScreenOrTmux && sequence.len() > BYTES_IN_PIECE {
            return None;
        }
        let wrapped = |piece| format!("\x1bP{}\x1b\\", String::from_utf8_lossy(piece));
        Some(sequence.as_bytes().chunks(BYTES_IN_PIECE).map(wrapped).collect())
    }
}

#[cfg(test)]
mod tests {
    use super::{Clipboard::*, *};

    #[test]
    fn the_way_follows_from_the_environment() {
        let cases = [
            ("TERM=xterm", Direct),
            ("TERM=screen TMUX=1", Direct),
            ("TERM=tmux-256color TMUX=1 STY=1", Direct),
            ("TERM=xterm STY=1", ThroughScreen),
            ("TERM=screen.xterm-256color", ThroughScreen),
            ("TERM=screen-256color", ThroughScreenOrTmux),
            ("TERM=screen TMUX=1 STY=1", ThroughScreenOrTmux),
        ];
        for (environment, way) in cases {
            let variable = |name: &str| {
                environment
                    .split(' ')
                    .find_map(|pair| Some(pair.strip_prefix(name)?.strip_prefix('=')?.into()))
            };
            assert_eq!(Clipboard::detect(variable), way, "{environment}");
        }
    }

    #[test]
    fn screen_gets_short_pieces_that_join_to_the_whole() {
        let long = "A".repeat(3000);
        let sequence = ThroughScreen.sequence(&long).unwrap();
        let pieces: Vec<_> =
            sequence.split_terminator("\x1b\\").map(|piece| piece.strip_prefix("\x1bP").unwrap()).collect();
        assert!(pieces.iter().all(|piece| piece.len() <= BYTES_IN_PIECE));
        assert_eq!(pieces.concat(), format!("\x1b]52;c;{}\x07", "QUFB".repeat(1000)));

        assert_eq!(ThroughScreenOrTmux.sequence(&long), None);
        assert_eq!(ThroughScreenOrTmux.sequence("AAA").unwrap(), "\x1bP\x1b]52;c;QUFB\x07\x1b\\");
    }
}
