//! The built-in variant rules, by their names in the language.

use super::Builder;
use crate::grid::{Cell, Rule};
use crate::language::arguments::Arguments;
use crate::language::error::{At, Fault};
use crate::language::item::Operand;
use crate::sudoku::variants::{self as v, Machine};

pub(super) const RULES: &[(&str, Builder)] = &[
    ("allowed(cells, tuples)", |a| Ok(v::allowed(a.cell_list()?, a.table(Operand::small)?))),
    ("anti_diagonal()", |_| Ok(v::anti_diagonal())),
    ("anti_king()", |_| Ok(v::anti_king())),
    ("anti_knight()", |_| Ok(v::anti_knight())),
    ("anti_taxicab()", |_| Ok(v::anti_taxicab())),
    ("arrow(circle, cells)", circle_first),
    ("automaton(starts, accepting, moves, cells)", |a| Ok(v::automaton(&machine(a)?, a.cells()?))),
    ("between(cells)", |a| Ok(v::between(a.cells()?))),
    ("black_dot(a, b)", |a| two(a).map(|[x, y]| v::black_dot(x, y))),
    ("box_index(cells)", |a| Ok(v::box_index(a.cells()?))),
    ("cage(total, cells)", |a| Ok(v::cage(a.number()?, a.cells()?))),
    ("chaos_arrow(counter, own, arms)", |a| {
        Ok(v::chaos_arrow(a.cell()?, a.number()?, a.table(Operand::cell)?))
    }),
    ("chaos_construction(size, regions)", |a| Ok(v::chaos_construction(a.number()?, a.cells()?))),
    ("chaos_count(counter, own, regions)", |a| {
        Ok(v::chaos_count(a.cell()?, a.number()?, a.cells()?))
    }),
    ("class_line(classes, cells)", |a| Ok(v::class_line(a.table(Operand::small)?, a.cells()?))),
    ("clone(original, copy)", |a| Ok(v::clone(a.cell_list()?, a.cells()?))),
    ("column_index(cells)", |a| Ok(v::column_index(a.cells()?))),
    ("contains_exactly(values, cells)", |a| Ok(v::contains_exactly(a.numbers()?, a.cells()?))),
    ("count_distinct(counter, cells)", |a| Ok(v::count_distinct(a.cell()?, a.cells()?))),
    ("count_regions(counter, regions)", |a| Ok(v::count_regions(a.cell()?, a.cells()?))),
    ("counting_circles(cells)", |a| Ok(v::counting_circles(a.cells()?))),
    ("diagonal()", |_| Ok(v::diagonal())),
    ("difference(gap, a, b)", |a| {
        Ok((a.number()?, two(a)?)).map(|(gap, [x, y])| v::difference(gap, x, y))
    }),
    ("digital_root(root, cells)", |a| Ok(v::digital_root(a.number()?, a.cells()?))),
    ("disjoint_groups()", |_| Ok(v::disjoint_groups())),
    ("disjoint_regions()", |_| Ok(v::disjoint_regions())),
    ("doppelganger(missing)", |a| Ok(v::doppelganger(a.cells()?))),
    ("double_arrow(cells)", |a| Ok(v::double_arrow(a.cells()?))),
    ("dutch_flatmates()", |_| Ok(v::dutch_flatmates())),
    ("entropic(cells)", |a| Ok(v::entropic(a.cells()?))),
    ("equal_sums(groups)", |a| Ok(v::equal_sums(a.table(Operand::cell)?))),
    ("equality_cage(cells)", |a| Ok(v::equality_cage(a.cells()?))),
    ("even(cells)", |a| Ok(v::even(a.cells()?))),
    ("full_rank(rank, line)", |a| Ok(v::full_rank(a.number()?, a.cells()?))),
    ("global_classes(classes)", |a| Ok(v::global_classes(a.table(Operand::small)?))),
    ("global_entropy()", |_| Ok(v::global_entropy())),
    ("global_mod()", |_| Ok(v::global_mod())),
    ("greater_than(a, b)", |a| two(a).map(|[x, y]| v::greater_than(x, y))),
    ("hidden_skyscraper(value, line)", |a| Ok(v::hidden_skyscraper(a.number()?, a.cells()?))),
    ("island(values, least, most, rows)", |a| {
        Ok(v::island(a.values()?, a.number()?, a.number()?, a.table(Operand::cell)?))
    }),
    ("little_killer(total, cells)", |a| Ok(v::little_killer(a.number()?, a.cells()?))),
    ("lockout(gap, cells)", |a| Ok(v::lockout(a.number()?, a.cells()?))),
    ("matches(pattern, cells)", |a| {
        a.next().and_then(|pattern| v::matches(&pattern.text()?, a.cells()?).at(pattern.span))
    }),
    ("maximum(cells)", |a| Ok(v::maximum(a.cells()?))),
    ("minimum(cells)", |a| Ok(v::minimum(a.cells()?))),
    ("modular(modulus, cells)", |a| Ok(v::modular(a.number()?, a.cells()?))),
    ("nabner(cells)", |a| Ok(v::nabner(a.cells()?))),
    ("negative_difference(gap)", |a| Ok(v::negative_difference(a.number()?))),
    ("negative_kropki()", |_| Ok(v::negative_kropki())),
    ("negative_ratio(factor)", |a| Ok(v::negative_ratio(a.number()?))),
    ("negative_xv()", |_| Ok(v::negative_xv())),
    ("no_difference(gap, pairs)", |a| Ok(v::no_difference(a.number()?, pairs(a)?))),
    ("no_rank_ties()", |_| Ok(v::no_rank_ties())),
    ("no_ratio(factor, pairs)", |a| Ok(v::no_ratio(a.number()?, pairs(a)?))),
    ("no_sum(total, pairs)", |a| Ok(v::no_sum(a.number()?, pairs(a)?))),
    ("non_consecutive()", |_| Ok(v::non_consecutive())),
    ("numbered_room(value, line)", |a| Ok(v::numbered_room(a.number()?, a.cells()?))),
    ("odd(cells)", |a| Ok(v::odd(a.cells()?))),
    ("one_of(values, cells)", |a| Ok(v::one_of(a.values()?, a.cells()?))),
    ("palindrome(cells)", |a| Ok(v::palindrome(a.cells()?))),
    ("pill_arrow(pill, cells)", |a| Ok(v::pill_arrow(a.cell_list()?, a.cells()?))),
    ("quadruple(values, cells)", |a| Ok(v::quadruple(a.numbers()?, a.cells()?))),
    ("ratio(factor, a, b)", |a| {
        Ok((a.number()?, two(a)?)).map(|(factor, [x, y])| v::ratio(factor, x, y))
    }),
    ("region_sum(cells)", |a| Ok(v::region_sum(a.cells()?))),
    ("rellik_cage(total, cells)", |a| Ok(v::rellik_cage(a.number()?, a.cells()?))),
    ("renban(cells)", |a| Ok(v::renban(a.cells()?))),
    ("row_index(cells)", |a| Ok(v::row_index(a.cells()?))),
    ("same_values(groups)", |a| Ok(v::same_values(a.table(Operand::cell)?))),
    ("sandwich(total, line)", |a| Ok(v::sandwich(a.number()?, a.cells()?))),
    ("segmented_automaton(starts, accepting, moves, separator, segments)", |a| {
        Ok(v::segmented_automaton(&machine(a)?, a.number()?, a.table(Operand::cell)?))
    }),
    ("sequence(cells)", |a| Ok(v::sequence(a.cells()?))),
    ("skyscraper(seen, line)", |a| Ok(v::skyscraper(a.number()?, a.cells()?))),
    ("slow_thermo(cells)", |a| Ok(v::slow_thermo(a.cells()?))),
    ("subgrid(corner, side)", |a| Ok(v::subgrid(a.cell()?, a.number()?))),
    ("sum_line(total, cells)", |a| Ok(v::sum_line(a.number()?, a.cells()?))),
    ("sum_loop(total, cells)", |a| Ok(v::sum_loop(a.number()?, a.cells()?))),
    ("thermo(cells)", |a| Ok(v::thermo(a.cells()?))),
    ("tied_rank(rank, line)", |a| Ok(v::tied_rank(a.number()?, a.cells()?))),
    ("value_index(source, index, cells)", |a| Ok(v::value_index(a.cell()?, a.cell()?, a.cells()?))),
    ("weighted_sum(total, weights, cells)", |a| {
        Ok(v::weighted_sum(a.number()?, a.numbers()?, a.cells()?))
    }),
    ("whisper(gap, cells)", |a| Ok(v::whisper(a.number()?, a.cells()?))),
    ("white_dot(a, b)", |a| two(a).map(|[x, y]| v::white_dot(x, y))),
    ("windoku()", |_| Ok(v::windoku())),
    ("x_sum(total, line)", |a| Ok(v::x_sum(a.number()?, a.cells()?))),
    ("xv(total, a, b)", |a| Ok((a.number()?, two(a)?)).map(|(total, [x, y])| v::xv(total, x, y))),
    ("zipper(cells)", |a| Ok(v::zipper(a.cells()?))),
];

