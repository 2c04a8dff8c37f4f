//! The compilers as processes, each stopped as early as it can be after checking matches.

use crate::measure::PeerTime;
use crate::sources;

#[derive(Clone, Copy, Debug)]
pub enum Compiler {
    Ocamlc,
    Ghc,
    Rustc,
}

impl Compiler {
    pub const ALL: [Self; 3] = [Self::Ocamlc, Self::Ghc, Self::Rustc];

    pub fn time(self, family: &str, n: usize) -> PeerTime {
        let (source, command): (_, &[&str]) = match self {
            Self::Ocamlc => (sources::ocaml(family, n), &["ocamlc", "-c", "-stop-after", "typing", "m.ml"]),
            Self::Ghc => (
                sources::haskell(family, n),
                &["ghc", "-fno-code", "-Wincomplete-patterns", "-Woverlapping-patterns", "M.hs"],
            ),
            Self::Rustc => (
                sources::rust(family, n),
                &["rustc", "--crate-type=lib", "--emit=metadata", "--error-format=short", "m.rs"],
            ),
        };
        let (Some(source), Some(file)) = (source, command.last()) else { return PeerTime::CannotSay };
        let directory = tempfile::tempdir().unwrap();
        std::fs::write(directory.path().join(file), source).unwrap();
        PeerTime::of(command, directory.path(), |seconds, output| {
            let messages = String::from_utf8_lossy(&output.stderr);
            match messages.contains("-fmax-pmcheck-models") {
                true => PeerTime::Inexact(seconds),
                // To rustc a missing case is an error.
                false if output.status.success() || messages.contains("E0004") => PeerTime::Took(seconds),
                false => PeerTime::Failed,
            }
        })
    }
}
