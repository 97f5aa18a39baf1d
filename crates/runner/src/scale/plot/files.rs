//! The plots of a finished sweep, as text and as files.

use std::fs;
use std::io::{self, ErrorKind};
use std::path::Path;

use super::figures;
use crate::scale::Results;
use crate::scale::folder::failed;
use crate::write_atomically;

impl Results {
    /// The name and SVG of each plot that the rows have figures for.
    pub fn plots(&self) -> io::Result<Vec<(&'static str, String)>> {
        let drawn = figures(self).into_iter().filter(|figure| !figure.is_empty());
        drawn.map(|figure| Ok((figure.name, figure.svg()?))).collect()
    }

    pub(in crate::scale) fn write_plots(&self, folder: &Path) -> io::Result<()> {
        for figure in figures(self) {
            let path = folder.join(format!("scale-{}.svg", figure.name));
            if !figure.is_empty() {
                write_atomically(&path, |out| out.write_all(figure.svg()?.as_bytes()))?;
            } else if let Err(error) = fs::remove_file(&path)
                && error.kind() != ErrorKind::NotFound
            {
                // An earlier sweep's plot would pass for this one's.
                return Err(failed("remove", &path, &error));
            }
        }
        Ok(())
    }
}
