//! A set of names in a temporary file, so that a million of them take no memory.
//!
//! The file holds hash tables, each four times the size of the one before. A hash goes in the first table whose bucket
//! for it has room. Two names in 2^64 look alike, which only gives the second a longer file name.

use std::fs::File;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::Path;

type Slot = [u8; 8];
const EMPTY: Slot = [0; 8];
const BUCKET_SLOTS: usize = 64;
const BUCKET_BYTES: u64 = (BUCKET_SLOTS * size_of::<Slot>()) as u64;
const FIRST_BUCKETS: u64 = 256;

pub(super) struct Seen {
    file: File,
    bytes: u64,
}

impl Seen {
    pub(super) fn new(folder: &Path) -> io::Result<Seen> {
        Ok(Seen { file: tempfile::tempfile_in(folder)?, bytes: 0 })
    }

    /// Tells whether the name is new.
    pub(super) fn insert(&mut self, name: &str) -> io::Result<bool> {
        let hash = BuildHasherDefault::<DefaultHasher>::new().hash_one(name).max(1);
        let (entry, mut start, mut buckets) = (hash.to_le_bytes(), 0, FIRST_BUCKETS);
        loop {
            let end = start + buckets * BUCKET_BYTES;
            if end > self.bytes {
                self.file.set_len(end)?;
                self.bytes = end;
            }
            let (at, mut bucket) = (start + hash % buckets * BUCKET_BYTES, [EMPTY; BUCKET_SLOTS]);
            self.file.seek(SeekFrom::Start(at))?;
            self.file.read_exact(bucket.as_flattened_mut())?;
            if bucket.contains(&entry) {
                return Ok(false);
            }
            if let Some(free) = bucket.iter().position(|slot| *slot == EMPTY) {
                self.file.seek(SeekFrom::Start(at + (free * size_of::<Slot>()) as u64))?;
                return self.file.write_all(&entry).map(|()| true);
            }
            (start, buckets) = (end, buckets * 4);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_remembers_more_than_its_first_table_holds() {
        let mut seen = Seen::new(&std::env::temp_dir()).unwrap();
        let names = || (0..20_000).map(|number| number.to_string());
        assert!(names().all(|name| seen.insert(&name).unwrap()));
        assert!(names().all(|name| !seen.insert(&name).unwrap()));
        assert!(seen.bytes > FIRST_BUCKETS * BUCKET_BYTES);
    }
}
