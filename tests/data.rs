//! Published puzzles against their published answers. They are other people's work, so they are
//! not in the repository: `ARCWISE_DATA=FOLDER cargo test --release --test data -- --ignored`.

use arcwise::setter::{Explainer, Step};
use arcwise::{Domain, Kernel, Level, Puzzle, Reader, Solution, Verdict, cell};
use serde_json::{Value as Json, json};
use std::fs::File;
use std::path::PathBuf;
use std::time::Duration;

fn path(name: &str) -> PathBuf {
    PathBuf::from(
        std::env::var_os("ARCWISE_DATA").expect("ARCWISE_DATA names the folder of puzzles"),
    )
    .join(name)
}

fn puzzles(name: &str) -> Vec<Puzzle> {
    Reader::new(File::open(path(name)).unwrap())
        .collect::<Result<_, _>>()
        .unwrap_or_else(|error| panic!("{name}, {error}"))
}

fn records(name: &str) -> Vec<Json> {
    std::fs::read_to_string(path(name))
        .unwrap()
        .lines()
        .map(|line| serde_json::from_str(line).unwrap())
        .collect()
}

fn is_solution(puzzle: &Puzzle, solution: &Solution) -> bool {
    let model = puzzle.model();
    let holds = |id| {
        model.constraint(id).is_satisfied(
            &model.constraint(id).scope().iter().map(|&var| solution[var]).collect::<Vec<_>>(),
        )
    };
    model.vars().all(|var| model.domain(var).contains(solution[var]))
        && model.constraint_ids().all(holds)
}

/// One 16x16 is listed with each value of two digits split in two.
fn run_together(values: &Json) -> String {
    values.to_string().replace(',', "")
}

fn status(verdict: &Verdict) -> &'static str {
    match verdict {
        Verdict::None => "none",
        Verdict::Unique(_) => "unique",
        Verdict::Multiple(..) => "multiple",
    }
}

fn assert_all(name: &str, count: usize, expected: &[&str]) {
    let puzzles = puzzles(name);
    assert_eq!(puzzles.len(), count, "{name}");
    for puzzle in puzzles {
        let verdict = puzzle.solver().solve().unwrap();
        assert!(expected.contains(&status(&verdict)), "{name}: {puzzle:?}");
        assert!(
            verdict.solution().is_none_or(|solution| is_solution(&puzzle, solution)),
            "{name}: {puzzle:?}"
        );
    }
}

/// The rules of 9x9 sudoku, with no model.
fn completes_classic(puzzle: &Puzzle, solution: &Solution) -> bool {
    let mut houses = [0; 27];
    let keeps_givens = solution.values().iter().enumerate().all(|(at, &digit)| {
        for house in [at / 9, 9 + at % 9, 18 + at / 27 * 3 + at % 9 / 3] {
            houses[house] |= 1 << digit;
        }
        puzzle.given(cell(at / 9 + 1, at % 9 + 1)).is_none_or(|given| given == digit)
    });
    keeps_givens && houses == [0b11_1111_1110; 27]
}

#[test]
#[ignore = "needs ARCWISE_DATA"]
fn classic_puzzles_on_both_engines() {
    for name in [
        "easy",
        "17-clue",
        "top1465",
        "hardest-11plus",
        "hardest-1106",
        "multi-solution",
        "norvig-easy50",
        "norvig-top95",
        "norvig-hardest",
        "rated",
    ] {
        let (puzzles, count) =
            (puzzles(&format!("classic/{name}.txt")), if name == "multi-solution" { 2 } else { 1 });
        let answers = Kernel::fastest().solve(&puzzles, 2);
        assert!(
            Kernel::available().into_iter().all(|kernel| kernel.solve(&puzzles, 2) == answers),
            "{name}"
        );
        for (puzzle, answer) in puzzles.into_iter().zip(answers) {
            let (answer, verdict) = (answer.unwrap(), puzzle.solver().solve().unwrap());
            assert_eq!(
                (answer.count, status(&verdict)),
                (count, ["unique", "multiple"][count as usize - 1]),
                "{puzzle:?}"
            );
            assert!(
                completes_classic(&puzzle, &answer.solution.unwrap())
                    && completes_classic(&puzzle, verdict.solution().unwrap())
            );
        }
    }
}

