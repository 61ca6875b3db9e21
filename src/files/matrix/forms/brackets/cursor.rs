//! A place in a text. It is cheap to copy, which is how the readers look ahead.

use crate::{files::Fault, model::text::quoted};

#[derive(Clone, Copy)]
pub(super) struct Cursor<'a> {
    pub rest: &'a str,
    pub line: usize,
}

/// What stood between two things. Where several kinds did, the last in this list counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Gap {
    Space,
    NewLine,
    Comma,
    Semicolon,
}

impl<'a> Cursor<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { rest: text, line: 1 }
    }

    pub fn peek(&self) -> Option<char> {
        self.rest.chars().next()
    }

    /// Passes and returns the next `length` bytes.
    pub fn advance(&mut self, length: usize) -> &'a str {
        let (passed, rest) = self.rest.split_at(length);
        self.line += passed.bytes().filter(|&byte| byte == b'\n').count();
        self.rest = rest;
        passed
    }

    pub fn take(&mut self, wanted: &str) -> bool {
        let is_there = self.rest.starts_with(wanted);
        if is_there {
            self.advance(wanted.len());
        }
        is_there
    }

    pub fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        self.advance(self.rest.find(|c| !wanted(c)).unwrap_or(self.rest.len()))
    }

    /// What lies between here and a `later` place.
    pub fn up_to(&self, later: Self) -> &'a str {
        &self.rest[..self.rest.len() - later.rest.len()]
    }

    pub fn rest_of_line(&self) -> &'a str {
        self.rest.split('\n').next().unwrap_or_default()
    }

    /// Passes spaces, and line ends that `...` or `\` continues. Returns whether there were any.
    pub fn skip_spaces(&mut self) -> bool {
        let start = self.rest.len();
        self.take_while(|c| c == ' ' || c == '\t');
        while let Some(length) = self.continuation() {
            self.advance(length);
            self.take_while(|c| c == ' ' || c == '\t');
        }
        self.rest.len() < start
    }

    /// The length of the continuation that is here. MATLAB ignores what follows
    /// `...`, but NumPy prints it in place of entries.
    pub fn continuation(&self) -> Option<usize> {
        let remark = self
            .rest
            .strip_prefix("...")
            .or(self.rest.strip_prefix('\\').filter(|rest| rest.starts_with('\n')))?;
        let first = remark.trim_start_matches([' ', '\t']).chars().next()?;
        let is_remark = first == '\n' || first.is_alphabetic();
        is_remark.then(|| self.rest.find('\n').map_or(self.rest.len(), |end| end + 1))
    }

    /// Passes spaces and line ends.
    pub fn skip_blank(&mut self) {
        self.skip_spaces();
        while self.take("\n") {
            self.skip_spaces();
        }
    }

    /// Passes spaces, line ends, commas and semicolons.
    pub fn skip_gap(&mut self) -> Gap {
        let mut gap = Gap::Space;
        loop {
            self.skip_spaces();
            gap = gap.max(match self.peek() {
                Some('\n') => Gap::NewLine,
                Some(',') => Gap::Comma,
                Some(';') => Gap::Semicolon,
                _ => return gap,
            });
            self.advance(1);
        }
    }

    pub fn fault(&self, reason: impl ToString) -> Fault {
        Fault::at(self.line, reason)
    }

    /// A fault that quotes the text from here on, and then gives the `reason`.
    pub fn fault_here(&self, reason: &str) -> Fault {
        self.fault(format!("{} {reason}", quoted(self.rest_of_line())))
    }
}

pub(super) fn closer(opener: char) -> Option<char> {
    match opener {
        '[' => Some(']'),
        '{' => Some('}'),
        '(' => Some(')'),
        _ => None,
    }
}

/// The bracket that begins `text`, up to its partner, if that comes soon and on the same line.
pub(super) fn short_group(text: &str) -> Option<&str> {
    const SOON: usize = 120;
    let partner = closer(text.chars().next()?)?;
    let mut depth = 0;
    for (at, c) in text.char_indices().take(SOON).take_while(|&(_, c)| c != '\n') {
        depth += i32::from("[{(".contains(c)) - i32::from("]})".contains(c));
        if depth == 0 {
            return (c == partner).then(|| &text[..=at]);
        }
    }
    None
}

pub(super) fn is_word_character(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}
