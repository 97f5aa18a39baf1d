//! The limits that Linux puts on this process, read from `/proc` and the control groups.
//!
//! Elsewhere the files are missing, so there are no limits. Tests give another `root` than `/`.

use std::fs;
use std::path::{Path, PathBuf};

/// How one version of control groups names things.
struct Version {
    file_system: &'static str,
    /// Version 2 has one hierarchy, which lists no controllers.
    controller: Option<&'static str>,
    limit: &'static str,
    /// The lines of `memory.stat` that cannot be given back. File cache can, so it counts as free.
    held: [&'static str; 2],
}

const VERSIONS: [Version; 2] = [
    Version {
        file_system: "cgroup",
        controller: Some("memory"),
        limit: "memory.limit_in_bytes",
        held: ["total_rss", "total_shmem"],
    },
    Version {
        file_system: "cgroup2",
        controller: None,
        limit: "memory.max",
        held: ["anon", "shmem"],
    },
];

/// The least room in the process's control group and those above it. Slurm, for one, limits the
/// job and runs the process two groups further down.
pub fn room_in_groups(root: &Path) -> Option<u64> {
    let (groups, mounts) = (read(root, "proc/self/cgroup"), read(root, "proc/self/mountinfo"));
    let least = |version: &Version| {
        let (top, own) = version.locate(&groups, &mounts)?;
        own.ancestors().filter_map(|group| version.room(&root.join(&top).join(group))).min()
    };
    VERSIONS.iter().filter_map(least).min()
}

/// The room under `ulimit -v` and `ulimit -d`.
pub fn room_under_ulimit(root: &Path) -> Option<u64> {
    let limits = read(root, "proc/self/limits");
    let room = |(limit, used)| Some(figure(&limits, limit)?.saturating_sub(in_use(root, used)));
    [("Max address space", "VmSize:"), ("Max data size", "VmData:")]
        .into_iter()
        .filter_map(room)
        .min()
}

/// The memory that the process holds, apart from mapped files.
pub fn resident(root: &Path) -> u64 {
    in_use(root, "RssAnon:")
}

impl Version {
    /// Where the hierarchy is mounted, without the first `/`, and the process's group below that.
    fn locate(&self, groups: &str, mounts: &str) -> Option<(PathBuf, PathBuf)> {
        let has = |list: &str| list.split(',').any(|name| name == self.controller.unwrap_or(""));
        let group = groups.lines().find_map(|line| {
            let (controllers, path) = line.split_once(':')?.1.split_once(':')?;
            has(controllers).then_some(Path::new(path))
        })?;
        let places = mounts.lines().filter_map(|line| {
            let (mount, source) = line.split_once(" - ")?;
            let (mut mount, mut source) = (mount.split(' '), source.split(' '));
            let is_ours = source.next()? == self.file_system
                && (self.controller.is_none() || has(source.nth(1)?));
            // A container mounts only its own part of the hierarchy.
            let (part, point) = (mount.nth(3)?, mount.next()?.trim_start_matches('/'));
            is_ours.then(|| (point, group.strip_prefix(part).ok()))
        });
        let (point, own) = places.max_by_key(|(_, own)| own.is_some())?;
        Some((point.into(), own.unwrap_or(Path::new("")).into()))
    }

    fn room(&self, group: &Path) -> Option<u64> {
        let limit: u64 = read(group, self.limit).trim().parse().ok()?;
        // Version 1 writes "no limit" as a number near 2⁶³.
        let statistics = (limit < 1 << 62).then(|| read(group, "memory.stat"))?;
        let held = self.held.iter().filter_map(|name| figure(&statistics, name));
        Some(held.fold(limit, u64::saturating_sub))
    }
}

fn in_use(root: &Path, name: &str) -> u64 {
    figure(&read(root, "proc/self/status"), name).unwrap_or(0).saturating_mul(1024)
}

fn read(folder: &Path, file: &str) -> String {
    String::from_utf8_lossy(&fs::read(folder.join(file)).unwrap_or_default()).into_owned()
}

/// The first number on the line that is called `name`.
fn figure(text: &str, name: &str) -> Option<u64> {
    let rest = |line| str::strip_prefix(line, name)?.strip_prefix([' ', '\t']);
    text.lines().find_map(rest)?.split_whitespace().next()?.parse().ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn machine(files: &[(&str, &str)]) -> tempfile::TempDir {
        let root = tempfile::tempdir().unwrap();
        for (name, text) in files {
            let path = root.path().join(name);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, text).unwrap();
        }
        root
    }

    #[test]
    fn a_job_is_limited_from_above_its_own_group() {
        let root = machine(&[
            ("proc/self/cgroup", "0::/slurm/job_7/step_0/task_0\n"),
            ("proc/self/mountinfo", "35 24 0:30 / /sys/fs/cgroup rw shared:9 - cgroup2 none rw\n"),
            ("sys/fs/cgroup/slurm/memory.max", "9000\n"),
            ("sys/fs/cgroup/slurm/job_7/memory.max", "4000\n"),
            (
                "sys/fs/cgroup/slurm/job_7/memory.stat",
                "anon_thp 7\nanon 900\nfile 3000\nshmem 100\n",
            ),
            ("sys/fs/cgroup/slurm/job_7/step_0/task_0/memory.max", "max\n"),
            ("sys/fs/cgroup/slurm/job_8/memory.max", "5\n"),
        ]);
        assert_eq!(room_in_groups(root.path()), Some(3000));
    }

    #[test]
    fn a_container_of_version_one_sees_part_of_the_hierarchy() {
        let mounts = "33 32 0:30 /docker/ab /sys/fs/cgroup/cpu rw - cgroup cgroup rw,cpu\n\
                      36 32 0:33 /docker/ab /sys/fs/cgroup/memory rw - cgroup cgroup rw,memory\n\
                      42 32 0:39 / /sys/fs/cgroup/unified rw - cgroup2 cgroup2 rw\n";
        let root = machine(&[
            ("proc/self/cgroup", "5:cpu:/other\n4:memory:/docker/ab/unit\n0::/\n"),
            ("proc/self/mountinfo", mounts),
            ("sys/fs/cgroup/memory/memory.limit_in_bytes", "9223372036854771712\n"),
            ("sys/fs/cgroup/memory/unit/memory.limit_in_bytes", "2000\n"),
            ("sys/fs/cgroup/memory/unit/memory.stat", "rss 1\ntotal_cache 900\ntotal_rss 500\n"),
        ]);
        assert_eq!(room_in_groups(root.path()), Some(1500));
    }

    #[test]
    fn the_soft_limit_counts_less_what_is_in_use() {
        let limits = "Max data size             unlimited            unlimited            bytes\n\
                      Max address space         10240                99999                bytes\n";
        let status = "VmSize:\t       4 kB\nRssAnon:\t       2 kB\nVmData:\t       3 kB\n";
        let root = machine(&[("proc/self/limits", limits), ("proc/self/status", status)]);
        assert_eq!((room_under_ulimit(root.path()), resident(root.path())), (Some(6144), 2048));
    }

    #[test]
    fn other_systems_have_no_limits() {
        let root = machine(&[]);
        assert_eq!((room_in_groups(root.path()), room_under_ulimit(root.path())), (None, None));
    }
}
