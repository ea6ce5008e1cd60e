//! The consistency algorithms of the textbooks, for those who study them. Each has a file, and reads
//! like its pseudocode. What they keep between revisions is in slots, so a search can backtrack.

mod ac1;
mod ac2001;
mod ac3;
mod ac4;
mod arcs;
mod exercise;
mod pc2;
mod run;

pub(crate) use exercise::{Exercise, Move, Standing};

use super::fixpoint::{Engine, Halt};
use crate::csp::limits::Stopped;
use crate::csp::store::Cause;
use arcs::Arcs;
use run::Run;

/// A way to make a model consistent, one revision at a time.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Algorithm {
    /// Revises every arc, until a whole pass changes nothing (Mackworth, 1977).
    Ac1,
    /// Revises only the arcs that a change may bear on (the same).
    Ac3,
    /// Counts each value's supports once, and then only counts down (Mohr and Henderson, 1986).
    Ac4,
    /// `Ac3`, with each value's last support remembered (Bessière, Régin, Yap and Zhang, 2005).
    Ac2001,
    /// Arc and path consistency: it also rules out pairs of values (Mackworth, 1977).
    Pc2,
}

impl Algorithm {
    /// All of them.
    pub const ALL: &[Algorithm] =
        &[Algorithm::Ac1, Algorithm::Ac3, Algorithm::Ac4, Algorithm::Ac2001, Algorithm::Pc2];

    /// Its name on the command line.
    pub fn name(self) -> &'static str {
        ["ac1", "ac3", "ac4", "ac2001", "pc2"][self as usize]
    }
}

/// An algorithm, with what it keeps.
#[derive(Clone)]
enum Tables {
    Ac1,
    Ac3,
    Ac4(ac4::Supports),
    Ac2001(ac2001::Last),
    Pc2(pc2::Relations),
}

#[derive(Clone)]
pub(super) struct Textbook {
    arcs: std::sync::Arc<Arcs>,
    tables: Tables,
    has_run: bool,
}

/// Arcs, slots and paths may each number this many.
const MOST_ITEMS: usize = 20_000_000;

fn check_size(items: usize) -> Result<(), Stopped> {
    if items <= MOST_ITEMS { Ok(()) } else { Err(Stopped::TooLarge) }
}

impl Engine<'_> {
    /// Has an algorithm do all propagation. The network is that of `Level::Arc`, and has not yet run.
    pub fn use_algorithm(&mut self, algorithm: Algorithm) -> Result<(), Stopped> {
        let (arcs, domains) = (Arcs::new(self.network)?, &mut self.domains);
        let tables = match algorithm {
            Algorithm::Ac1 => Tables::Ac1,
            Algorithm::Ac3 => Tables::Ac3,
            Algorithm::Ac4 => Tables::Ac4(ac4::Supports::new(&arcs, domains)?),
            Algorithm::Ac2001 => Tables::Ac2001(ac2001::Last::new(&arcs, domains)?),
            Algorithm::Pc2 => Tables::Pc2(pc2::Relations::new(domains)?),
        };
        self.textbook = Some(Box::new(Textbook { arcs: arcs.into(), tables, has_run: false }));
        Ok(())
    }

    #[cold]
    pub(super) fn run_algorithm(&mut self, mut textbook: Box<Textbook>) -> Result<(), Halt> {
        let outcome = textbook.settle(self);
        self.textbook = Some(textbook);
        outcome
    }
}

impl Textbook {
    /// Takes turns with any learned clauses.
    fn settle(&mut self, engine: &mut Engine) -> Result<(), Halt> {
        loop {
            engine.clauses.propagate(&mut engine.domains)?;
            let is_first = !std::mem::replace(&mut self.has_run, true);
            if !is_first && engine.woken == engine.domains.mark() {
                return engine
                    .domains
                    .stopped
                    .map_or(Ok(()), |stopped| Err(Halt::Stopped(stopped)));
            }
            let run = &mut Run::new(engine, &self.arcs, is_first);
            match &mut self.tables {
                Tables::Ac1 => ac1::ac1(run),
                Tables::Ac3 => ac3::ac3(run, ac3::revise),
                Tables::Ac4(supports) => ac4::ac4(run, supports),
                Tables::Ac2001(last) => ac3::ac3(run, |run, arc| ac2001::revise(run, arc, last)),
                Tables::Pc2(relations) => pc2::pc2(run, relations),
            }?;
            // A constraint on no variables has no arc.
            for (node, at) in engine.network.nodes.iter().zip(0..).filter(|_| is_first) {
                if node.scope.is_empty() {
                    engine.domains.cause = Cause::Revision(at);
                    node.propagator.run(&mut engine.domains)?;
                }
            }
            engine.woken = engine.domains.mark();
        }
    }
}
