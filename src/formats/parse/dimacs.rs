//! DIMACS `.col` graphs, as colouring problems.

use crate::csp::{Domain, Value};
use crate::formats::error::ReadError;
use crate::formats::symbols::is_graph_header;
use crate::grid::{Cell, Puzzle, limits};
use crate::sudoku::variants;

pub(super) fn read(
    text: &str,
    first_line: usize,
    colours: Option<usize>,
) -> Result<Puzzle, ReadError> {
    let mut graph: Option<Graph> = None;
    for (line, number) in text.lines().zip(first_line..) {
        let words: Vec<&str> = line.split_whitespace().take(5).collect();
        let outcome = match (&words[..], &mut graph) {
            ([], _) => Ok(()),
            ([first, ..], _) if first.starts_with(['c', '#', '%']) => Ok(()),
            // A vertex's weight, and how a generator placed the vertices, do not bear on colouring.
            (["n" | "d" | "v" | "x", _, ..], Some(_)) => Ok(()),
            (["p", _, vertices, edges], None) if is_graph_header(line) => {
                Graph::new(vertices, edges, colours).map(|new| graph = Some(new))
            }
            (["e", a, b], Some(graph)) => graph.join(a, b),
            (_, None) => Err("expected `p edge VERTICES EDGES`".into()),
            (_, Some(_)) => Err("expected an edge, such as `e 1 2`".into()),
        };
        outcome.map_err(|message| ReadError::new(number, message))?;
    }
    let Graph { mut puzzle, declared, listed, seen, .. } =
        graph.ok_or_else(|| ReadError::new(first_line, "expected `p edge VERTICES EDGES`"))?;
    // Some files count each edge in both directions, and list it in one.
    if listed < declared && 2 * seen.len() != declared {
        puzzle.edit().warnings.push(format!(
            "the header promises {declared} edges, and {listed} follow: the file may be cut short"
        ));
    }
    Ok(puzzle)
}

struct Graph {
    puzzle: Puzzle,
    declared: usize,
    listed: usize,
    seen: rustc_hash::FxHashSet<[Cell; 2]>,
}

impl Graph {
    fn new(vertices: &str, edges: &str, colours: Option<usize>) -> Result<Graph, String> {
        let number = |word: &str| {
            word.parse::<usize>().map_err(|_| format!("expected a count, found `{word:.20}`"))
        };
        let (vertices, declared) = (number(vertices)?, number(edges)?);
        if vertices == 0 {
            return Err("the graph has no vertices".into());
        }
        limits::VARIABLES.check(vertices)?;
        let colours = colours.ok_or("a graph needs a number of colours: give --colors K")?;
        limits::DOMAIN.check(colours)?;
        let mut puzzle = Puzzle::grid(0, 0, Domain::default())?;
        (1..=vertices).try_for_each(|vertex| {
            puzzle.variable(vertex.to_string(), 1..=colours as Value).map(drop)
        })?;
        Ok(Graph { puzzle, declared, listed: 0, seen: Default::default() })
    }

    fn join(&mut self, a: &str, b: &str) -> Result<(), String> {
        let vertices = self.puzzle.board().variables();
        let vertex = |word: &str| {
            let vertex =
                word.parse::<usize>().ok().and_then(|number| vertices.get(number.checked_sub(1)?));
            vertex.copied().ok_or_else(|| {
                format!("vertex {word:.20} is out of range: the graph has 1 to {}", vertices.len())
            })
        };
        let (a, b) = (vertex(a)?, vertex(b)?);
        self.listed += 1;
        if self.seen.insert([a.min(b), a.max(b)]) {
            self.puzzle.add(variants::distinct([a, b]))?;
        }
        Ok(())
    }
}
