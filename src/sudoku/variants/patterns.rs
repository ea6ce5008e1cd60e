//! Rules given as data: tables, regular expressions and state machines.

use super::{rule_on, undrawn};
use crate::csp::{Automaton, Table, Value};
use crate::grid::{Arg, Cell, Form, Posting, PuzzleError, Rule, limits, printable};
use regex_automata::nfa::thompson::{self, NFA, State, WhichCaptures};
use regex_automata::util::{primitives::StateID, syntax};
use rustc_hash::FxHashSet;
use std::sync::Arc;

/// The cells' values, in order, are one of the tuples.
pub fn allowed(cells: impl IntoIterator<Item = Cell>, tuples: Vec<Vec<Value>>) -> Rule {
    let cells: Vec<Cell> = cells.into_iter().collect();
    let fits = tuples.iter().all(|tuple| tuple.len() == cells.len());
    let args = vec![
        Arg::Cells(cells.clone()),
        Arg::List(tuples.iter().cloned().map(Arg::numbers).collect()),
    ];
    Rule::new(Form::Call("allowed", args), move |to| to.add(Table::new(to.vars(&cells), &tuples)))
        .needing("a value for each cell in each tuple", move |_| fits)
}

/// The cells' values, in order, match a regular expression as a whole. The values 0 to 9 are
/// digits, and 10 to 35 are letters; any other matches only `.` and negated classes.
pub fn matches(pattern: &str, cells: impl IntoIterator<Item = Cell>) -> Result<Rule, PuzzleError> {
    let nfa = compile(pattern)?;
    let bytes = nfa.memory_usage();
    let post = move |to: &mut Posting, cells: &[Cell]| {
        let (stepping, accepting) = (nfa.clone(), nfa.clone());
        let step = move |states: &Vec<StateID>, value: Value| {
            let byte = u32::try_from(value)
                .ok()
                .and_then(|digit| char::from_digit(digit, 36))
                .map_or(0xff, |c| c as u8);
            let follow = |&state: &StateID| match stepping.state(state) {
                State::ByteRange { trans } => trans.matches_byte(byte).then_some(trans.next),
                State::Sparse(transitions) => transitions.matches_byte(byte),
                State::Dense(transitions) => transitions.matches_byte(byte),
                _ => None,
            };
            Some(closure(&stepping, states.iter().filter_map(follow).collect()))
                .filter(|next| !next.is_empty())
        };
        let accepts = move |states: &Vec<StateID>| {
            states.iter().any(|&state| matches!(accepting.state(state), State::Match { .. }))
        };
        to.add(Automaton::new(
            to.vars(cells),
            closure(&nfa, vec![nfa.start_anchored()]),
            step,
            accepts,
        ));
    };
    Ok(rule_on::<0>("matches", [Arg::Text(pattern.into())], cells, post, undrawn).holding(bytes))
}

fn compile(pattern: &str) -> Result<NFA, PuzzleError> {
    const BYTES_PER_STATE: usize = 32;
    limits::AUTOMATON.check(pattern.len())?;
    // It must match as a whole anyway, so anchors at its ends say nothing more.
    let bare = pattern.strip_prefix('^').unwrap_or(pattern);
    let bare = bare.strip_suffix('$').unwrap_or(bare);
    let syntax = syntax::Config::new()
        .unicode(false)
        .utf8(false)
        .case_insensitive(true)
        .ignore_whitespace(true);
    let size = Some(limits::AUTOMATON.most * BYTES_PER_STATE);
    let config = thompson::Config::new()
        .utf8(false)
        .which_captures(WhichCaptures::None)
        .nfa_size_limit(size);
    let invalid = |why: &str| {
        PuzzleError::Invalid(format!("the pattern `{pattern:.60}` is not valid: {why}"))
    };
    if pattern.split_whitespace().any(|part| printable(part) != part) {
        return Err(invalid("it holds a control character"));
    }
    let nfa = NFA::compiler()
        .syntax(syntax.nest_limit(limits::NESTING.most as u32))
        .configure(config)
        .build(bare);
    let nfa =
        nfa.map_err(|error| match std::error::Error::source(&error).map(ToString::to_string) {
            Some(why) => {
                invalid(why.lines().last().unwrap_or_default().trim_start_matches("error: "))
            }
            None => limits::AUTOMATON.exceeded(),
        })?;
    if nfa.look_set_any().is_empty() {
        Ok(nfa)
    } else {
        Err(invalid("it may have anchors only at its ends"))
    }
}

/// The states that read a value or accept, among those that `pending` reach without reading.
fn closure(nfa: &NFA, mut pending: Vec<StateID>) -> Vec<StateID> {
    let (mut seen, mut states) = (FxHashSet::default(), Vec::new());
    while let Some(state) = pending.pop() {
        match nfa.state(state) {
            _ if !seen.insert(state) => {}
            State::Union { alternates } => pending.extend(alternates),
            State::BinaryUnion { alt1, alt2 } => pending.extend([alt1, alt2]),
            _ => states.push(state),
        }
    }
    states.sort_unstable();
    states
}

