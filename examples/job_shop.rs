//! The shortest schedule for three jobs. Each is a list of tasks, with a machine and a length.

use arcwise::{Expr, Model, Stopped};

const JOBS: [[(usize, i32); 3]; 3] =
    [[(0, 30), (1, 20), (2, 25)], [(0, 20), (2, 15), (1, 40)], [(1, 45), (2, 30), (0, 10)]];

fn main() -> Result<(), Stopped> {
    let mut model = Model::new();
    let jobs =
        JOBS.map(|job| job.map(|(machine, length)| (machine, model.variable(0..=1000), length)));
    for (at, &(machine, start, length)) in jobs.as_flattened().iter().enumerate() {
        for &(_, other, its_length) in
            jobs.as_flattened()[..at].iter().filter(|task| task.0 == machine)
        {
            model.add((start + length).at_most(other) | (other + its_length).at_most(start));
        }
    }
    for pair in jobs.iter().flat_map(|job| job.windows(2)) {
        model.add((pair[0].1 + pair[0].2).at_most(pair[1].1));
    }
    model.minimize(Expr::max_of(jobs.map(|[.., (_, start, length)]| start + length)));
    if let Some(best) = model.solver().optimize(|_| {})? {
        println!(
            "All is done at {}, with the starts {:?}.",
            best.objective,
            best.solution.values()
        );
    }
    Ok(())
}
