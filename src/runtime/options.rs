//! The manner of all option types: private fields, defaults, and a chained setter for each field.

/// Declares an options type. Each gets `threads` and `progress` besides its own fields. A field marked `?` is
/// optional, and its setter takes the bare value.
macro_rules! options {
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

pub(crate) use options;
