//! Matrices in brackets.

mod conversion;
mod cursor;
mod latex;
mod literal;
mod nesting;
