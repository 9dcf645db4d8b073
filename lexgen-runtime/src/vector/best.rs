//! The best backend for the target: a name that is imported by itself hides one from a glob.

#[cfg(not(feature = "forbid_unsafe"))]
#[cfg(not(miri))]
#[cfg(all(target_arch = "aarch64", target_feature = "neon"))]
#[cfg(target_endian = "little")]
pub(crate) use super::neon::{BITS_PER_BYTE, WIDTH, stops};
#[allow(unused_imports)]
pub(crate) use super::portable::*;
#[cfg(not(feature = "forbid_unsafe"))]
#[cfg(not(miri))]
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
pub(crate) use super::sse2::{BITS_PER_BYTE, WIDTH, stops};
#[cfg(not(feature = "forbid_unsafe"))]
#[cfg(not(miri))]
#[cfg(any(target_arch = "aarch64", target_arch = "x86_64"))]
pub(crate) use super::unchecked::{chunk_at, opaque, optimizer_fence};
