#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| relaywave::fuzzing::preset(bytes));
