//! Logic on many frames at once, one in each bit of `W` words.

#[inline(always)]
fn word_by_word<const W: usize>(mut a: [u64; W], b: [u64; W], combine: impl Fn(u64, u64) -> u64) -> [u64; W] {
    for word in 0..W {
        a[word] = combine(a[word], b[word]);
    }
    a
}

#[inline(always)]
pub fn and<const W: usize>(a: [u64; W], b: [u64; W]) -> [u64; W] {
    word_by_word(a, b, |a, b| a & b)
}

#[inline(always)]
pub fn and_not<const W: usize>(a: [u64; W], b: [u64; W]) -> [u64; W] {
    word_by_word(a, b, |a, b| a & !b)
}

#[inline(always)]
pub fn or<const W: usize>(a: [u64; W], b: [u64; W]) -> [u64; W] {
    word_by_word(a, b, |a, b| a | b)
}

#[inline(always)]
pub fn xor<const W: usize>(a: [u64; W], b: [u64; W]) -> [u64; W] {
    word_by_word(a, b, |a, b| a ^ b)
}

#[inline(always)]
pub fn any<const W: usize>(words: [u64; W]) -> bool {
    words.iter().fold(0, |all, word| all | word) != 0
}
