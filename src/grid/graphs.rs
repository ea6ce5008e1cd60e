//! The rules that see the grid as a graph: loops, paths, connectedness and regions.

use super::board::{Board, all_sides};
use super::cell::{Cell, cell, each_once};
use super::declaration::Site;
use super::direction::Direction;
use super::rule::{Form, Rule};
use crate::csp::{Adjacency, Connected, Constraint, Domain, Pieces, Regions, Route, Var};
use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashMap;

type Made = Result<Rule, &'static str>;

fn rule<C: Constraint>(
    name: &str,
    cells: Vec<Cell>,
    build: impl Fn(Vec<Var>) -> C + Send + Sync + 'static,
) -> Made {
    let own = cells.clone();
    Ok(Rule::new(Form::Named(name.into(), cells), move |to| to.add(build(to.vars(&own)))))
}

/// The ends of the side between two neighbours. A corner is known by the cell above and left of it.
pub(super) fn corners_between([a, b]: [Cell; 2]) -> [Cell; 2] {
    let (down, right) = a.distance_to(b);
    [a.shifted(-right, -down).unwrap_or(a), a]
}

/// Numbers the nodes of a graph, each known by a cell.
#[derive(Default)]
struct Nodes(FxHashMap<Cell, u32>);

impl Nodes {
    fn number(&mut self, cell: Cell) -> u32 {
        let next = self.0.len() as u32;
        *self.0.entry(cell).or_insert(next)
    }

    fn graph(&mut self, ends: impl Iterator<Item = [Cell; 2]>) -> Adjacency {
        let ends = ends.map(|ends| ends.map(|end| self.number(end))).collect();
        Adjacency::new(self.0.len(), ends)
    }

    /// The cells or the layer's variables, which must each have a cell of their own.
    fn of_places(places: &[Cell], board: &Board) -> Result<Nodes, &'static str> {
        let mut nodes = Nodes::default();
        for (&place, at) in places.iter().zip(0..) {
            match board.site_of(place) {
                Some((Site::Cells, [cell, _])) if nodes.number(cell) == at => {}
                _ => return Err("expected cells, or the variables of one layer, each once"),
            }
        }
        Ok(nodes)
    }

    fn neighbours(&self, board: &Board) -> Vec<[u32; 2]> {
        let next = |&cell: &Cell| {
            [(0, 1), (1, 0)].map(|(down, right)| {
                Some([*self.0.get(&cell)?, *self.0.get(&cell.shifted(down, right)?)?])
            })
        };
        board.cells().iter().flat_map(next).flatten().collect()
    }
}

/// Variables on edges of one kind.
struct Edges {
    variables: Vec<Cell>,
    sides: Vec<[Cell; 2]>,
    site: Site,
}

impl Edges {
    fn of(variables: &[Cell], board: &Board) -> Result<Edges, &'static str> {
        let variables = each_once(variables);
        let first = variables.first().and_then(|&own| board.site_of(own));
        let site = first.map_or(Site::Lines, |own| own.0);
        let sides = |&own: &Cell| {
            board.site_of(own).filter(|own| own.0 == site && site != Site::Cells).map(|own| own.1)
        };
        let sides = variables
            .iter()
            .map(sides)
            .collect::<Option<_>>()
            .ok_or("expected lines, borders or fences, all of one kind")?;
        Ok(Edges { variables, sides, site })
    }

    /// What an edge joins, and the faces on its two sides.
    fn ends_and_faces(&self, sides: [Cell; 2]) -> [[Cell; 2]; 2] {
        if self.site == Site::Lines {
            [sides, corners_between(sides)]
        } else {
            [corners_between(sides), sides]
        }
    }

    fn graph(&self, nodes: &mut Nodes) -> Adjacency {
        nodes.graph(self.sides.iter().map(|&sides| self.ends_and_faces(sides)[0]))
    }

    /// The dual graph. Faces that no edge keeps apart are one.
    fn faces(&self, board: &Board) -> Adjacency {
        let stride = board.width() + 2;
        let index = |face: Cell| face.row() * stride + face.column();
        let mut is_edge = vec![[false; 2]; stride * (board.height() + 2)];
        let slot = |[a, b]: [Cell; 2]| (index(a), usize::from(a.row() < b.row()));
        self.sides.iter().map(|&sides| slot(sides)).for_each(|(at, way)| is_edge[at][way] = true);
        let mut sets = UnionFind::<usize>::new(is_edge.len());
        for sides in all_sides(board).filter(|&sides| !is_edge[slot(sides).0][slot(sides).1]) {
            let [a, b] = self.ends_and_faces(sides)[1];
            sets.union(index(a), index(b));
        }
        if self.site != Site::Lines {
            (0..=board.height())
                .for_each(|row| _ = sets.union(0, index(cell(row, board.width() + 1))));
            (0..stride)
                .for_each(|column| _ = sets.union(0, index(cell(board.height() + 1, column))));
        }
        let (mut nodes, mut set_of) =
            (Nodes::default(), |face: Cell| cell(0, sets.find_mut(index(face))));
        nodes.number(set_of(cell(0, 0)));
        nodes.graph(self.sides.iter().map(|&sides| self.ends_and_faces(sides)[1].map(&mut set_of)))
    }
}

