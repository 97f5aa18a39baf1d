//! Checks that a state fits before it is allocated.

use std::fmt;
use std::str::FromStr;

use sysinfo::{MemoryRefreshKind, System};

/// Requests up to this size are granted without asking the system, which takes longer than they do.
const ALWAYS_FITS: f64 = (64 << 20) as f64;

const UNITS: [&str; 7] = ["B", "KiB", "MiB", "GiB", "TiB", "PiB", "EiB"];

/// A number of bytes, shown in binary units. It is a float because refused sizes overflow integers.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub struct Bytes(pub f64);

impl fmt::Display for Bytes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match UNITS.get((self.0.max(1.0).log2() / 10.0) as usize..) {
            Some(rest @ [unit, ..]) => {
                write!(f, "{:.1} {unit}", self.0 / 1024f64.powi((UNITS.len() - rest.len()) as i32))
            }
            _ => write!(f, "{:.1e} B", self.0),
        }
    }
}

/// A number, and perhaps a unit in any case: `1.5 GiB`, `512M`. `G` is `GiB`, as it is to Slurm and
/// systemd, and `GB` is 10⁹ bytes.
impl FromStr for Bytes {
    type Err = NotASize;

    fn from_str(text: &str) -> Result<Self, NotASize> {
        let text = text.trim();
        let (number, unit) = text.split_at(text.trim_end_matches(char::is_alphabetic).len());
        let scale = (0..).zip(UNITS).find_map(|(power, binary)| {
            let (letter, is) = (&binary[..1], |name: &str| unit.eq_ignore_ascii_case(name));
            if unit.is_empty() || is(binary) || is(letter) {
                return Some(1024f64.powi(power));
            }
            (power > 0 && is(&format!("{letter}B"))).then(|| 1000f64.powi(power))
        });
        let number = number.trim_end().parse().ok().filter(|number: &f64| *number >= 0.0);
        number.zip(scale).map(|(number, scale)| Self(number * scale)).ok_or(NotASize)
    }
}

/// Text that gives no number of bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("a size is a number with a unit, such as 512M or 1.5GiB")]
#[non_exhaustive]
pub struct NotASize;

/// More memory was needed than the machine has free.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
#[error("needs {needed} of memory, and {available} is available")]
pub struct OutOfMemory {
    /// What the request takes.
    pub needed: Bytes,
    /// What is free now.
    pub available: Bytes,
}

/// The memory that this process can still take, within its container's limit if it has one.
pub fn available() -> Bytes {
    let mut system = System::new();
    system.refresh_memory_specifics(MemoryRefreshKind::nothing().with_ram());
    // The container's own "free" figure counts reclaimable file cache as used.
    let container =
        system.cgroup_limits().map_or(u64::MAX, |c| c.total_memory.saturating_sub(c.rss));
    Bytes(system.available_memory().min(container) as f64)
}

/// Refuses a request that would not fit.
pub fn check(needed: Bytes) -> Result<(), OutOfMemory> {
    if needed.0 <= ALWAYS_FITS {
        return Ok(());
    }
    let available = available();
    if needed <= available { Ok(()) } else { Err(OutOfMemory { needed, available }) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sizes_take_the_nearest_unit() {
        assert_eq!(Bytes(0.0).to_string(), "0.0 B");
        assert_eq!(Bytes(1536.0).to_string(), "1.5 KiB");
        assert_eq!(Bytes(2f64.powi(33)).to_string(), "8.0 GiB");
        assert_eq!(Bytes(1e30).to_string(), "1.0e30 B");
    }

    #[test]
    fn sizes_are_read_as_people_write_them() {
        let sizes = [
            ("7", 7.0),
            ("1.5 KiB", 1536.0),
            ("2m", 2097152.0),
            (" 3GB ", 3e9),
            ("1.0e30 B", 1e30),
        ];
        for (text, bytes) in sizes {
            assert_eq!(text.parse(), Ok(Bytes(bytes)), "{text}");
        }
        for text in ["", "G", "-1G", "nan", "inf", "4 gigs", "1BB", "1,5G", "4é"] {
            assert_eq!(text.parse::<Bytes>(), Err(NotASize), "{text}");
        }
    }

    #[test]
    fn a_refusal_gives_both_figures() {
        let refusal = check(Bytes(2f64.powi(60))).unwrap_err();
        assert!(refusal.available.0 > 0.0);
        assert!(refusal.to_string().starts_with("needs 1.0 EiB of memory, and "));
    }
}
