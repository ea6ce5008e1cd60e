//! Lists every way to write 10 as a sum of three rising digits.
fn main() {
    let mut model = arcwise::Model::new();
    let [a, b, c] = model.variables(1..=9);
    model.relate([a, b, c], |[a, b, c]| a < b && b < c && a + b + c == 10);
    for solution in model.solutions() {
        println!("{} + {} + {}", solution[a], solution[b], solution[c]);
    }
}
