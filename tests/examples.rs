//! Runs each program in examples/.

use std::process::Command;

fn output_of(example: &str, arguments: &[&str]) -> String {
    let mut cargo = Command::new(env!("CARGO"));
    let output = cargo
        .args(["run", "--quiet", "--offline", "--example", example, "--"])
        .args(arguments)
        .output()
        .unwrap();
    assert!(output.status.success(), "{example}: {}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

#[test]
fn each_example_prints_its_answer() {
    for (example, lines, expected) in [
        ("first", 4, "2 + 3 + 5\n"),
        ("classic", 13, "│ 9 7 1 │ 4 6 8 │ 2 3 5 │"),
        (
            "variant",
            1,
            "483726159726159483159483726837261594261594837594837261372615948615948372948372615",
        ),
        ("new_puzzle", 1, "120 zigzag squares"),
        ("custom_constraint", 1, "2 chains"),
        ("map_colouring", 7, "3 colours, in 6 ways"),
        ("send_more_money", 1, "[1, 0, 6, 5, 2]"),
        ("job_shop", 1, "done at 110,"),
        ("observer", 1, "21 values: taken by a peer"),
    ] {
        let output = output_of(example, &[]);
        assert!(
            output.contains(expected) && output.lines().count() == lines,
            "{example}: {output}"
        );
    }
}

#[test]
fn the_lazy_example_prints_five_different_grids() {
    let output = output_of("lazy", &[]);
    let grids: std::collections::HashSet<&str> = output.lines().collect();
    assert_eq!(grids.len(), 5);
    for grid in grids {
        let puzzle: arcwise::Puzzle = grid.parse().unwrap();
        assert_eq!(puzzle.line(puzzle.solve().solution().unwrap()), grid);
    }
}

#[test]
fn no_two_queens_attack_each_other() {
    let rows: Vec<i32> = serde_json::from_str(&output_of("queens", &["70"])).unwrap();
    assert_eq!(rows.len(), 70);
    assert!((0..70).all(|a| {
        (0..a).all(|b| rows[a] != rows[b] && rows[a].abs_diff(rows[b]) as usize != a - b)
    }));
    assert_eq!(output_of("queens", &["3"]), "There is no way.\n");
}
