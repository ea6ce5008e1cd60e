//! What each genre's data holds, and in what order.

use super::address::Address;
use super::codes::{Data, Number, Run};
use super::text::Text;
use petgraph::unionfind::UnionFind;

type Read<T = ()> = Result<T, String>;

pub(super) fn to_text(Address { genre, flags, mut data }: Address) -> Read<Text> {
    let (mut whole, area) = (Text::new(genre, data.height, data.width), data.area());
    let (text, data) = (&mut whole, &mut data);
    match genre {
        "araf" | "cave" | "hashi" | "hitori" | "kurodoko" | "numlin" | "nurikabe" | "shikaku"
        | "slither" => {
            let numbers = match genre {
                "hitori" => data.slots(area, hitori)?,
                "slither" => data.small_numbers()?,
                _ => data.numbers(area)?,
            };
            text.table("clues", numbers.into_iter().map(|own| own.map(written)));
        }
        "akari" => {
            let wall = |own: Number| known(Some(own)).unwrap_or("w".into());
            text.table("clues", data.small_numbers()?.into_iter().map(|own| own.map(wall)));
        }
        "aqre" | "country" | "heyawake" => {
            let (firsts, mut clues) =
                (rooms(&data.borders()?, genre, area, text)?, vec![None; area]);
            firsts
                .iter()
                .zip(data.numbers(firsts.len())?)
                .for_each(|(&at, own)| clues[at] = own.map(written));
            text.table("clues", clues);
        }
        "fillomino" => fillomino(data, text)?,
        "kakuro" => kakuro(data, text)?,
        "lits" if flags.contains('d') => _ = rooms(&borders_of_labels(data)?, genre, area, text)?,
        "lits" | "norinori" => _ = rooms(&data.borders()?, genre, area, text)?,
        "masyu" => text.table("clues", stones(data, ["o", "*"])?),
        "nonogram" => nonogram(data, text)?,
        "ripple" => {
            rooms(&data.borders()?, genre, area, text)?;
            let numbers = data.numbers(area)?;
            let holes = if data.is_at_end() { vec![false; area] } else { data.bits(area)? };
            text.table(
                "givens",
                numbers
                    .into_iter()
                    .zip(holes)
                    .map(|(own, is_hole)| if is_hole { Some("x".into()) } else { known(own) }),
            );
        }
        "simpleloop" => text.table(
            "clues",
            data.bits(area)?.into_iter().map(|is_wall| is_wall.then(|| "w".into())),
        ),
        "skyscrapers" => {
            let mut all = data.numbers(2 * (data.width + data.height))?.into_iter().map(known);
            for (side, count) in [
                ("above", data.width),
                ("below", data.width),
                ("left", data.height),
                ("right", data.height),
            ] {
                text.side(side, all.by_ref().take(count));
            }
            let givens = if data.is_at_end() { Vec::new() } else { data.numbers(area)? };
            text.table("givens", givens.into_iter().map(known));
        }
        "starbattle" => {
            text.line(&format!("let stars = {}", data.field()?.unwrap_or(1)));
            rooms(&data.borders()?, genre, area, text)?;
        }
        "tapa" => text.table("clues", data.slots(area, tapa)?),
        "yajilin" => text.table("clues", data.slots(area, yajilin)?),
        "yinyang" => text.table("givens", stones(data, ["0", "1"])?),
        _ => return Err(format!("links of the genre `{genre}` cannot be read")),
    }
    data.finish().map(|()| whole)
}

fn written(number: Number) -> String {
    known(Some(number)).unwrap_or("?".into())
}

/// For a place where `?` says no more than a blank does.
fn known(number: Option<Number>) -> Option<String> {
    if let Some(Number::Known(own)) = number { Some(own.to_string()) } else { None }
}

/// A white one, or a black one.
fn stones(data: &mut Data, symbols: [&str; 2]) -> Read<Vec<Option<String>>> {
    Ok(data
        .packed(data.area(), 3, 3)?
        .into_iter()
        .map(|own| Some(symbols[own.checked_sub(1)? as usize].into()))
        .collect())
}

/// Writes the regions, and gives the first cell of each. In a few genres, a border counts even where
/// it has the same room on both sides.
fn rooms(
    borders: &[([usize; 2], bool)],
    genre: &str,
    area: usize,
    text: &mut Text,
) -> Read<Vec<usize>> {
    let mut sets = UnionFind::<usize>::new(area);
    borders.iter().filter(|own| !own.1).for_each(|&([a, b], _)| _ = sets.union(a, b));
    let roots = sets.into_labeling();
    let inner = borders.iter().filter(|&&([a, b], is_border)| is_border && roots[a] == roots[b]);
    let inner = Vec::from_iter(inner.map(|own| own.0.map(|at| text.cell(at))));
    match (genre, &inner[..]) {
        ("heyawake", [[a, b], ..]) => {
            return Err(format!(
                "the border between {a} and {b} lies within one room, which is not supported"
            ));
        }
        ("country" | "lits", [_, ..]) => {
            text.line("clues at");
            inner.iter().for_each(|[a, b]| text.line(&format!("  {a}/{b} |")));
        }
        _ => {}
    }
    let (mut numbers, mut firsts) = (vec![0; area], Vec::new());
    for (at, &root) in roots.iter().enumerate() {
        if numbers[root] == 0 {
            firsts.push(at);
            numbers[root] = firsts.len();
        }
    }
    text.table("regions", roots.iter().map(|&root| Some(numbers[root].to_string())));
    Ok(firsts)
}

