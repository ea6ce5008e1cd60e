//! Traces, comparisons and graphs.

use crate::solver::random_model;
use crate::{read, seeded};
use arcwise::study::{Comparison, GraphKind, Replay, graph_dot, graph_json};
use arcwise::*;
use proptest::prelude::*;
use std::ops::ControlFlow;
use std::sync::{Arc, Mutex};
use std::time::Duration;

/// Applies events, and keeps the domains at each decision.
#[derive(Default)]
struct Follower {
    domains: Vec<Domain>,
    saved: Vec<Vec<Domain>>,
    at_decisions: Vec<Vec<Domain>>,
}

impl Observer for Follower {
    fn observe(&mut self, event: &Event) -> ControlFlow<()> {
        match event {
            Event::Start(start) => self.domains = start.domains().to_vec(),
            Event::Decide { var, value, depth, .. } => {
                assert!(
                    self.domains[var.index()].contains(*value) && *depth == self.saved.len() + 1
                );
                self.saved.push(self.domains.clone());
                self.at_decisions.push(self.domains.clone());
                self.domains[var.index()] = [*value].into();
            }
            Event::Remove { var, values, constraint, reason, .. } => {
                assert!(values.iter().all(|&value| self.domains[var.index()].contains(value)));
                assert_eq!(
                    constraint.is_none(),
                    matches!(reason, Reason::Refuted | Reason::Learned | Reason::FailedProbe)
                );
                self.domains[var.index()] = self.domains[var.index()]
                    .iter()
                    .filter(|value| !values.contains(value))
                    .collect();
            }
            Event::Backtrack { depth, .. } => {
                self.domains = self.saved.drain(*depth..).next().unwrap()
            }
            Event::Solution(solution) => assert!(
                self.domains
                    .iter()
                    .map(Domain::single)
                    .eq(solution.values().iter().map(|&v| Some(v)))
            ),
            _ => {}
        }
        ControlFlow::Continue(())
    }
}

proptest! {
    #![proptest_config(seeded(150))]

    /// An order of our own sees the solver's real domains at each decision.
    #[test]
    fn events_reproduce_the_solvers_domains(seed: u64, scale in prop_oneof![Just(1), Just(50)]) {
        let model = random_model(seed, 7, scale);
        for solver in Level::ALL.iter().map(|&level| model.solver().level(level)).chain([model.solver()]) {
            let seen = Arc::new(Mutex::new(Vec::<Vec<Domain>>::new()));
            let vars: Vec<Var> = model.vars().collect();
            let (record, mut follower) = (seen.clone(), Follower::default());
            let spy = move |open: &[Var], domains: &Domains| {
                record.lock().unwrap().push(vars.iter().map(|&var| domains.values(var).collect()).collect());
                (open[0], domains.max(open[0]))
            };
            let solution = solver.clone().order(spy).trace(&mut follower).unwrap();
            prop_assert_eq!(&follower.at_decisions, &*seen.lock().unwrap());
            let learned = solver.search(Search::Learning).trace(&mut Follower::default()).unwrap();
            prop_assert_eq!(learned.is_some(), solution.is_some());
        }
    }
}

#[test]
fn a_comparison_is_repeatable_and_reports_stopped_runs() {
    let run = |timeout| {
        let mut comparison = Comparison::new(Level::ALL, &[Search::Mrv, Search::Weighted]);
        comparison.run(
            &read(include_str!("../../examples/puzzles/queens.puzzle")),
            timeout,
            &Cancel::new(),
        );
        assert!(roxmltree::Document::parse(&comparison.to_svg()).is_ok());
        comparison.trials().iter().map(|trial| (trial.stats, trial.stopped)).collect::<Vec<_>>()
    };
    let trials = run(Duration::MAX);
    assert_eq!(trials, run(Duration::MAX));
    assert!(trials[0].0.nodes > trials[10].0.nodes && trials.iter().all(|trial| trial.1 == 0));
    assert!(run(Duration::ZERO).iter().all(|trial| trial.1 == 1));
}

#[test]
fn an_empty_grid_has_the_known_graph() {
    let puzzle = Puzzle::sudoku(9).unwrap();
    for (kind, nodes, edges) in [(GraphKind::Bipartite, 108, 243), (GraphKind::Peers, 81, 810)] {
        let (mut json, mut dot) = (b"{".to_vec(), Vec::new());
        graph_json(puzzle.model(), kind, &mut json).unwrap();
        graph_dot(puzzle.model(), kind, &mut dot).unwrap();
        let json: serde_json::Value = serde_json::from_slice(&[&json[..], b"}"].concat()).unwrap();
        assert_eq!(
            ["variables", "constraints", "peer_edges", "components"]
                .map(|key| json[key].as_u64().unwrap()),
            [81, 27, 810, 1]
        );
        assert_eq!(
            ["nodes", "edges"].map(|key| json[key].as_array().unwrap().len()),
            [nodes, edges]
        );
        assert_eq!(String::from_utf8(dot).unwrap().matches(" -- ").count(), edges);
    }
}

#[test]
fn names_cannot_break_out_of_a_page_or_a_graph() {
    let mut puzzle = Puzzle::latin(2).unwrap();
    puzzle
        .set_title("</title><script>@@data@@")
        .add(Rule::relation("</script>\"\\\u{1b}", [cell(1, 1)], |v| v[0] == 1))
        .unwrap();
    let (mut replay, mut dot) = (Replay::new(), Vec::new());
    puzzle.solver().trace(&mut replay).unwrap();
    let page = replay.to_html(&puzzle).unwrap();
    assert_eq!((page.matches("</script>").count(), page.matches("<script").count()), (2, 2));
    graph_dot(puzzle.model(), GraphKind::Bipartite, &mut dot).unwrap();
    assert!(String::from_utf8(dot).unwrap().contains(r#"label="</script>\"\\\\u{1b}""#));
}