/// A state machine with numbered states. It may have several moves from a state on one value.
#[derive(Clone, Debug)]
pub struct Machine(Arc<Moves>);

#[derive(Debug)]
struct Moves {
    starts: Vec<u32>,
    accepting: Vec<u32>,
    /// Sorted.
    moves: Vec<(u32, Value, u32)>,
    /// For each state, its first move.
    firsts: Vec<usize>,
    /// The first three, as the puzzle language writes them.
    args: Arg,
}

impl Machine {
    /// Each move is a state, the value read, and the next state.
    pub fn new(
        starts: Vec<u32>,
        mut accepting: Vec<u32>,
        mut moves: Vec<(u32, Value, u32)>,
    ) -> Result<Machine, PuzzleError> {
        accepting.sort_unstable();
        moves.sort_unstable();
        let states = moves.last().map_or(0, |last| last.0 as usize + 1);
        limits::AUTOMATON.check(moves.len().max(states).max(starts.len()))?;
        let firsts =
            (0..=states).map(|state| moves.partition_point(|m| (m.0 as usize) < state)).collect();
        let table = moves
            .iter()
            .map(|&(from, value, to)| Arg::numbers([i64::from(from), value.into(), to.into()]));
        let args = Arg::Spread(
            vec![
                Arg::numbers(starts.clone()),
                Arg::numbers(accepting.clone()),
                Arg::List(table.collect()),
            ]
            .into(),
        );
        Ok(Machine(Arc::new(Moves { starts, accepting, moves, firsts, args })))
    }

    /// What it takes beyond its moves, and what each use of it takes.
    fn bytes(&self) -> usize {
        size_of_val(&self.0.firsts[..]) + size_of_val(&self.0.starts[..])
    }

    fn after(&self, state: u32, value: Value) -> impl Iterator<Item = u32> + use<> {
        let Moves { moves, firsts, .. } = &*self.0;
        let own =
            firsts.get(state as usize..state as usize + 2).map_or(0..0, |ends| ends[0]..ends[1]);
        let start = own.start + moves[own.clone()].partition_point(|m| m.1 < value);
        let matching =
            start..start + moves[start..own.end].iter().take_while(|m| m.1 == value).count();
        let machine = self.clone();
        matching.map(move |at| machine.0.moves[at].2)
    }
}

/// The machine accepts the cells' values, in order.
pub fn automaton(machine: &Machine, cells: impl IntoIterator<Item = Cell>) -> Rule {
    let own = machine.clone();
    let post = move |to: &mut Posting, cells: &[Cell]| {
        let (stepping, accepting) = (own.clone(), own.clone());
        let step = move |&state: &u32, value| stepping.after(state, value);
        let accepts = move |state: &u32| accepting.0.accepting.binary_search(state).is_ok();
        to.add(Automaton::with_starts(to.vars(cells), own.0.starts.clone(), step, accepts));
    };
    rule_on::<0>("automaton", [machine.0.args.clone()], cells, post, undrawn)
        .holding(machine.bytes())
}

/// The machine accepts the segments' values, in order, with `separator` read between segments.
pub fn segmented_automaton(machine: &Machine, separator: Value, segments: Vec<Vec<Cell>>) -> Rule {
    let args = vec![machine.0.args.clone(), Arg::Number(separator.into()), Arg::groups(&segments)];
    let (machine, bytes) = (machine.clone(), machine.bytes());
    Rule::new(Form::Call("segmented_automaton", args), move |to| {
        // For each number of cells read, how many separators come next.
        let mut separators = vec![0; segments.iter().map(Vec::len).sum::<usize>() + 1];
        let mut read = 0;
        for segment in segments.iter().take(segments.len().saturating_sub(1)) {
            read += segment.len();
            separators[read] += 1;
        }
        let (own, accepting) = (machine.clone(), machine.clone());
        let skip = move |mut states: Vec<u32>, read: usize| {
            for _ in 0..separators[read] {
                states = states.into_iter().flat_map(|state| own.after(state, separator)).collect();
                states.sort_unstable();
                states.dedup();
            }
            states.into_iter().map(move |state| (state, read))
        };
        let (starts, stepping) = (skip(machine.0.starts.clone(), 0).collect(), machine.clone());
        let step = move |&(state, read): &(u32, usize), value| {
            skip(stepping.after(state, value).collect(), read + 1)
        };
        let accepts =
            move |(state, _): &(u32, usize)| accepting.0.accepting.binary_search(state).is_ok();
        to.add(Automaton::with_starts(to.vars(&segments.concat()), starts, step, accepts));
    })
    .holding(bytes)
}
