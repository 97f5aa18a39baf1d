//! Leaves no draft behind when the program is told to stop.

use std::sync::Once;
use std::{fs, thread};

use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};
use signal_hook::iterator::Signals;
use signal_hook::low_level::emulate_default_handler;

/// From now on a signal removes the drafts, and then ends the process as it would have. If that
/// cannot be arranged, it just ends the process.
pub fn watch() {
    static STARTED: Once = Once::new();
    STARTED.call_once(|| {
        let ignored = ignored();
        let wanted = [SIGHUP, SIGINT, SIGTERM].into_iter().filter(|s| ignored >> (s - 1) & 1 == 0);
        let Ok(mut signals) = Signals::new([0; 0]) else { return };
        let handle = signals.handle();
        let wait = move || {
            for signal in &mut signals {
                qmatch_host::end_without_drafts(|| drop(emulate_default_handler(signal)));
            }
        };
        // A signal that is caught with no thread waiting for it would be lost.
        if thread::Builder::new().stack_size(128 << 10).spawn(wait).is_ok() {
            wanted.for_each(|signal| drop(handle.add_signal(signal)));
        }
    });
}

/// A bit for each signal that the process was started to ignore, as by `nohup`. Only Linux tells,
/// so elsewhere a hangup is left alone.
fn ignored() -> u128 {
    let status = fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
    mask.and_then(|mask| u128::from_str_radix(mask.trim(), 16).ok()).unwrap_or(1 << (SIGHUP - 1))
}
