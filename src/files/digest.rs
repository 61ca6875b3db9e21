//! The FNV-1a hash of 64 bits. The standard library's may change, and shards and checkpoints outlast a build.

use std::fmt;

use crate::finite::Code;

pub struct Digest(u64);

impl Default for Digest {
    fn default() -> Self {
        Self(0xcbf2_9ce4_8422_2325)
    }
}

impl Digest {
    pub fn add(&mut self, bytes: &[u8]) {
        for &byte in bytes {
            self.0 = (self.0 ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
        }
    }

    pub fn add_code(&mut self, code: &Code) {
        const END_OF_CHECK: u32 = u32::MAX;
        for check in code.checks.rows() {
            for bit in check.iter().chain(&[END_OF_CHECK]) {
                self.add(&bit.to_le_bytes());
            }
        }
        for &unsent in &code.unsent {
            self.add(&[unsent.into()]);
        }
    }
}

impl fmt::Display for Digest {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:016x}", self.0)
    }
}
