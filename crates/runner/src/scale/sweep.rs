//! The tasks of a sweep, and the rows that are done.

use std::cmp::Reverse;
use std::path::Path;
use std::sync::{Mutex, PoisonError};

use qmatch_tree::{Progress, Unwatched};
use rayon::iter::{ParallelBridge, ParallelIterator};

use super::family::Family;
use super::folder::Folder;
use super::share::Share;
use super::{Error, FORMAT_VERSION, Results, Row, Shard, Spec, Task, usage};

/// A sweep under way. Its results do not depend on where, or in which order, its rows were made.
#[derive(Debug)]
pub struct Sweep {
    /// In the order of the results. All have the same options.
    slots: Vec<Slot>,
    shard: Option<Shard>,
    folder: Option<Folder>,
}

/// Family, vertices and seed.
type Place = ((usize, Option<u64>), usize, u64);

#[derive(Debug)]
struct Slot {
    place: Place,
    task: Task,
    row: Option<Row>,
}

fn place(task: &Task) -> Result<Place, crate::Error> {
    Ok((task.family.parse::<Family>()?.rank(), task.vertices, task.seed))
}

impl Sweep {
    /// Lists the tasks. None is done yet.
    pub fn new(spec: &Spec) -> Result<Self, Error> {
        Self::from_tasks(spec.tasks()?)
    }

    /// Joins the sweeps that were saved in these folders, with all the rows that they have.
    pub fn merge(folders: &[impl AsRef<Path>]) -> Result<Self, Error> {
        let folders: Vec<_> = folders.iter().map(|path| Folder(path.as_ref().into())).collect();
        let mut tasks: Vec<Task> = Vec::new();
        for folder in &folders {
            let known = tasks.len();
            tasks.extend(folder.tasks()?);
            if tasks[known..].iter().any(|task| task.options != tasks[0].options) {
                let (first, this) = (folders[0].0.display(), folder.0.display());
                return usage(format!(
                    "{first} and {this} were run with different options; see their sweep.json"
                ));
            }
        }
        let mut sweep = Self::from_tasks(tasks)?;
        for folder in &folders {
            sweep.adopt(folder.rows()?);
        }
        Ok(sweep)
    }

    fn from_tasks(tasks: Vec<Task>) -> Result<Self, Error> {
        let slot = |task| Ok(Slot { place: place(&task)?, task, row: None });
        let mut slots = tasks.into_iter().map(slot).collect::<Result<Vec<_>, Error>>()?;
        slots.sort_by_key(|slot| slot.place);
        slots.dedup_by_key(|slot| slot.place);
        if slots.is_empty() {
            return usage("the sweep has no graphs");
        }
        Ok(Self { slots, shard: None, folder: None })
    }

    /// Does only this part of the tasks. Its results then have rows, but no fits and no files.
    pub fn keep_shard(&mut self, shard: Shard) {
        self.shard = Some(shard);
    }

    /// Resumes from the rows that `folder` has for these tasks, and saves all others there.
    pub fn save_in(&mut self, folder: impl AsRef<Path>) -> Result<(), Error> {
        let folder = Folder(folder.as_ref().into());
        let saved = folder.rows()?;
        folder.create(self.slots.iter().map(|slot| slot.task.clone()).collect())?;
        let unsaved: Vec<_> = self.slots.iter_mut().map(|slot| slot.row.take()).collect();
        self.adopt(saved);
        self.folder = Some(folder);
        unsaved.into_iter().flatten().try_for_each(|row| self.record(row))
    }

    /// The tasks that have no row yet, the largest first.
    pub fn pending(&self) -> Vec<Task> {
        let open = self.own().into_iter().filter(|slot| slot.row.is_none());
        open.map(|slot| slot.task.clone()).collect()
    }

    /// How many of the tasks have a row.
    pub fn done(&self) -> usize {
        self.own().into_iter().filter(|slot| slot.row.is_some()).count()
    }

    /// Takes the row of one of the tasks, and saves it. A task that has a row keeps it.
    pub fn record(&mut self, row: Row) -> Result<(), Error> {
        let Some(index) = self.find(&row) else {
            return usage(format!("the row for {:?} belongs to no task of this sweep", row.graph));
        };
        if self.slots[index].row.is_none() {
            self.folder.as_ref().map(|folder| folder.save(&row)).transpose()?;
            self.slots[index].row = Some(row);
        }
        Ok(())
    }

    /// Runs the pending tasks on this machine's threads, and records each row as it is finished.
    pub fn run(&mut self, progress: &dyn Progress) -> Result<(), Error> {
        let pending = self.pending();
        let stage = format!("Measuring {} graphs", pending.len());
        progress.begin(&stage, Some(pending.iter().map(Share::weight).sum()));
        let sweep = Mutex::new(self);
        pending.iter().par_bridge().try_for_each(|task| {
            let share = Share::new(task, progress);
            let row = task.run(&share)?;
            sweep.lock().unwrap_or_else(PoisonError::into_inner).record(row)?;
            Ok(share.finish().map_err(crate::Error::from)?)
        })
    }

    /// Fits the rows, and writes the tables and plots if there is a folder. No task may be pending.
    pub fn finish(&self) -> Result<Results, Error> {
        let pending = self.pending();
        if let Some(Task { family, vertices, seed, .. }) = pending.first() {
            return usage(format!(
                "{} of {} rows are missing, such as {family} on {vertices} vertices with seed \
                 {seed}; finish every shard, and merge all their folders",
                pending.len(),
                pending.len() + self.done(),
            ));
        }
        let mut own = self.own();
        own.sort_by_key(|slot| slot.place);
        let rows = own.into_iter().filter_map(|slot| slot.row.clone());
        let rows = rows.map(|row| row.completed(&Unwatched)).collect::<Result<_, _>>()?;
        if self.shard.is_some() {
            return Ok(Results::unfitted(rows));
        }
        let results = Results::new(rows);
        if let Some(Folder(folder)) = &self.folder {
            results.write_tables(folder)?;
            results.write_plots(folder)?;
        }
        Ok(results)
    }

    /// This shard's slots. They are dealt out largest first, so that shards get like loads.
    fn own(&self) -> Vec<&Slot> {
        let mut slots: Vec<&Slot> = self.slots.iter().collect();
        slots.sort_by_key(|slot| Reverse(slot.task.vertices));
        let is_own = |turn| self.shard.is_none_or(|shard| shard.takes(turn));
        (0..).zip(slots).filter(|&(turn, _)| is_own(turn)).map(|(_, slot)| slot).collect()
    }

    fn find(&self, row: &Row) -> Option<usize> {
        let place = place(&row.task).ok()?;
        let index = self.slots.binary_search_by_key(&place, |slot| slot.place).ok()?;
        ((1..=FORMAT_VERSION).contains(&row.version) && self.slots[index].task == row.asked())
            .then_some(index)
    }

    /// Takes those of the saved rows that are this sweep's.
    fn adopt(&mut self, rows: Vec<Row>) {
        for row in rows {
            if let Some(index) = self.find(&row) {
                self.slots[index].row.get_or_insert(row);
            }
        }
    }
}
