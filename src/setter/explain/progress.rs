//! Goes on from what a player has done, or says what is wrong with it.

use super::position::Position;
use super::step::Step;
use super::words::listed;
use crate::csp::{Solution, Stopped, Value, Var};
use crate::grid::Progress;

/// Makes the player's moves, unless they leave no solution.
pub(super) fn resume(position: &mut Position) -> Result<(), Stopped> {
    let Some(progress) = position.puzzle.progress.as_deref() else { return Ok(()) };
    // Where the puzzle itself has no solution, its own steps show why.
    let Some(witness) = solution_after(position, &Progress::default())? else { return Ok(()) };
    let wrong = wrong_moves(position, progress, witness)?;
    if wrong.entered.is_empty() && wrong.struck.is_empty() {
        let mut moves = Step::new("progress", 0.0, "").removing(progress.struck.iter().copied());
        moves.place.clone_from(&progress.entered);
        position.apply(&moves);
    } else {
        position.mistake = Some(describe(position, &wrong)?);
    }
    Ok(())
}

fn solution_after(position: &Position, moves: &Progress) -> Result<Option<Solution>, Stopped> {
    let solver = position.puzzle.model().solver().limits(position.limits.clone());
    solver.assume(moves.entered.iter().copied()).forbid(moves.struck.iter().copied()).first()
}

/// The moves that no solution agrees with, along with the sound ones before them. `witness` is
/// always a solution that keeps the sound ones, which spares most of the searches.
fn wrong_moves(
    position: &Position,
    progress: &Progress,
    mut witness: Solution,
) -> Result<Progress, Stopped> {
    let (mut sound, mut wrong) = (Progress::default(), Progress::default());
    let entered = progress.entered.iter().map(|&pair| (pair, true));
    for ((var, value), is_entry) in entered.chain(progress.struck.iter().map(|&p| (p, false))) {
        sound.moves(is_entry).push((var, value));
        if (witness[var] == value) != is_entry {
            match solution_after(position, &sound)? {
                Some(solution) => witness = solution,
                None => wrong.moves(is_entry).extend(sound.moves(is_entry).pop()),
            }
        }
    }
    Ok(wrong)
}

/// A wrong digit strikes out right candidates around it, so those are named only if no digit is.
fn describe(position: &Position, wrong: &Progress) -> Result<Step, Stopped> {
    let each = |moves: &[(Var, Value)]| {
        let words = |&(var, value): &(Var, Value)| {
            format!("the {} in {}", position.symbol(value), position.name(var))
        };
        listed(moves.iter().map(words), "and")
    };
    if wrong.entered.is_empty() {
        let text = format!("Put back {}: a solution needs it.", each(&wrong.struck));
        return Ok(Step::new("mistake", 0.0, text));
    }
    // Where there are several solutions, a digit may be wrong only beside the player's others.
    let mut impossible = Vec::new();
    for &entry in &wrong.entered {
        let alone = Progress { entered: vec![entry], struck: Vec::new() };
        if solution_after(position, &alone)?.is_none() {
            impossible.push(entry);
        }
    }
    let text = match impossible.len() {
        count if count < wrong.entered.len() => {
            format!("No solution has {} along with the other digits entered.", each(&wrong.entered))
        }
        1 => format!("{} is wrong.", super::words::capitalised(&each(&impossible))),
        _ => format!("{} are wrong.", super::words::capitalised(&each(&impossible))),
    };
    Ok(Step::new("mistake", 0.0, text).removing(impossible))
}
