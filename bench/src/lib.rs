//! What the benchmarks share: real inputs, and timing that noise cannot bias.

pub mod inputs;
pub mod instructions;
pub mod options;
pub mod timing;