fn two(arguments: &mut Arguments) -> Result<[Cell; 2], Fault> {
    arguments.cells()?.try_into().map_err(|_| arguments.span.fault("expected two cells"))
}

fn pairs(arguments: &mut Arguments) -> Result<Vec<[Cell; 2]>, Fault> {
    let span = arguments.span;
    let pair =
        |cells: Vec<Cell>| cells.try_into().map_err(|_| span.fault("expected pairs of cells"));
    arguments.table(Operand::cell)?.into_iter().map(pair).collect()
}

/// The circle may be the first cell of a range that goes on along the arrow.
fn circle_first(arguments: &mut Arguments) -> Result<Rule, Fault> {
    let cells = arguments.cells()?;
    let (&circle, shaft) =
        cells.split_first().ok_or_else(|| arguments.span.fault("expected the circle's cell"))?;
    Ok(v::arrow(circle, shaft.iter().copied()))
}

fn machine(arguments: &mut Arguments) -> Result<Machine, Fault> {
    let (starts, accepting, span) = (arguments.numbers()?, arguments.numbers()?, arguments.span);
    let as_move =
        |row: Vec<i32>| match row[..] {
            [from, value, to] if from >= 0 && to >= 0 => Ok((from as u32, value, to as u32)),
            _ => Err(span
                .fault("expected each move to be [state, value, next state], with states from 0")),
        };
    let moves =
        arguments.table(Operand::small)?.into_iter().map(as_move).collect::<Result<_, _>>()?;
    Machine::new(starts, accepting, moves).at(span)
}
