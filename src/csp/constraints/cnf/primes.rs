//! The clauses that let unit propagation find all that a small Boolean function implies.

pub(crate) const MOST_INPUTS: usize = 7;

/// A bit for each row. In row `r`, input `i` is bit `i` of `r`.
pub(crate) type TruthTable = u128;

/// Some of the inputs, a bit each, and their values.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Cube {
    pub inputs: u8,
    pub values: u8,
}

/// The rows in which an input is true.
pub(crate) fn rows_with(input: usize) -> TruthTable {
    !(TruthTable::MAX / ((1 << (1 << input)) + 1))
}

/// The prime implicants: each least set of values that makes the function true. The table must not
/// depend on the inputs from `inputs` on.
pub(crate) fn prime_implicants(table: TruthTable, inputs: usize) -> Vec<Cube> {
    if table == 0 {
        return Vec::new();
    } else if table == TruthTable::MAX {
        return vec![Cube { inputs: 0, values: 0 }];
    }
    let (input, distance) = (inputs - 1, 1 << (inputs - 1));
    let (low, high) = (table & !rows_with(input), table & rows_with(input));
    let halves = [low | low << distance, high | high >> distance];
    let mut primes = prime_implicants(halves[0] & halves[1], input);
    let shared = primes.len();
    for (half, value) in halves.into_iter().zip(0..).filter(|own| own.0 != halves[0] & halves[1]) {
        for cube in prime_implicants(half, input) {
            if !primes[..shared].contains(&cube) {
                primes.push(Cube {
                    inputs: cube.inputs | 1 << input,
                    values: cube.values | value << input,
                });
            }
        }
    }
    primes
}
