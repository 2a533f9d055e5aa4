//! Keeps other crates' panics off the user's screen.

use std::{
    cell::Cell,
    panic::{self, AssertUnwindSafe},
    sync::Once,
};

thread_local! {
    /// Whether this thread is inside `contain_panic`.
    static IS_CONTAINED: Cell<bool> = const { Cell::new(false) };
}

/// Runs another crate's code that may panic on damaged input. Gives nothing if it does.
pub fn contain_panic<T>(work: impl FnOnce() -> T) -> Option<T> {
    static HOOK: Once = Once::new();
    HOOK.call_once(silence_contained_panics);

    IS_CONTAINED.set(true);
    let result = panic::catch_unwind(AssertUnwindSafe(work));
    IS_CONTAINED.set(false);

    result.ok()
}

/// Any other panic is reported as usual.
fn silence_contained_panics() {
    let report = panic::take_hook();
    panic::set_hook(Box::new(move |panic| {
        if !IS_CONTAINED.get() {
            report(panic);
        }
    }));
}
