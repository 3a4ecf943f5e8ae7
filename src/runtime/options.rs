//! The pattern that all option types follow: private fields, defaults, and a chained setter for each field.

use super::memory::Mixer;
use std::hash::{Hash, Hasher};

/// The options of a call that all ranks make together.
pub(crate) trait Collective {
    /// The name of each option, and a hash of what the ranks must agree on in it.
    fn fingerprints(&self) -> impl Iterator<Item = (&'static str, u64)> + Clone;
}

/// The type of an option of such a call.
pub(crate) trait Agreed {
    /// Hashes what must be the same on all ranks. For a list in a rank's own numbering that is nothing.
    fn feed(&self, _mixer: &mut Mixer) {}

    fn fingerprint(&self, name: &'static str) -> (&'static str, u64) {
        let mut mixer = Mixer::default();
        name.hash(&mut mixer);
        self.feed(&mut mixer);
        (name, mixer.finish())
    }
}

/// Declares types whose values must be the same on all ranks.
macro_rules! agreed {
    ($($type:ty),*) => {$(
        impl $crate::runtime::options::Agreed for $type {
            fn feed(&self, mixer: &mut $crate::runtime::memory::Mixer) {
                std::hash::Hash::hash(self, mixer);
            }
        }
    )*};
}

agreed!(bool, i32, u32, i64, usize);

impl Agreed for f64 {
    fn feed(&self, mixer: &mut Mixer) {
        self.to_bits().hash(mixer);
    }
}

impl<T: Agreed> Agreed for &[T] {
    fn feed(&self, mixer: &mut Mixer) {
        self.iter().for_each(|item| item.feed(mixer));
    }
}

impl<T: Agreed, const N: usize> Agreed for [T; N] {
    fn feed(&self, mixer: &mut Mixer) {
        self.as_slice().feed(mixer);
    }
}

impl<A: Agreed, B: Agreed> Agreed for (A, B) {
    fn feed(&self, mixer: &mut Mixer) {
        self.0.feed(mixer);
        self.1.feed(mixer);
    }
}

impl<T: Agreed> Agreed for Option<T> {
    fn feed(&self, mixer: &mut Mixer) {
        self.as_slice().feed(mixer);
    }
}

/// Declares an options type. Each gets `threads` and `progress` besides its own fields. The setter of an optional field
/// takes the bare value. A type that is marked `collective` implements [`Collective`].
macro_rules! options {
    (
        $(#[$doc:meta])*
        collective $name:ident { $($(#[$field_doc:meta])* $field:ident: $type:ty,)* }
        optional { $($(#[$optional_doc:meta])* $optional:ident: $inner:ty,)* }
    ) => {
        options! {
            $(#[$doc])*
            $name { $($(#[$field_doc])* $field: $type,)* }
            optional { $($(#[$optional_doc])* $optional: $inner,)* }
        }

        impl $crate::runtime::options::Collective for $name<'_> {
            fn fingerprints(&self) -> impl Iterator<Item = (&'static str, u64)> + Clone {
                use $crate::runtime::options::Agreed;
                [
                    $(self.$field.fingerprint(stringify!($field)),)*
                    $(self.$optional.fingerprint(stringify!($optional)),)*
                ]
                .into_iter()
            }
        }
    };
    (
        $(#[$doc:meta])*
        $name:ident { $($(#[$field_doc:meta])* $field:ident: $type:ty,)* }
        optional { $($(#[$optional_doc:meta])* $optional:ident: $inner:ty,)* }
        $(private { $($private:ident: $private_type:ty,)* })?
    ) => {
        $(#[$doc])*
        #[derive(Clone, Default)]
        pub struct $name<'a> {
            $(pub(crate) $field: $type,)*
            $(pub(crate) $optional: Option<$inner>,)*
            $($(pub(crate) $private: $private_type,)*)?
            pub(crate) threads: usize,
            pub(crate) progress: Option<$crate::runtime::run::Progress<'a>>,
        }

        impl<'a> $name<'a> {
            /// The defaults.
            pub fn new() -> Self {
                Self::default()
            }

            $(
                $(#[$field_doc])*
                #[must_use]
                pub fn $field(mut self, $field: $type) -> Self {
                    self.$field = $field;
                    self
                }
            )*

            $(
                $(#[$optional_doc])*
                #[must_use]
                pub fn $optional(mut self, $optional: $inner) -> Self {
                    self.$optional = Some($optional);
                    self
                }
            )*

            /// The most threads to use. Zero takes the tree's or the mesh's count, and for a new mesh
            /// `HSS_NUM_THREADS`, else `OMP_NUM_THREADS`, else the cores that the process may use.
            #[must_use]
            pub fn threads(mut self, threads: usize) -> Self {
                self.threads = threads;
                self
            }

            /// Called now and then on the caller's thread; `Break` cancels the call.
            #[must_use]
            pub fn progress(mut self, progress: $crate::runtime::run::Progress<'a>) -> Self {
                self.progress = Some(progress);
                self
            }
        }
    };
}

pub(crate) use {agreed, options};