#[test]
#[ignore = "needs ARCWISE_DATA"]
fn other_sizes() {
    for (name, count) in [
        ("8x8", 1),
        ("10x10", 1),
        ("16x16-janko", 124),
        ("16x16-forum", 6),
        ("36x36", 1),
        ("49x49", 1),
    ] {
        assert_all(&format!("large/{name}.txt"), count, &["unique"]);
    }
    assert_all("large/6x6.txt", 1, &["multiple"]);
    assert_all("large/12x12.txt", 15, &["multiple"]);
    assert_all("large/25x25-40pct.txt", 100, &["unique", "multiple"]);
    for name in [
        "large/25x25-45pct.txt",
        "large/25x25-forum.txt",
        "large/400x400.txt",
        "classic/pencilmarks.txt",
    ] {
        assert!(
            puzzles(name).iter().all(|puzzle| puzzle
                .solver()
                .level(Level::Hidden)
                .propagate()
                .unwrap()
                .is_some()),
            "{name}"
        );
    }
}

#[test]
#[ignore = "needs ARCWISE_DATA"]
fn killers_and_jigsaws() {
    assert_all("variants/killers-tarek.txt", 42, &["unique"]);
    assert_all("variants/killers-jsudoku.txt", 9, &["unique"]);
    assert_all("variants/jigsaw-layouts-possible.txt", 505, &["multiple"]);
    assert_all("variants/jigsaw-layouts-impossible.txt", 329, &["none"]);
}

#[test]
#[ignore = "needs ARCWISE_DATA"]
fn variants_as_read_and_as_converted() {
    // ISS lists this as unique, since its sandwich on values from 0 drops solutions. Given any of
    // the others in full, ISS accepts it.
    const MISLISTED: &str = "0-indexed: Sums and indexing";
    for record in ["fpuzzles", "samurai", "iss"]
        .into_iter()
        .flat_map(|name| records(&format!("variants/{name}.jsonl")))
    {
        let (name, read) = (&record["name"], record["input"].as_str().unwrap().parse::<Puzzle>());
        let original = read.unwrap_or_else(|error| panic!("{name}: {error}"));
        let is_hard = record
            .get("iss_ms")
            .is_some_and(|time| time.as_f64().is_none_or(|time| time >= 1000.0));
        for puzzle in [original.to_text().unwrap().parse().unwrap(), original] {
            let timeout = if is_hard { Duration::from_millis(200) } else { Duration::MAX };
            let Ok(verdict) = puzzle.solver().timeout(timeout).solve() else { continue };
            let grid =
                |solution: &Solution| json!(puzzle.board().table(|var| solution[var]).concat());
            assert!(
                verdict.solution().is_none_or(|solution| is_solution(&puzzle, solution)),
                "{name}"
            );
            if name == MISLISTED {
                assert!(
                    status(&verdict) == "multiple"
                        && puzzle
                            .model()
                            .solutions()
                            .any(|solution| grid(&solution) == record["solution"])
                );
            } else if !record["status"].is_null() {
                assert_eq!(status(&verdict), record["status"], "{name}");
                if let (Verdict::Unique(solution), true) = (&verdict, record["solution"].is_array())
                {
                    assert_eq!(
                        run_together(&grid(solution)),
                        run_together(&record["solution"]),
                        "{name}"
                    );
                }
            }
        }
    }
}

