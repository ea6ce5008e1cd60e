//! Colours the states of mainland Australia with as few colours as it takes.

use arcwise::{AllDifferent, Model};

const STATES: [&str; 6] = ["WA", "NT", "SA", "Q", "NSW", "V"];
const BORDERS: [[usize; 2]; 9] =
    [[0, 1], [0, 2], [1, 2], [1, 3], [2, 3], [2, 4], [2, 5], [3, 4], [4, 5]];

fn main() {
    for colours in 1.. {
        let mut model = Model::new();
        let states = STATES.map(|name| model.named_variable(name, 1..=colours));
        for border in BORDERS {
            model.add(AllDifferent::new(border.map(|state| states[state])));
        }
        if let Some(solution) = model.solutions().next() {
            println!("{colours} colours, in {} ways, such as:", model.count());
            states
                .iter()
                .for_each(|&state| println!("{} {}", model.variable_name(state), solution[state]));
            return;
        }
    }
}
