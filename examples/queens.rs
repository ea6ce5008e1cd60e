//! Places N queens: `cargo run --release --example queens -- 100`.

use arcwise::{AllDifferent, Domains, Model, Value, Var};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let n: Value = std::env::args().nth(1).map_or(Ok(8), |n| n.parse())?;
    let mut model = Model::new();
    let queens: Vec<Var> = (0..n).map(|_| model.variable(1..=n)).collect();
    for slope in [0, 1, -1] {
        model.add(AllDifferent::with_offsets(
            queens.iter().zip(0..).map(|(&queen, column)| (queen, slope * column)),
        ));
    }

    // Starting from the middle of the board keeps large boards out of long dead ends.
    let from_middle = move |open: &[Var], domains: &Domains| {
        let off_centre = |at: Value| (2 * at - n).abs();
        let queen = open
            .iter()
            .copied()
            .min_by_key(|&queen| (domains.size(queen), off_centre(queen.index() as Value)));
        let queen = queen.unwrap_or(open[0]);
        (queen, domains.values(queen).min_by_key(|&row| off_centre(row)).unwrap_or(1))
    };
    match model.solver().order(from_middle).first()? {
        Some(solution) => println!("{:?}", solution.values()),
        None => println!("There is no way."),
    }
    Ok(())
}