pub(crate) fn single_loop(edges: &[Cell], board: &Board) -> Made {
    let edges = Edges::of(edges, board)?;
    let (graph, faces) = (edges.graph(&mut Nodes::default()), edges.faces(board));
    rule("the loop", edges.variables, move |vars| {
        Route::around(graph.clone(), vars, Some(faces.clone()))
    })
}

/// Each end is a cell and its label.
pub(crate) fn paths(lines: &[Cell], ends: &[(Cell, usize)], board: &Board) -> Made {
    let (lines, mut nodes) = (Edges::of(lines, board)?, Nodes::default());
    if lines.site != Site::Lines {
        return Err("expected lines, which are what runs from cell to cell");
    } else if !ends
        .iter()
        .zip(0..)
        .all(|(end, at)| end.0.has_position() && nodes.number(end.0) == at)
    {
        return Err("expected each end to be a different cell");
    }
    let graph = lines.graph(&mut nodes);
    let labels: Vec<Option<usize>> =
        (0..graph.node_count()).map(|at| Some(ends.get(at)?.1)).collect();
    rule("the paths", lines.variables, move |vars| {
        Route::between(graph.clone(), vars, labels.clone())
    })
}

pub(crate) fn connected_edges(edges: &[Cell], board: &Board) -> Made {
    let edges = Edges::of(edges, board)?;
    let graph = edges.graph(&mut Nodes::default());
    rule("connected edges", edges.variables, move |vars| {
        Connected::on_edges(&graph, vars, Domain::nonzero())
    })
}

/// What lies off the grid takes part too, if it has one of the values and `places` are cells.
pub(crate) fn connected(values: Domain, places: Vec<Cell>, board: &Board) -> Made {
    let mut ends = Nodes::of_places(&places, board)?.neighbours(board);
    let has_outside = board.beyond.is_some_and(|own| values.contains(own))
        && places.iter().all(|own| own.has_position());
    let is_on_rim = |&(&cell, _): &(&Cell, u32)| {
        has_outside && board.reach(cell, Direction::STRAIGHT.map(Direction::step)).len() < 4
    };
    ends.extend(places.iter().zip(0..).filter(is_on_rim).map(|(_, at)| [at, places.len() as u32]));
    let graph = Adjacency::new(places.len() + usize::from(has_outside), ends);
    rule("connected cells", places, move |vars| Connected::on(graph.clone(), vars, values.clone()))
}

/// The graph of `places` that the borders among them cut, and those borders.
fn divided(
    borders: &[Cell],
    places: &[Cell],
    board: &Board,
) -> Result<(Nodes, Adjacency, Vec<Cell>), &'static str> {
    let (borders, mut nodes) = (Edges::of(borders, board)?, Nodes::of_places(places, board)?);
    if borders.site == Site::Lines && !borders.sides.is_empty() {
        return Err("expected borders or fences, which are what divides cells");
    }
    let all = borders.variables.into_iter().zip(borders.sides);
    let (inner, sides): (Vec<Cell>, Vec<[Cell; 2]>) =
        all.filter(|own| own.1.iter().all(|cell| nodes.0.contains_key(cell))).unzip();
    let graph = nodes.graph(sides.into_iter());
    Ok((nodes, graph, inner))
}

pub(crate) fn region_sizes(
    borders: &[Cell],
    sizes: Vec<Cell>,
    counts: impl Fn(Cell) -> bool,
    board: &Board,
) -> Made {
    let (_, graph, borders) = divided(borders, &sizes, board)?;
    let counted: Vec<bool> =
        sizes.iter().map(|&own| board.site_of(own).is_some_and(|own| counts(own.1[0]))).collect();
    rule("the regions' sizes", [borders, sizes].concat(), move |vars| {
        Regions::counting(&counted, graph.clone(), vars)
    })
}

/// The regions are the groups of `variables` that hold one of `values`. With no values, the
/// variables are borders.
pub(crate) fn pieces(
    values: Option<Domain>,
    variables: Vec<Cell>,
    pieces: Vec<(Vec<Cell>, Domain)>,
    board: &Board,
) -> Made {
    let (nodes, graph, variables) = match values {
        None => divided(&variables, board.cells(), board)?,
        Some(_) => {
            let nodes = Nodes::of_places(&variables, board)?;
            let graph = Adjacency::new(variables.len(), nodes.neighbours(board));
            (nodes, graph, variables)
        }
    };
    let node = |&seed: &Cell| {
        nodes.0.get(&board.site_of(seed).filter(|own| own.0 == Site::Cells)?.1[0]).copied()
    };
    let numbered = |(seeds, sizes): (Vec<Cell>, Domain)| {
        Some((
            seeds.iter().map(node).collect::<Option<Vec<u32>>>().filter(|own| !own.is_empty())?,
            sizes,
        ))
    };
    let pieces: Vec<_> = pieces
        .into_iter()
        .map(numbered)
        .collect::<Option<_>>()
        .ok_or("expected each piece to have one or more of the cells that are divided")?;
    // A piece has a variable for each cell that it could reach.
    let reach = |(seeds, sizes): &(Vec<u32>, Domain)| match sizes.max().unwrap_or(0) as usize {
        most if most > seeds.len() => most.saturating_mul(2 * most).min(graph.node_count()),
        _ => seeds.len(),
    };
    let bulk: usize = pieces.iter().map(reach).sum();
    let made = rule("the pieces", variables, move |vars| {
        Pieces::on(graph.clone(), vars, values.clone(), pieces.iter().cloned())
    });
    Ok(made?.holding(64 * bulk))
}
