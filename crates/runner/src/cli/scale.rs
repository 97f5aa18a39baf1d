//! `qmatch scale`: how the oracle calls grow, over families and sizes.

use std::io::{self, Write};
use std::path::PathBuf;

use crate::scale::{self, Shard, Spec, Sweep};
use clap::Args;

use crate::cli::failure::Failure;
use crate::cli::plan::PlanArgs;
use crate::cli::terminal::{Meter, print_json};

const EXAMPLES: &str = "\
Examples:
  qmatch scale                                       the standard families
  qmatch scale --family hub --sizes 216,816,3168     the hard case
  qmatch scale --model list --out lists              the other oracle
  qmatch scale --problem learn --family sparse:8     another problem, at mean degree 8
  qmatch scale --model list --sizes 512 --family sparse:2..256    against the edges
  qmatch scale --shard 2/8 --out part2               one job of an array
  qmatch scale --merge part* --out all               the results of all its jobs";

const JOBS: &str = "Job arrays";
const SWEEP: [&str; 6] = ["families", "sizes", "seeds", "seed", "shots", "shard"];

/// Measure how the oracle calls grow with the graph, and fit and plot them
///
/// Each graph's calls are the exact mean, over the runs that succeed, of the simulated evolution.
/// Every finished row is saved, so the same command resumes a sweep that was stopped.
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Scale {
    /// A family to measure; repeat it for more [default: the first nine, and for lists eleven]
    ///
    /// One of hub, sparse[:DEGREE], dense[:P], regular[:DEGREE], bipartite[:DEGREE], blossoms, path,
    /// star, cycle-clique, unbalanced[:SHARE], two-cliques, cycle, grid, complete and empty. DEGREE is 3,
    /// P is 0.5 and SHARE is 0.375 unless given. A range such as sparse:2..64 doubles the parameter.
    #[arg(long = "family", value_name = "F", value_delimiter = ',')]
    families: Vec<String>,
    /// Vertex counts; a family takes its nearest [default: 4,8,…,2048, or to 512 for lists]
    #[arg(long, value_name = "A,B,…", value_delimiter = ',')]
    sizes: Vec<usize>,
    /// The graphs of each size in a random family
    #[arg(long, value_name = "K", default_value_t = Spec::default().seeds)]
    seeds: u32,
    /// The first of their seeds
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,
    /// Also draw this many shots on each graph, over all leaves
    #[arg(long, value_name = "N")]
    shots: Option<u64>,
    /// The folder for rows, tables and plots
    #[arg(long, value_name = "DIR", default_value = "qmatch-scale")]
    out: PathBuf,
    /// Measure only part i of n, counted from 0 or from 1
    #[arg(long, value_name = "i/n", help_heading = JOBS)]
    shard: Option<Shard>,
    /// Measure nothing, and make the results from the rows in these folders
    #[arg(long, value_name = "DIR", num_args = 1.., help_heading = JOBS)]
    #[arg(conflicts_with_all = SWEEP, conflicts_with_all = PlanArgs::ids())]
    merge: Vec<PathBuf>,
    #[command(flatten)]
    plan: PlanArgs,
}

impl Scale {
    pub fn execute(&self, json: bool) -> Result<(), Failure> {
        let sweep = if self.merge.is_empty() { self.measure()? } else { self.join()? };
        let results = sweep.finish()?;
        if json {
            return Ok(print_json(&results)?);
        }
        let (folder, mut out) = (self.out.display(), io::stdout().lock());
        Ok(match self.shard {
            Some(shard) => writeln!(
                out,
                "Shard {shard} has its {} rows in {folder}. When all shards are done, give their \
                 folders to qmatch scale --merge.",
                results.rows.len()
            ),
            None => writeln!(out, "{results}\nThe CSV, JSON and plots are in {folder}."),
        }?)
    }

    fn measure(&self) -> Result<Sweep, scale::Error> {
        let mut spec = Spec::default();
        (spec.families, spec.sizes) = (self.families.clone(), self.sizes.clone());
        (spec.seeds, spec.options) = (self.seeds, self.plan.options());
        (spec.options.seed, spec.options.shots) = (self.seed, self.shots);
        let mut sweep = Sweep::new(&spec)?;
        if let Some(shard) = self.shard {
            sweep.keep_shard(shard);
        }
        sweep.save_in(&self.out)?;
        if let done @ 1.. = sweep.done() {
            let (all, folder) = (done + sweep.pending().len(), self.out.display());
            note!("resuming: {done} of {all} rows are saved in {folder}");
        }
        sweep.run(&Meter::new())?;
        Ok(sweep)
    }

    fn join(&self) -> Result<Sweep, scale::Error> {
        let mut sweep = Sweep::merge(&self.merge)?;
        sweep.save_in(&self.out)?;
        Ok(sweep)
    }
}

impl From<scale::Error> for Failure {
    fn from(error: scale::Error) -> Self {
        match error {
            scale::Error::Run(error) => error.into(),
            scale::Error::Io(error) => error.into(),
        }
    }
}
