//! How many solutions a puzzle has, and then what a setter needs: where they differ, or what conflicts.

use super::document::Document;
use super::refusal::Refusal;
use super::request::Request;
use super::view::{singles, view};
use crate::csp::{Domain, Scored, Solution, Stopped, Verdict};
use crate::grid::{Cell, Markup, Puzzle, Spot, Tint, printable};
use crate::language::Manuscript;
use crate::setter::{Checker, Clue, Finding};
use crate::study::counted;
use crate::sudoku::{Answer, Kernel};
use serde_json::{Value as Json, json};
use web_time::{Duration, Instant};

fn report(status: &str, detail: &str, views: Vec<Json>, is_complete: bool) -> Json {
    json!({ "status": status, "detail": detail, "views": views, "clues": [], "isComplete": is_complete })
}

/// The kernel's answer, for a puzzle that it takes and finishes.
pub(super) fn by_kernel(puzzle: &Puzzle, limit: u64, request: &Request) -> Option<Answer> {
    let kernel = Kernel::fastest();
    let classic = kernel.solve([puzzle], limit).pop().flatten();
    classic.or_else(|| kernel.solve_pencil_marks(puzzle, || request.limits.check().is_ok()))
}

/// It is refused only if it is stopped before the verdict. After that, the report is incomplete.
pub(super) fn solve(document: &Document, request: &Request) -> Result<Json, Refusal> {
    let puzzle = document.puzzle()?;
    let verdict = match by_kernel(puzzle, 2, request) {
        Some(Answer { count: 0 | 1, solution, .. }) => Verdict::of(solution),
        _ if puzzle.has_objective() => match optimize(puzzle, request)? {
            Some(best) => return Ok(best),
            None => Verdict::None,
        },
        _ => request.solver(puzzle).solve()?,
    };
    Ok(match verdict {
        Verdict::Unique(only) => {
            report("unique", "", vec![solved("Solution", puzzle, &only, None)], true)
        }
        Verdict::Multiple(first, second) => several(puzzle, [&first, &second], request),
        Verdict::None => conflict(document, request)?,
    })
}

/// With the places tinted where it differs from another.
fn solved(name: &str, puzzle: &Puzzle, solution: &Solution, other: Option<&Solution>) -> Json {
    let pairs = solution.values().iter().zip(other.unwrap_or(solution).values());
    let differing = puzzle.board().places().iter().zip(pairs).filter(|(_, (a, b))| a != b);
    let tints = differing.map(|(&place, _)| (place, Tint::Open)).collect();
    view(name, puzzle, &Markup { left: &singles(solution), tints, ..Markup::default() })
}

fn optimize(puzzle: &Puzzle, request: &Request) -> Result<Option<Json>, Stopped> {
    const INTERVAL: Duration = Duration::from_millis(200);
    let report = |best: &Scored, is_proved: bool| {
        let (status, name, detail) = match is_proved {
            true => ("optimal", "Best solution", "Its objective is"),
            false => ("solved", "Best so far", "It may not be the best. Its objective is"),
        };
        let views = vec![solved(name, puzzle, &best.solution, None)];
        report(status, &format!("{detail} {}.", best.objective), views, is_proved)
    };
    let (mut latest, mut told) = (None, None::<Instant>);
    let outcome = request.solver(puzzle).optimize(|better| {
        latest = Some(better.clone());
        if told.is_none_or(|told| told.elapsed() >= INTERVAL) {
            request.tell_so_far(&report(better, false));
            told = Some(Instant::now());
        }
    });
    match (outcome, latest) {
        (Err(_), Some(latest)) => Ok(Some(report(&latest, false))),
        (outcome, _) => Ok(outcome?.map(|best| report(&best, true))),
    }
}

fn several(puzzle: &Puzzle, [first, second]: [&Solution; 2], request: &Request) -> Json {
    let two = [
        solved("One", puzzle, first, Some(second)),
        solved("Another", puzzle, second, Some(first)),
    ];
    // A request with a time limit is soon followed by its answer.
    if request.limits.deadline.is_none() {
        request.tell_so_far(&report("multiple", "", two.to_vec(), false));
    }
    let (possible, unproved, is_complete) = match request.solver(puzzle).candidates_so_far() {
        Ok(all) => (all.map(|all| all.0).unwrap_or_default(), Vec::new(), true),
        Err(partial) => (partial.possible.0, partial.open.0, false),
    };
    let open = differing(puzzle, &possible);
    let detail = match is_complete {
        true if open.iter().all(|place| place.has_position()) => {
            format!("They differ in {}.", counted(open.len() as u64, "cell"))
        }
        true => format!("They differ in {}.", counted(open.len() as u64, "place")),
        false => "The orange candidates are not yet proved.".into(),
    };
    // Where most of the grid is open, a tint would tell nothing.
    let is_telling = is_complete && 4 * open.len() <= 3 * puzzle.board().places().len();
    let tints = open.iter().filter(|_| is_telling).map(|&place| (place, Tint::Open)).collect();
    let markup = Markup { left: &possible, unproved: &unproved, tints, ..Markup::default() };
    let views = [view("Candidates", puzzle, &markup)].into_iter().chain(two);
    report("multiple", &detail, views.collect(), is_complete)
}

