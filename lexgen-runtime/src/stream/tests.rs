//! The fast validation of UTF-8 against the standard library's.

use super::fast_utf8::{BLOCK, valid_blocks, widest_valid_blocks};

#[test]
fn blocks_pass_valid_text_and_stop_before_any_fault() {
    // The first and last byte of each range that the standard tells apart.
    let bytes = [
        0x00, 0x7F, 0x80, 0x8F, 0x90, 0x9F, 0xA0, 0xBF, 0xC0, 0xC1, 0xC2, 0xDF, 0xE0, 0xE1, 0xED,
        0xEF, 0xF0, 0xF1, 0xF4, 0xF5, 0xFF,
    ];
    let continuations = [0x41, 0x80, 0xBF, 0xC2];
    for (first, second) in bytes
        .into_iter()
        .flat_map(|first| bytes.map(|second| (first, second)))
    {
        for (third, fourth) in continuations
            .into_iter()
            .flat_map(|third| [(third, 0x41), (third, 0x80)])
        {
            for at in [
                0,
                BLOCK - 3,
                BLOCK - 2,
                BLOCK - 1,
                2 * BLOCK - 4,
                2 * BLOCK - 2,
                2 * BLOCK - 1,
            ] {
                let mut text = vec![b'a'; 2 * BLOCK + 5];
                text[at..at + 4].copy_from_slice(&[first, second, third, fourth]);
                let valid =
                    str::from_utf8(&text).map_or_else(|error| error.valid_up_to(), str::len);
                let found = valid_blocks(&text);
                assert_eq!(widest_valid_blocks(&text), found);
                assert!(
                    str::from_utf8(&text[..found]).is_ok(),
                    "{:x?} at {at}",
                    &text[at..at + 4]
                );
                assert!(
                    found + BLOCK + 3 > valid,
                    "{:x?} at {at}",
                    &text[at..at + 4]
                );
            }
        }
    }
}
