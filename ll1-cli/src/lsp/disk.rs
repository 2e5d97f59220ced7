//! Notices that a file has changed, whether or not the editor tells.

use ll1_syntax::limits::FILE_BYTES;
use std::collections::BTreeMap;
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

/// Files, with what they held when they were last looked at. Grammars are small, and a time stamp can miss a change.
#[derive(Default)]
pub struct Watched(BTreeMap<PathBuf, Option<Vec<u8>>>);

fn contents(path: &Path) -> Option<Vec<u8>> {
    let file = path.is_file().then(|| File::open(path))?.ok()?;
    let mut bytes = Vec::new();
    file.take(FILE_BYTES as u64 + 1).read_to_end(&mut bytes).ok()?;
    Some(bytes)
}

impl Watched {
    pub fn add(&mut self, path: &Path) {
        self.0.entry(path.into()).or_insert_with(|| contents(path));
    }

    /// Whether any has changed since the last look.
    pub fn has_changed(&mut self) -> bool {
        let mut has_changed = false;
        for (path, known) in &mut self.0 {
            let now = contents(path);
            has_changed |= now != *known;
            *known = now;
        }
        has_changed
    }
}
