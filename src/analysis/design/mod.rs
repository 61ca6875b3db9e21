//! Finds the best code for a channel.

mod linear;
mod path;
