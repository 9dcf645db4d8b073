//! Where the scanner keeps what it rarely needs: on the heap, or without an allocator in place.
//!
//! Both files offer the same types:
//!
//! | type | holds |
//! |---|---|
//! | `List` | A queue or a stack. Without an allocator it has room for `N` items. |
//! | `Lazy` | A value that is made when it is first changed. |
//! | `Shared` | The same, but a clone takes constant time and allocates nothing. |
//! | `Handle` | A pointer to something that several own. |
//! | `WordStack` | A stack of `u32`, whose clone is as cheap. |

#[cfg(not(feature = "alloc"))]
mod fixed;
#[cfg(feature = "alloc")]
mod heap;

#[cfg(not(feature = "alloc"))]
pub(crate) use self::fixed::*;
#[cfg(feature = "alloc")]
pub(crate) use self::heap::*;

/// How many items a stack or a queue holds without an allocator.
pub(crate) const FIXED_CAPACITY: usize = 16;
