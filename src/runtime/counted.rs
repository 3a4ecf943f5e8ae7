//! Shared ownership, like `Arc`, whose allocation can fail.
#![allow(unsafe_code)]

use crate::runtime::error::{Error, Result};
use std::alloc::{Layout, alloc};
use std::marker::PhantomData;
use std::ops::Deref;
use std::ptr::NonNull;
use std::sync::atomic::{AtomicUsize, Ordering};

struct Block<T> {
    owners: AtomicUsize,
    value: T,
}

/// A value that lives until its last owner is dropped.
pub(crate) struct Counted<T>(NonNull<Block<T>>, PhantomData<Block<T>>);

// SAFETY: any owner may read or drop the value, so it must allow both from any thread. The count is atomic.
unsafe impl<T: Send + Sync> Send for Counted<T> {}
// SAFETY: as above, since a reference can be cloned into an owner.
unsafe impl<T: Send + Sync> Sync for Counted<T> {}

impl<T: std::panic::RefUnwindSafe> std::panic::UnwindSafe for Counted<T> {}
impl<T> Unpin for Counted<T> {}

impl<T> Counted<T> {
    pub fn new(value: T) -> Result<Self> {
        // SAFETY: the layout's size is not zero, because the block holds the count.
        let place = NonNull::new(unsafe { alloc(Layout::new::<Block<T>>()) }).ok_or(Error::MEMORY)?.cast();
        // SAFETY: the place is new, and has the layout of what is written.
        unsafe { place.write(Block { owners: AtomicUsize::new(1), value }) };
        Ok(Self(place, PhantomData))
    }

    /// The value, if this is its only owner.
    pub fn sole(&mut self) -> Option<&mut T> {
        if self.block().owners.load(Ordering::Acquire) != 1 {
            return None;
        }
        // SAFETY: no other owner exists, and none can be made while this one is borrowed.
        Some(unsafe { &mut self.0.as_mut().value })
    }

    fn block(&self) -> &Block<T> {
        // SAFETY: this owner keeps it alive.
        unsafe { self.0.as_ref() }
    }
}

impl<T> Deref for Counted<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.block().value
    }
}

impl<T> Clone for Counted<T> {
    fn clone(&self) -> Self {
        self.block().owners.fetch_add(1, Ordering::Relaxed);
        Self(self.0, PhantomData)
    }
}

impl<T> Drop for Counted<T> {
    fn drop(&mut self) {
        if self.block().owners.fetch_sub(1, Ordering::AcqRel) == 1 {
            // SAFETY: this was the last owner, and the global allocator gave the layout that a box has.
            drop(unsafe { Box::from_raw(self.0.as_ptr()) });
        }
    }
}

impl<T: std::fmt::Debug> std::fmt::Debug for Counted<T> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        T::fmt(self, f)
    }
}
