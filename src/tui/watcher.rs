//! Noticing that files have changed on disk.

use std::{collections::BTreeSet, mem, path::PathBuf, sync::mpsc::Sender};

use notify::{RecommendedWatcher, RecursiveMode, Watcher as _};

use super::{event::Event, files::is_listed};
use crate::base::files::Origin;

/// Watches folders, not files, because editors save by renaming.
pub struct Watcher {
    /// `None` without notifications, as on some network file systems. The reload key still works.
    inner: Option<RecommendedWatcher>,
    /// The folders that are being watched.
    folders: BTreeSet<PathBuf>,
}

impl Watcher {
    /// A watcher of no folder yet.
    pub fn new(events: Sender<Event>) -> Self {
        let inner = notify::recommended_watcher(move |change: notify::Result<notify::Event>| {
            if change.is_ok_and(matters) {
                let _ = events.send(Event::FilesChanged);
            }
        });

        Self {
            inner: inner.ok(),
            folders: BTreeSet::new(),
        }
    }

    /// Watches these folders, and no others.
    pub fn follow(&mut self, folders: Vec<PathBuf>) {
        let Some(inner) = &mut self.inner else { return };

        // Two paths may name one folder, so after any is dropped all are watched afresh.
        if self.folders.iter().any(|folder| !folders.contains(folder)) {
            for folder in mem::take(&mut self.folders) {
                let _ = inner.unwatch(&folder);
            }
        }

        for folder in folders {
            if self.folders.insert(folder.clone()) {
                let _ = inner.watch(&folder, RecursiveMode::NonRecursive);
            }
        }
    }
}

/// Whether more than reading has happened, to a kind of file that the dashboard shows.
fn matters(change: notify::Event) -> bool {
    let mut files = change.paths.into_iter().map(Origin::Disk);
    !change.kind.is_access() && files.any(|file| is_listed(&file))
}
