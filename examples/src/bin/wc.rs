//! `cargo run -p lexgen-examples --bin wc < FILE`

include!(concat!(env!("OUT_DIR"), "/wc.rs"));
