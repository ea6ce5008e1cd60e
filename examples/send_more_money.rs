//! SEND + MORE = MONEY, with a different digit for each letter.

use arcwise::{AllDifferent, Expr, Model, Var};

fn main() {
    let mut model = Model::new();
    let letters @ [s, e, n, d, m, o, r, y] = model.variables(0..=9);
    let word = |digits: &[Var]| digits.iter().fold(Expr::from(0), |word, &digit| 10 * word + digit);
    model.add(AllDifferent::new(letters));
    model.add(s.greater_than(0) & m.greater_than(0));
    model.add((word(&[s, e, n, d]) + word(&[m, o, r, e])).equals(word(&[m, o, n, e, y])));
    for solution in model.solutions() {
        println!("MONEY is {:?}", [m, o, n, e, y].map(|letter| solution[letter]));
    }
}
