//# if stack
extern crate alloc;

//# end
use core::num::{self, IntErrorKind};
use core::{fmt, ops};