/// The older form, with a character for each cell.
fn borders_of_labels(data: &mut Data) -> Read<Vec<([usize; 2], bool)>> {
    let labels = data.slots(data.area(), |_, label| Ok((Some(label), 0)))?;
    Ok(data.neighbours().map(|[a, b]| ([a, b], labels[a] != labels[b])).collect())
}

fn fillomino(data: &mut Data, text: &mut Text) -> Read {
    text.table("givens", data.numbers(data.area())?.into_iter().map(known));
    let borders = if data.is_at_end() { Vec::new() } else { data.borders()? };
    for ([a, b], _) in borders.into_iter().filter(|own| own.1) {
        text.line(&format!("border({}, {})", text.cell(a), text.cell(b)));
    }
    Ok(())
}

fn hitori(data: &mut Data, first: char) -> Read<Run<Number>> {
    let number = match (first, first.to_digit(36)) {
        ('-', _) => Some(Number::Known(data.digits(2, 36)?)),
        ('%' | '@', _) => Some(Number::Unknown),
        ('.', _) => None,
        ('0'..='9' | 'a'..='z', Some(own)) => Some(Number::Known(own)),
        _ => return Err(data.unexpected()),
    };
    Ok((number, 0))
}

/// The walls, each with its sum down and its sum across; then the sums of the runs that start at the rim.
fn kakuro(data: &mut Data, text: &mut Text) -> Read {
    fn sum(data: &Data, code: char) -> Read<Option<String>> {
        match (code, code.to_digit(36)) {
            ('-' | '0', _) => Ok(None),
            ('1'..='9' | 'a'..='j', Some(own)) => Ok(Some(own.to_string())),
            ('A'..='Z', Some(own)) => Ok(Some((own + 10).to_string())),
            _ => Err(data.unexpected()),
        }
    }
    let walls = data.slots(data.area(), |data, first| match first {
        'k'..='z' => data.gap(first, 'k'),
        '.' => Ok((Some("\\".to_string()), 0)),
        _ => {
            let (down, second) = (sum(data, first)?, data.take()?);
            Ok((Some([down, sum(data, second)?].map(Option::unwrap_or_default).join("\\")), 0))
        }
    })?;
    for (side, count, step) in [("above", data.width, 1), ("left", data.height, data.width)] {
        let is_open = Vec::from_iter(walls.iter().step_by(step).take(count).map(Option::is_none));
        let mut sums = data
            .slots(is_open.iter().filter(|&&own| own).count(), |data, code| {
                Ok((sum(data, code)?, 0))
            })?
            .into_iter();
        text.side(side, is_open.into_iter().map(|is_open| is_open.then(|| sums.next()?).flatten()));
    }
    text.table("clues", walls);
    Ok(())
}

/// Each line has room for as many numbers as could fit, and the one nearest the grid comes first.
fn nonogram(data: &mut Data, text: &mut Text) -> Read {
    let (for_column, for_row) = (data.height.div_ceil(2), data.width.div_ceil(2));
    let all = data.numbers(for_column * data.width + for_row * data.height)?;
    let (columns, rows) = all.split_at(for_column * data.width);
    let clue = |slots: &[Option<Number>]| {
        let lengths = Vec::from_iter(slots.iter().rev().flatten().map(|&own| written(own)));
        Some(if lengths.is_empty() { "0".into() } else { lengths.join(",") })
    };
    text.side("above", columns.chunks(for_column).map(clue));
    text.side("left", rows.chunks(for_row).map(clue));
    Ok(())
}

/// Two characters hold a list of two, three or four, as digits in a base that suits its length.
fn tapa(data: &mut Data, first: char) -> Read<Run<String>> {
    let entry = match (first, first.to_digit(36)) {
        ('0'..='8', _) => first.into(),
        ('9', _) => "1,1,1,1".into(),
        ('.', _) => "?".into(),
        ('a'..='f', Some(high)) => {
            let (code, base, count) = match 36 * high + data.digits(1, 36)? {
                code @ ..396 => (code - 360, 6u32, 2),
                code @ 396..460 => (code - 396, 4, 3),
                code @ 460..476 => (code - 460, 2, 4),
                _ => return Err(data.unexpected()),
            };
            let lengths = (0..count).rev().map(|place| code / base.pow(place) % base);
            Vec::from_iter(lengths.map(|own| if own == 0 { "?".into() } else { own.to_string() }))
                .join(",")
        }
        _ => return data.gap(first, 'g'),
    };
    Ok((Some(entry), 0))
}

/// A direction and then a number, whose count of digits the first character also gives.
fn yajilin(data: &mut Data, first: char) -> Read<Run<String>> {
    let (way, number) = match (first, first.to_digit(10)) {
        ('+', _) => return Ok((Some("w".into()), 0)),
        ('-', _) => (data.digits(1, 5)?, Number::Known(data.digits(3, 16)?)),
        (_, Some(way @ 5..)) => (way - 5, Number::Known(data.digits(2, 16)?)),
        (_, Some(way)) => match data.take()? {
            '.' => (way, Number::Unknown),
            digit => (way, Number::Known(digit.to_digit(16).ok_or_else(|| data.unexpected())?)),
        },
        _ => return data.gap(first, 'a'),
    };
    Ok((Some(written(number) + ["", "^", "v", "<", ">"][way as usize]), 0))
}
