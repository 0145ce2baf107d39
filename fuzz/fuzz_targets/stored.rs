#![no_main]

use drat2lrat_fuzz::decode;

libfuzzer_sys::fuzz_target!(|stored: &[u8]| {
    decode(stored.to_vec(), 1 + stored.len() % 64);
});
