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
        let source = match self {
            Self::Ocamlc => sources::ocaml(family, n),
            Self::Ghc => sources::haskell(family, n),
            Self::Rustc => sources::rust(family, n),
        };
        source.map_or(PeerTime::CannotSay, |source| self.time_on(&source))
    }

    pub fn time_on(self, source: &str) -> PeerTime {
        let command: &[&str] = match self {
            Self::Ocamlc => &["ocamlc", "-c", "-stop-after", "typing", "m.ml"],
            Self::Ghc => &["ghc", "-fno-code", "-Wincomplete-patterns", "-Woverlapping-patterns", "M.hs"],
            Self::Rustc => &["rustc", "--crate-type=lib", "--emit=metadata", "--error-format=short", "m.rs"],
        };
        let directory = tempfile::tempdir().unwrap();
        std::fs::write(directory.path().join(command.last().unwrap()), source).unwrap();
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
