//! Pencil puzzles in the language: edges, layers, clues and genres.

use crate::{Dice, read, refusal, seeded, sorted};
use arcwise::setter::{Checker, Explainer, Finding};
use arcwise::{Genre, Level, Reader, Search, Verdict};
use proptest::prelude::*;

/// By each kind of search.
fn assert_count(text: &str, expected: u64) {
    let puzzle = read(text);
    for search in [Search::Auto, Search::Learning, Search::Weighted] {
        assert_eq!(
            puzzle.solver().search(search).count(None).unwrap(),
            expected,
            "{search:?}: {text}"
        );
    }
    assert_eq!(read(&puzzle.to_text().unwrap()).model().count(), expected, "as written: {text}");
}

#[test]
fn loops_paths_and_tilings_have_their_known_counts() {
    for (text, count) in [
        ("grid 4x4\ndraw fences\nloop(fences)", 9349),
        ("grid 4x4\ndraw lines\nloop(lines)", 213),
        ("genre simpleloop\ngrid 6x6", 1072),
        ("grid 5x5\ndraw lines\npath(lines, r1c1, r5c5)", 8512),
        ("grid 4x4\nvalues 0, 1\nconnected(1, cells)\nany(cells)", 11506),
        ("grid 6x6\ndraw borders\npieces(borders, placements(\"xx\", cells))", 6728),
        ("grid 4x4\ndraw borders\npieces(borders, placements(polyominoes(4), cells))", 117),
        ("grid 5x5\nvalues 5\ndraw borders\nregion_sizes(borders, cells)", 4006),
        ("grid 3x3\ndraw borders\nhidden layer size in 1..9\nregion_sizes(borders, size)", 1434),
        (
            "grid 3x3\ndraw borders\npieces(borders, [r for c in cells for r in rectangles(c, 1..9)])",
            322,
        ),
    ] {
        assert_count(text, count);
    }
}

#[test]
fn long_sums_and_large_graphs_keep_every_solution() {
    // 16 choose 7, and 16 choose 9.
    assert_count("grid 4x4\nvalues 0, 1\nsum(cells) == 7", 11440);
    assert_count("grid 4x4\nvalues 0, 1\nsum(cells) == 9", 11440);
    // A stretch of a row has two ends, or is empty.
    assert_count("grid 1x150\nvalues 0, 1\nconnected(1)", 150 * 151 / 2 + 1);
    assert_count("grid 2x40\ndraw lines\nloop(lines)", 40 * 39 / 2);
}

#[test]
fn places_and_lists_mean_what_the_manual_says() {
    let start = "grid 3x4\nvalues 7\nregions\n  aabb\n  aabb\n  cccc\n";
    for fact in [
        "height == 3 and width == 4",
        "length(ray(r2c2, right)) == 2 and length(ray(r1c1, right, [r1c3])) == 1",
        "length(sight(r2c2, [r2c3])) == 3 and length(ring(r1c1)) == 8",
        "distance(next(r2c2, turn(up)), r2c3) == 0 and opposite(left) == right",
        "on_grid(offset(r1c1, 2, 3)) and not on_grid(next(r1c1, up))",
        "not (next(r1c1, up) == 7) and not (next(r1c1, up) != 7)",
        "region_of(r1c3) == 2 and has(row(1), r1c2) and length(without(cells, row(1))) == 8",
        "length(split(row(1), [r1c2])) == 2 and length(last(split(row(1), [r1c2]))) == 2",
        "length(segments(column(1), region_of(column(1)))) == 2",
        "length(groups(cells, region_of(cells))) == 3 and length(corners) == 20",
        "sum(take(2, 1..5)) == 3 and sum(take(9, 1..3)) == 6",
        "leading(7, row(1)) == 4 and leading(1, [1, 1, 0, 1]) == 2",
        "length(placements(\"xx/x.\", cells)) == 24 and length(placements(\"xx/x.\", cells, \"fixed\")) == 6",
        "length(placements(\"xx./.xx\", cells, \"turned\")) == 7 and length(polyominoes(5)) == 12",
    ] {
        assert_eq!(read(&format!("{start}{fact}")).model().count(), 1, "{fact}");
        assert_eq!(read(&format!("{start}not ({fact})")).model().count(), 0, "{fact}");
    }
    assert_count("grid 1x1\nvalues 1..3\noutside 2\nr1c1 == next(r1c1, up)", 1);
}

#[test]
fn clues_stand_in_cells_on_edges_and_outside() {
    let kinds = "grid 2x2\nvalues 1..3\nclue total = number(2..5) at sides, edges, corners\n\
                 for group, n in total: sum(group) == n\n";
    for (table, count) in [
        ("clues above\n  2 .", 9),
        ("clues right\n  3 4", 6),
        ("clues at\n  r1c1/r1c2 4", 27),
        ("clues at\n  r1c1/r2c2 5", 4),
        ("clues left\n  ? .", 72),
    ] {
        assert_count(&format!("{kinds}{table}"), count);
    }
}

