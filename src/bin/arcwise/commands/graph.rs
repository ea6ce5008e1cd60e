use crate::args::{Graph, Show};
use crate::batch::Task;
use crate::reply::{Failure, Reply};
use arcwise::study::{GraphKind, graph_dot, graph_json};
use arcwise::{Puzzle, Stopped};
use std::io::{self, Write};

/// Sends the graph on as it is written, and fails once the run is stopped.
struct Stream<'s, 'r> {
    reply: &'s mut Reply<'r>,
    stopped: Option<Stopped>,
}

impl Write for Stream<'_, '_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        const BUFFER: usize = 1 << 20;
        let Reply { context, page, turn, .. } = &mut *self.reply;
        page.results.extend(bytes);
        if page.results.len() > BUFFER {
            page.stream(context, turn);
        } else if !bytes.is_empty() {
            return Ok(bytes.len());
        }
        self.stopped = self.reply.stopped();
        self.stopped.map_or(Ok(bytes.len()), |stopped| Err(io::Error::other(stopped)))
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Task for Graph {
    fn answer(&self, puzzle: &Puzzle, reply: &mut Reply) -> Result<(), Failure> {
        let kind = match self.show {
            Some(Show::Cutset) => GraphKind::Cutset,
            Some(Show::Ordering) => GraphKind::Induced,
            Some(Show::Tree) => GraphKind::TreeDecomposition,
            None if self.peers => GraphKind::Peers,
            None => GraphKind::Bipartite,
        };
        let is_json = reply.is_json();
        if is_json {
            reply.open("graph");
            reply.text(",");
        }
        let mut stream = Stream { reply, stopped: None };
        match (if is_json { graph_json } else { graph_dot })(puzzle.model(), kind, &mut stream) {
            Ok(()) => {}
            Err(error) if error.kind() == io::ErrorKind::InvalidInput => {
                return Err(Failure::Refused(error.to_string()));
            }
            Err(_) => {
                stream.reply.say("");
                return Err(stream.stopped.unwrap_or(Stopped::Cancelled).into());
            }
        }
        if is_json {
            reply.close();
        }
        Ok(())
    }

    fn is_serial(&self) -> bool {
        true
    }

    fn keeps_lines(&self) -> bool {
        false
    }
}
