//! A hand-over between threads in which no queue can grow.

use std::{
    sync::{
        Arc, Condvar, Mutex, PoisonError,
        atomic::{AtomicBool, Ordering},
    },
    time::Duration,
};

/// Holds one item, which a newer one replaces.
pub struct Slot<T> {
    item: Mutex<Option<T>>,
    arrived: Condvar,
    /// Readable between iterations without the lock.
    is_full: AtomicBool,
}

impl<T> Slot<T> {
    pub fn new() -> Arc<Self> {
        Arc::new(Self { item: Mutex::new(None), arrived: Condvar::new(), is_full: AtomicBool::new(false) })
    }

    /// Says whether the slot was empty.
    pub fn put(&self, item: T) -> bool {
        let mut held = self.item.lock().unwrap_or_else(PoisonError::into_inner);
        self.is_full.store(true, Ordering::Relaxed);
        self.arrived.notify_one();
        held.replace(item).is_none()
    }

    pub fn is_full(&self) -> bool {
        self.is_full.load(Ordering::Relaxed)
    }

    /// Waits up to `patience` for an item that is `wanted`, and then takes whatever is there.
    pub fn take(&self, patience: Duration, wanted: impl Fn(&T) -> bool) -> Option<T> {
        let held = self.item.lock().unwrap_or_else(PoisonError::into_inner);
        let waited =
            self.arrived.wait_timeout_while(held, patience, |held| !held.as_ref().is_some_and(&wanted));
        let (mut held, _) = waited.unwrap_or_else(PoisonError::into_inner);
        self.is_full.store(false, Ordering::Relaxed);
        held.take()
    }
}