#[test]
fn a_bad_clue_table_is_refused_at_its_place() {
    for (text, expected) in [
        ("genre masyu\ngrid 2x2\nclues\n  . .\n  . q", "line 5: `q` is not a clue of this puzzle"),
        ("genre masyu\ngrid 2x2\nclues\n  . .\n  . o o", "line 5: expected 2 entries"),
        ("genre slither\ngrid 1x2\nclues\n  . 7", "line 4: a clue of this kind cannot be 7"),
        (
            "genre nonogram\ngrid 2x2\nclues above\n  1",
            "line 4: expected 2 entries, one for each column",
        ),
        ("genre masyu\ngrid 2x2\nclues at\n  r3c1 o", "line 4: expected a cell of the grid"),
        ("genre masyo\ngrid 2x2", "the nearest name is `masyu`"),
        ("genre norinori\ngrid 2x2", "this grid has no regions"),
        ("genre masyu\ngrid 2x2\nr1c1 == 1", "the cells have no values"),
        ("genre \"other.rules\"\ngrid 2x2", "no folder"),
    ] {
        assert!(refusal(text).contains(expected), "{}", refusal(text));
    }
}

#[test]
fn a_file_of_the_first_version_may_use_the_new_words_as_names() {
    let words = "genre draw lines borders fences layer outside show clue clues usually height width up \
                 loop path pieces next take at as";
    for word in words.split_whitespace() {
        assert_count(&format!("var {word} in 1..3\n{word} > 1"), 2);
        assert_count(&format!("grid 1x1\nvalues 1..3\nlet {word} = r1c1 > 1\n{word}"), 2);
        assert_count(&format!("grid 1x1\nvalues 1..3\nlet {word} = r1c1\n{word} in 2..3"), 2);
        assert_count(&format!("grid 1x1\nvalues 1..3\nrule {word}(c): c > 1\n{word}(r1c1)"), 2);
    }
}

#[test]
fn a_rules_file_serves_puzzles_that_set_its_numbers_and_add_rules() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("few.rules"), "values 0, 1\nlet n = 1\nsum(cells) == n")
        .unwrap();
    let text = "genre \"few.rules\"\ngrid 2x2\n---\ngenre \"few.rules\"\ngrid 2x2\nlet n = 2\nr1c1";
    let counts = Reader::new(text.as_bytes())
        .folder(folder.path())
        .map(|own| own.unwrap().model().count().to_u64());
    assert_eq!(Vec::from_iter(counts), [Some(4), Some(3)]);
}

#[test]
fn what_is_only_usual_loses_no_solution() {
    assert_count("grid 2x2\nvalues 0, 1\nusually: sum(cells) == 1", 16);
    assert_count("grid 2x2\nvalues 0, 1\nr1c1\nusually: not r1c1", 8);
    assert_count("genre numlin\ngrid 4x4\nclues at\n  r1c1 1  r4c4 1", 184);
}

#[test]
fn each_genre_is_short() {
    for genre in Genre::ALL {
        let lines =
            Vec::from_iter(genre.rules().lines().filter(|line| !line.trim().starts_with('#')));
        assert!(
            lines.len() <= 20 && lines.iter().all(|line| line.len() <= 120),
            "{}",
            genre.name()
        );
    }
}

#[test]
fn check_and_explain_speak_of_clues_and_rules() {
    let broken = read("genre slither\ngrid 2x3\nclues\n  4 4 .\n  . . .");
    let Finding::Conflict(clues) = Checker::new(&broken).run().unwrap().finding else { panic!() };
    assert_eq!(clues, ["clue 4 at r1c1", "clue 4 at r1c2"]);
    let puzzle = read("genre masyu\ngrid 3x3\nclues\n  * . .\n  . . .\n  . . *");
    let Verdict::Unique(solution) = puzzle.solve() else { panic!() };
    let steps = Explainer::new(&puzzle).explain().unwrap().steps;
    let placed = Vec::from_iter(steps.iter().flat_map(|step| &step.place));
    assert!(placed.len() == 12 && placed.iter().all(|&&(var, value)| solution[var] == value));
    assert!(
        steps
            .iter()
            .any(|step| step.text.starts_with("To satisfy “The loop turns on a black pearl"))
    );
}

proptest! {
    #![proptest_config(seeded(60))]

    /// A named level takes the constraints as they are written, and learns nothing.
    #[test]
    fn compiled_genres_have_the_solutions_of_their_plain_rules(seed: u64) {
        let dice = &mut Dice(seed);
        let (genre, size, table, entries) = [
            ("nurikabe", 4, "clues", "2 3 4 ?"),
            ("araf", 3, "clues", "1 2 5 7 9"),
            ("fillomino", 3, "givens", "2 3 4"),
            ("shikaku", 4, "clues", "4 6 ?"),
            ("cave", 4, "clues", "3 4 5"),
            ("masyu", 4, "clues", "o *"),
            ("yajilin", 4, "clues", "0> 1v 1< ?"),
            ("tapa", 4, "clues", "2 3 1,2 ?"),
        ][dice.below(8)];
        let entries = Vec::from_iter(entries.split(' '));
        let mut cells = vec!["."; size * size];
        for at in dice.shuffled(0..size * size).into_iter().take(2 + dice.below(3)) {
            cells[at] = entries[dice.below(entries.len())];
        }
        let rows = Vec::from_iter(cells.chunks(size).map(|row| row.join(" "))).join("\n  ");
        let puzzle = read(&format!("genre {genre}\ngrid {size}x{size}\n{table}\n  {rows}"));
        let plain = sorted(puzzle.solver().level(Level::Arc).search(Search::Mrv).solutions().flatten());
        for search in [Search::Auto, Search::Learning] {
            prop_assert_eq!(&sorted(puzzle.solver().search(search).solutions().flatten()), &plain);
        }
    }
}
