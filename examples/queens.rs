//! Places N queens: `cargo run --release --example queens -- 100`.

use arcwise::{Condition, Model, Value, Var};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let n: Value = std::env::args().nth(1).map_or(Ok(8), |n| n.parse())?;
    let mut model = Model::new();
    let rows: Vec<Var> = (0..n).map(|_| model.variable(1..=n)).collect();
    for slope in [0, 1, -1] {
        model.add(Condition::distinct(
            rows.iter().zip(0..).map(|(&row, column)| row + slope * column),
        ));
    }
    match model.solver().first()? {
        Some(solution) => println!("{:?}", solution.values()),
        None => println!("There is no way."),
    }
    Ok(())
}
