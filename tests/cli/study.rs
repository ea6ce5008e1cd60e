//! Algorithms, searches and experiments.

use crate::run;
use serde_json::json;

const TRIANGLE: &str = "var a, b, c in 1..2\na != b\nb != c\na != c\n";

#[test]
fn an_algorithm_reports_its_checks_and_revisions() {
    let open = run("propagate --algorithm ac3 --stats --format json", TRIANGLE).json().remove(0);
    assert_eq!(
        [&open["status"], &open["stats"]["revisions"], &open["stats"]["checks"]],
        [&json!("open"), &json!(6), &json!(18)]
    );
    assert_eq!(run("propagate --algorithm pc2", TRIANGLE).code, Some(1));
    assert_eq!(run("propagate --algorithm ac3 --level gac", TRIANGLE).code, Some(2));
    let events =
        run("trace --algorithm ac3", "var a, b in 1..2\nvar c in 1..3\nb != c\na < b\n").json();
    let revision = events.iter().find(|own| own["arc"] == json!(["b", "a"])).unwrap();
    assert_eq!(
        [&revision["removed"], &revision["queued"], &revision["supports"]],
        [&json!([1]), &json!([["c", "b"]]), &json!([[2, 1]])]
    );
}

#[test]
fn local_search_claims_neither_unique_nor_none() {
    for (command, puzzle, status) in [
        ("solve", "var a, b in 1..2\na < b", "solved"),
        ("solve", TRIANGLE, "stopped"),
        ("solve", "11..............", "stopped"),
        ("solve --all", "var a in 1..1", "stopped"),
        ("count", "var a in 1..1", "stopped"),
        ("candidates", TRIANGLE, "stopped"),
    ] {
        assert_eq!(
            run(&format!("{command} --search min-conflicts --format json"), puzzle).field("status"),
            json!([status]),
            "{command}"
        );
    }
}

#[test]
fn random_problems_are_read_back_one_by_one() {
    for family in [
        "--variables 6 --values 3 --density 0.5 --tightness 0.3",
        "colouring --variables 6 --values 3 --density 0.5",
        "--order 5 --holes 0.4",
    ] {
        let made = run(&format!("random {family} --count 4 --seed 1"), "").out;
        assert_eq!(
            run("count --format json", &made).field("complete"),
            json!([true, true, true, true]),
            "{family}"
        );
    }
    for bad in [
        "",
        "--variables 6 --values 3 --density 0.5",
        "quasigroup --order 5 --holes 2",
        "--order 5 --holes 0.4 --values 3",
    ] {
        assert_eq!(run(&format!("random {bad}"), "").code, Some(2), "{bad}");
    }
}

#[test]
fn a_sweep_writes_a_table_a_plot_and_csv() {
    let folder = tempfile::tempdir().unwrap();
    let [svg, csv, puzzle] =
        ["plot.svg", "table.csv", "pigeons.puzzle"].map(|name| folder.path().join(name));
    std::fs::write(&puzzle, "let n = 1\nvar p[n] in 1..3\ndistinct(p)\n").unwrap();
    let files = format!("--svg {} --csv {} {}", svg.display(), csv.display(), puzzle.display());
    let swept = run(
        &format!("compare --sweep n=2..5 --algorithm ac3,ac4 --timeout 60 --format json {files}"),
        "",
    );
    assert_eq!((swept.field("soluble"), swept.code), (json!([1, 1, 1, 1, 0, 0, 0, 0]), Some(0)));
    let [svg, csv] = [svg, csv].map(|path| std::fs::read_to_string(path).unwrap());
    assert!(svg.contains("with 1 problem at") && svg.matches("<polyline").count() == 4);
    assert!(
        csv.starts_with("n,level,search,puzzles,soluble,")
            && csv.lines().last().unwrap().starts_with("5,ac4,mrv,1,0,1,")
    );
    for bad in ["tightness=0.6..0.2", "size=1..3 --variables 5", "n=1..3"] {
        assert_eq!(run(&format!("compare --sweep {bad}"), "").code, Some(2), "{bad}");
    }
}