fn differing(puzzle: &Puzzle, candidates: &[Domain]) -> Vec<Cell> {
    let places = puzzle.board().places().iter().zip(candidates);
    places.filter(|(_, values)| values.len() > 1).map(|(&place, _)| place).collect()
}

fn conflict(document: &Document, request: &Request) -> Result<Json, Refusal> {
    let (puzzle, bare) = (document.puzzle()?, report("none", "", Vec::new(), false));
    if request.limits.deadline.is_none() {
        request.tell_so_far(&bare);
    }
    let Ok((diagnosis, clues)) = Checker::new(puzzle).limits(request.limits.clone()).diagnose()
    else {
        return Ok(bare);
    };
    let (Finding::Conflict(names), None) = (&diagnosis.finding, diagnosis.stopped) else {
        return Ok(bare);
    };
    let detail = match names.len() {
        0 => "The rules cannot hold, even with no clues.",
        1 => "The clue below cannot hold.",
        _ => "The clues below cannot hold together.",
    };
    let views = vec![marked("Conflict", puzzle, &clues, Tint::Blamed)];
    let mut report = report("none", detail, views, true);
    report["clues"] = clue_list(document, &clues, names)?;
    Ok(report)
}

/// Each clue that could go, and leave the one solution.
pub(super) fn spare_clues(document: &Document, request: &Request) -> Result<Json, Refusal> {
    let puzzle = document.puzzle()?;
    let (diagnosis, clues) = Checker::new(puzzle).limits(request.limits.clone()).diagnose()?;
    diagnosis.stopped.map_or(Ok(()), Err)?;
    let Finding::Unique(_, names) = &diagnosis.finding else {
        return Err("only a puzzle with one solution can have clues to spare".into());
    };
    let view = marked("Spare clues", puzzle, &clues, Tint::Effect);
    Ok(json!({ "view": view, "clues": clue_list(document, &clues, names)? }))
}

fn marked(name: &str, puzzle: &Puzzle, clues: &[Clue], tint: Tint) -> Json {
    let (board, layout) = (puzzle.board(), &puzzle.layout);
    let printed = layout.sheet.as_ref().map_or(&[][..], |sheet| &sheet.clues);
    let places = |clue: &Clue| match *clue {
        Clue::Given(at) => vec![board.places()[at]],
        // A rule on most of the grid would hide where the other clues are.
        Clue::Rule(at) => Some(crate::grid::each_once(&layout.rules[at].cells()))
            .filter(|own| own.len() <= 4.max(board.cells().len() / 2))
            .unwrap_or_default(),
        Clue::Printed(at) => match printed[at].spot {
            Spot::Cell(cell) | Spot::Region(cell) | Spot::Side(cell, _) => vec![cell],
            Spot::Between(a, b) => vec![a, b],
        },
    };
    let tints = clues.iter().flat_map(places).map(|place| (place, tint)).collect();
    view(name, puzzle, &Markup { tints, ..Markup::default() })
}

/// Each one's name, and for a rule its line in the page's text.
fn clue_list(document: &Document, clues: &[Clue], names: &[String]) -> Result<Json, Refusal> {
    let script = document.own_part().map(|_| document.script()).transpose()?;
    let manuscript = Manuscript::new(script.as_deref().unwrap_or_default(), document.puzzle()?);
    let lines = manuscript.rule_lines()?;
    let entry = |(clue, name): (&Clue, &String)| {
        let range = if let Clue::Rule(at) = *clue { lines[at].clone() } else { None };
        let line =
            range.map(|own| document.line + manuscript.text[..own.start].matches('\n').count());
        json!({ "name": format!("{:.200}", printable(name)), "line": line })
    };
    Ok(clues.iter().zip(names).map(entry).collect())
}