#[test]
#[ignore = "needs ARCWISE_DATA"]
fn propagation_reaches_the_published_fixpoints() {
    for (name, expected) in [
        ("easy50", [(12, 8728), (40, 5058), (46, 4377)]),
        ("top95", [(0, 26868), (0, 24253), (15, 19295)]),
    ] {
        let reached = [Level::Arc, Level::Hidden, Level::Gac].map(|level| {
            let left = puzzles(&format!("classic/norvig-{name}.txt"))
                .into_iter()
                .map(|p| p.solver().level(level).propagate().unwrap().unwrap());
            left.fold((0, 0), |(solved, all), left| {
                (
                    solved + u32::from(left.is_solved()),
                    all + left.domains().iter().map(Domain::len).sum::<usize>(),
                )
            })
        });
        assert_eq!(reached, expected);
    }
}

#[test]
#[ignore = "needs ARCWISE_DATA"]
fn graphs_need_their_fewest_colours() {
    let graphs = "myciel3 4,myciel4 5,myciel5 6,queen5_5 5,queen6_6 7,queen7_7 7,le450_5a 5,anna 11,david 11,huck 11,jean 10,games120 9,miles250 8";
    for (name, fewest) in graphs.split(',').filter_map(|graph| graph.split_once(' ')) {
        let read = |colours| {
            Reader::new(File::open(path(&format!("coloring/{name}.col"))).unwrap())
                .colours(colours)
                .next()
                .unwrap()
                .unwrap()
        };
        let (enough, too_few) =
            (read(fewest.parse().unwrap()), read(fewest.parse::<usize>().unwrap() - 1));
        assert!(
            is_solution(&enough, enough.solve().solution().unwrap())
                && too_few.solve() == Verdict::None,
            "{name}"
        );
    }
}

#[test]
#[ignore = "needs ARCWISE_DATA"]
fn files_from_other_programs_load_whole() {
    let files = "p096_sudoku.txt 50,easy.ss 1,ninelya.ss 1,kaggle_first20.csv 20,bom_zeros.sdk 1,forcingchain1.sdk 1,semicolon_4x4.csv 100,\
                 snow2005.sdm 100,mjancen_puzzles.sdm 1011,easy.opensudoku 100,gs6-medium.opensudoku 100,batch_medium.txt 1067,\
                 16x16-lines.txt 55,pm_grid_1.txt 1";
    for (name, count) in files.split(',').filter_map(|file| file.split_once(' ')) {
        assert_eq!(puzzles(&format!("formats/{name}")).len().to_string(), count, "{name}");
    }
}

/// Spearman's, with tied values at their mean rank.
fn rank_correlation(pairs: &[[f64; 2]]) -> f64 {
    let centred = |side: usize| -> Vec<f64> {
        let rank =
            |own: f64| pairs.iter().map(|pair| own.total_cmp(&pair[side]) as i32 as f64).sum();
        pairs.iter().map(|pair| rank(pair[side])).collect()
    };
    let (a, b, dot) = (centred(0), centred(1), |a: &[f64], b: &[f64]| {
        a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>()
    });
    dot(&a, &b) / (dot(&a, &a) * dot(&b, &b)).sqrt()
}

#[test]
#[ignore = "needs ARCWISE_DATA"]
fn explanations_are_complete_and_rank_like_sudoku_explainer() {
    let mut ratings = Vec::new();
    for line in std::fs::read_to_string(path("classic/rated.txt")).unwrap().lines() {
        let (puzzle, theirs): (Puzzle, f64) =
            (line.parse().unwrap(), line[81..].trim().parse().unwrap());
        let (explanation, solution) = (
            Explainer::new(&puzzle).explain().unwrap(),
            puzzle.solve().solution().unwrap().clone(),
        );
        let placed = explanation
            .steps
            .iter()
            .flat_map(|step| &step.place)
            .filter(|&&(var, value)| solution[var] == value);
        let is_sound = |step: &Step| step.remove.iter().all(|&(var, value)| solution[var] != value);
        assert_eq!(placed.count(), line[..81].matches('.').count(), "{line}");
        assert!(
            explanation
                .steps
                .iter()
                .all(|step| is_sound(step) && (theirs >= 9.0 || step.technique != "guess")),
            "{line}"
        );
        ratings.push([explanation.rating, theirs]);
    }
    // The odd lines are for tuning the scale, so the even ones are the test.
    let correlation = rank_correlation(&ratings.into_iter().skip(1).step_by(2).collect::<Vec<_>>());
    println!("rank correlation {correlation:.3}");
    assert!(correlation >= 0.9);
}

