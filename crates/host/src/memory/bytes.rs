//! Sizes, as people read and write them.

use std::fmt;
use std::str::FromStr;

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
        let size = number.zip(scale).map(|(number, scale)| Self(number * scale));
        size.ok_or_else(|| NotASize(text.into()))
    }
}

/// Text that gives no number of bytes.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0:?} is not a size, such as 512M or 1.5GiB")]
pub struct NotASize(String);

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
            assert_eq!(text.parse::<Bytes>(), Err(NotASize(text.into())), "{text}");
        }
    }
}
