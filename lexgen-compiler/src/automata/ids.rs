//! The numbers of things in an automaton.

macro_rules! id {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(pub(super) u32);

        impl $name {
            #[doc(hidden)]
            #[inline(always)]
            pub fn new(index: usize) -> Self {
                assert!(index < u32::MAX as usize, "the limits keep every id within 32 bits");
                Self(index as u32)
            }

            /// Its number, counted from 0.
            #[inline(always)]
            pub fn index(self) -> usize {
                self.0 as usize
            }
        }
    };
}

id! {
    /// A state of one automaton.
    StateId
}
id! {
    /// What an accepting state accepts. Where several meet, the least wins.
    Label
}
id! {
    /// A class of symbols that an automaton does not tell apart.
    ClassId
}
id! {
    /// A set of symbols on the arcs of one NFA.
    SetId
}
