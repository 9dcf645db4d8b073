//! The numbers of things in an automaton.

macro_rules! id {
    ($(#[$doc:meta])* $visibility:vis $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        $visibility struct $name(pub(super) u32);

        impl $name {
            #[inline(always)]
            pub(crate) fn new(index: usize) -> Self {
                assert!(index < u32::MAX as usize, "the limits keep every id within 32 bits");
                Self(index as u32)
            }

            /// Its number, counted from 0.
            #[inline(always)]
            $visibility fn index(self) -> usize {
                self.0 as usize
            }
        }
    };
}

id! {
    /// A state of one automaton.
    pub StateId
}
id! {
    /// What an accepting state accepts. Where several meet, the least wins.
    pub(crate) Label
}
id! {
    /// A class of symbols that an automaton does not tell apart.
    pub(crate) ClassId
}
id! {
    /// A set of symbols on the arcs of one NFA.
    pub(crate) SetId
}
