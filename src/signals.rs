//! The signals that ask the program to end, for the commands and the explorer alike.

use std::ffi::c_int;

use signal_hook::consts::signal::*;

/// A dropped link sends SIGHUP. Batch systems send the last four, to warn that a job's time is nearly up.
#[cfg(unix)]
const ENDING: &[c_int] = &[SIGINT, SIGTERM, SIGHUP, SIGALRM, SIGUSR1, SIGUSR2, SIGXCPU];
#[cfg(not(unix))]
const ENDING: &[c_int] = &[SIGINT, SIGTERM];

/// Those that may be caught. One that was ignored at the start stays so, as `nohup` expects.
pub fn ending() -> impl Iterator<Item = c_int> {
    ENDING.iter().copied().filter(|&signal| !is_ignored(signal))
}

#[cfg(unix)]
#[expect(unsafe_code, reason = "no safe interface tells how a signal is handled")]
pub fn is_ignored(signal: c_int) -> bool {
    let mut action = std::mem::MaybeUninit::<libc::sigaction>::zeroed();
    // SAFETY: Without a new action, the call only writes the present one to `action`. That is a struct of numbers,
    // and so is valid when it is all zeros too.
    unsafe {
        libc::sigaction(signal, std::ptr::null(), action.as_mut_ptr()) == 0
            && action.assume_init().sa_sigaction == libc::SIG_IGN
    }
}

#[cfg(not(unix))]
pub fn is_ignored(_: c_int) -> bool {
    false
}
