//! Matches an entry of a table against the way that a kind of clue is written.

use crate::grid::{Direction, Look};
use crate::language::syntax::{ClueKind, Part};

/// The text that stands for each part, which is empty for one that is left out.
pub(super) fn pieces<'e>(entry: &'e str, parts: &[(Part, bool)]) -> Option<Vec<&'e str>> {
    let mut rest = entry;
    let take = |(part, is_optional): &(Part, bool)| {
        let length = match part {
            Part::Number(values) => number_length(rest, !values.is_empty()),
            Part::Numbers(values) => numbers_length(rest, !values.is_empty()),
            Part::Direction => rest
                .chars()
                .next()
                .filter(|&own| Direction::written(own).is_some())
                .map(char::len_utf8),
            Part::Symbol(symbol) => rest.starts_with(symbol).then_some(symbol.len()),
        };
        let piece;
        (piece, rest) = rest.split_at(length.or(is_optional.then_some(0))?);
        Some(piece)
    };
    parts.iter().map(take).collect::<Option<Vec<&str>>>().filter(|_| rest.is_empty())
}

fn number_length(text: &str, may_be_unknown: bool) -> Option<usize> {
    let sign = usize::from(text.starts_with('-'));
    let digits = text.bytes().skip(sign).take_while(u8::is_ascii_digit).count();
    if digits > 0 {
        Some(sign + digits)
    } else {
        (may_be_unknown && text.starts_with('?')).then_some(1)
    }
}

fn numbers_length(text: &str, may_be_unknown: bool) -> Option<usize> {
    let mut length = number_length(text, may_be_unknown)?;
    while let Some(more) =
        text[length..].strip_prefix(',').and_then(|rest| number_length(rest, may_be_unknown))
    {
        length += 1 + more;
    }
    Some(length)
}

/// An entry of the kind, for a hint.
pub(in crate::language) fn example_of(kind: &ClueKind) -> String {
    let pieces = kind.parts.iter().map(|(part, _)| match part {
        Part::Number(_) => "2",
        Part::Numbers(_) => "1,2",
        Part::Direction => ">",
        Part::Symbol(symbol) => symbol,
    });
    pieces.collect()
}

/// What is printed. Text shows the entry as it is written, and any other look only its numbers.
pub(super) fn labels(kind: &ClueKind, pieces: &[&str]) -> Vec<String> {
    let mut labels = vec![String::new()];
    for ((part, _), piece) in kind.parts.iter().zip(pieces) {
        let mut own = match part {
            Part::Symbol(_) if kind.look == Look::Split => vec!["", ""],
            Part::Numbers(_) => piece.split(',').collect(),
            Part::Number(_) => vec![*piece],
            Part::Symbol(_) if kind.look == Look::Text => vec![*piece],
            Part::Symbol(_) | Part::Direction => continue,
        }
        .into_iter();
        labels.last_mut().into_iter().for_each(|last| last.extend(own.next()));
        labels.extend(own.map(String::from));
    }
    labels
}