#[test]
#[ignore = "needs ARCWISE_DATA"]
fn sudokumaker_links() {
    for record in records("variants/sudokumaker.jsonl") {
        let (name, puzzle): (_, Puzzle) =
            (&record["name"], record["input"].as_str().unwrap().parse().unwrap());
        assert_eq!(status(&puzzle.solve()), record["status"], "{name}");
        assert!(record["prose"] != true || !puzzle.warnings().is_empty(), "{name}");
        if let Some(values) = record["solution"].as_array() {
            let mut filled = puzzle.clone();
            for (&cell, value) in puzzle.board().cells().iter().zip(values) {
                filled.give(cell, value.as_i64().unwrap() as i32).unwrap();
            }
            assert_eq!(filled.model().count(), 1, "{name}");
        }
    }
}

#[test]
#[ignore = "needs ARCWISE_DATA"]
fn iss_strings_joined_by_line_ends_stay_apart() {
    let records = records("variants/iss.jsonl");
    let inputs: Vec<&str> = records.iter().map(|r| r["input"].as_str().unwrap()).collect();
    let text = |read: Result<Puzzle, _>| read.ok().map(|puzzle| puzzle.to_text().unwrap());
    let joined = inputs.join("\n");
    let found: Vec<_> = Reader::new(joined.as_bytes()).map(text).collect();
    assert!(found == inputs.iter().map(|input| text(input.parse())).collect::<Vec<_>>());
}

#[test]
#[ignore = "needs ARCWISE_DATA"]
fn files_after_reported_faults() {
    let expected = std::fs::read_to_string(path("reports/expected.json")).unwrap();
    for (name, expected) in serde_json::from_str::<Json>(&expected).unwrap().as_object().unwrap() {
        let reader = Reader::new(File::open(path(&format!("reports/{name}"))).unwrap());
        let solved = |puzzle: Puzzle| puzzle.line(puzzle.solve().solution().unwrap());
        let found: Vec<String> = reader.map(|read| read.map_or("error".into(), solved)).collect();
        assert_eq!(&json!(found), expected, "{name}");
    }
}

#[test]
#[ignore = "needs ARCWISE_DATA"]
fn pencil_puzzles_have_their_published_answers() {
    for genre in arcwise::Genre::ALL {
        for record in records(&format!("pencil/{}.jsonl", genre.name())) {
            let puzzle: Puzzle = record["input"].as_str().unwrap().parse().unwrap();
            let (name, mut solver) = (&record["name"], puzzle.solver());
            if genre.name() == "numlin" {
                assert!(solver.first().unwrap().is_some(), "{name}");
                continue;
            }
            let Verdict::Unique(solution) = solver.solve().unwrap() else { panic!("{name}") };
            let Some(expected) = record["solution"].as_object() else { continue };
            let board = puzzle.board();
            let edges = || {
                let edges = &board.declarations()[0];
                let drawn = edges.cells().zip(edges.sides()).filter_map(|(edge, [a, b])| {
                    let value = puzzle.value(&solution, edge).filter(|&own| own > 0)?;
                    let mut ends = match edges.site() {
                        arcwise::Site::Fences => {
                            vec![b.row() - 1, b.column() - 1, a.row(), a.column()]
                        }
                        _ => vec![a.row() - 1, a.column() - 1, b.row() - 1, b.column() - 1],
                    };
                    ends.extend((genre.name() == "hashi").then_some(value as usize));
                    Some(ends)
                });
                json!(drawn.collect::<std::collections::BTreeSet<_>>())
            };
            for (part, expected) in expected {
                let own =
                    if part == "cells" { json!(board.table(|var| solution[var])) } else { edges() };
                assert_eq!(&own, expected, "{name}");
            }
        }
    }
}
