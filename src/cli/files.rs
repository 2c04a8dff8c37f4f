//! The files that the arguments of a command stand for.

use std::io::Read;
use std::path::{Path, PathBuf};

use walkdir::{DirEntry, WalkDir};

use crate::syntax::Format;

pub struct InputFile {
    path: PathBuf,
    /// Whether it was found in a directory, and not named.
    pub is_found: bool,
}

/// `argument` itself, or the `.inhabit`, `.json` and `.ml` files below it in the order of their names.
pub fn expand(argument: &Path) -> Vec<Result<InputFile, String>> {
    if argument.as_os_str() == "-" || !argument.is_dir() {
        return vec![Ok(InputFile::named(argument))];
    }
    let entries = WalkDir::new(argument).sort_by_file_name().into_iter().filter_entry(|entry| !is_generated(entry));
    let file = |entry: walkdir::Result<DirEntry>| match entry {
        Ok(entry) => {
            let file = InputFile { path: entry.into_path(), is_found: true };
            (file.format().is_some() && file.path.is_file()).then_some(Ok(file))
        }
        Err(error) => Some(Err(format!("cannot read {}: {error}", argument.display()))),
    };
    entries.filter_map(file).collect()
}

/// Hidden files, and the directories in which build tools keep their copies and other people's code.
fn is_generated(entry: &DirEntry) -> bool {
    let name = entry.file_name().to_string_lossy();
    let is_build_directory = entry.file_type().is_dir() && (name.starts_with('_') || name == "node_modules");
    entry.depth() > 0 && (name.starts_with('.') || is_build_directory)
}

impl InputFile {
    pub fn named(path: &Path) -> Self {
        Self { path: path.into(), is_found: false }
    }

    fn is_stdin(&self) -> bool {
        self.path.as_os_str() == "-"
    }

    pub fn name(&self) -> String {
        if self.is_stdin() { "<stdin>".into() } else { self.path.display().to_string() }
    }

    /// `None` leaves it to the text.
    pub fn format(&self) -> Option<Format> {
        Format::with_extension(self.path.extension()?.to_str()?)
    }

    /// Of a file longer than `limit`, just enough to be refused.
    pub fn read(&self, limit: usize) -> Result<Vec<u8>, String> {
        let (mut bytes, enough) = (Vec::new(), (limit as u64).saturating_add(1));
        let read = match self.is_stdin() {
            true => std::io::stdin().take(enough).read_to_end(&mut bytes),
            false => std::fs::File::open(&self.path).and_then(|file| file.take(enough).read_to_end(&mut bytes)),
        };
        read.map(|_| bytes).map_err(|error| format!("cannot read {}: {error}", self.name()))
    }
}
