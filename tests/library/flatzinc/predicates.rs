//! Random calls of every predicate, each with a test that is written from the specification.

use crate::Dice;

pub type Test = Box<dyn Fn(&[i64]) -> bool>;

/// The variables `x0`, `x1` and so on. The first few are Booleans.
pub struct Caller<'d> {
    pub dice: &'d mut Dice,
    pub booleans: usize,
    pub count: usize,
}

/// A variable by its number, or a constant.
#[derive(Clone, Copy)]
enum Atom {
    Var(usize),
    Int(i64),
    Bool(bool),
}

#[derive(Clone)]
enum Argument {
    One(Atom),
    List(Vec<Atom>),
    Set(Vec<i64>),
}

impl Atom {
    fn text(&self) -> String {
        match self {
            Atom::Var(at) => format!("x{at}"),
            Atom::Int(number) => number.to_string(),
            Atom::Bool(own) => own.to_string(),
        }
    }

    fn value(&self, values: &[i64]) -> i64 {
        match *self {
            Atom::Var(at) => values[at],
            Atom::Int(number) => number,
            Atom::Bool(own) => own.into(),
        }
    }
}

impl Argument {
    fn text(&self) -> String {
        match self {
            Argument::One(atom) => atom.text(),
            Argument::List(atoms) => {
                format!("[{}]", Vec::from_iter(atoms.iter().map(Atom::text)).join(","))
            }
            Argument::Set(own) => {
                format!("{{{}}}", Vec::from_iter(own.iter().map(i64::to_string)).join(","))
            }
        }
    }

    fn values(&self, values: &[i64]) -> Vec<i64> {
        match self {
            Argument::One(atom) => vec![atom.value(values)],
            Argument::List(atoms) => atoms.iter().map(|atom| atom.value(values)).collect(),
            Argument::Set(own) => own.clone(),
        }
    }
}

type Meaning = fn(&[Vec<i64>]) -> bool;

fn dot(a: &[Vec<i64>]) -> i64 {
    a[0].iter().zip(&a[1]).map(|(weight, value)| weight * value).sum()
}

fn at(list: &[i64], index: i64) -> Option<i64> {
    list.get(usize::try_from(index).ok()?).copied()
}

fn power(base: i64, exponent: i64) -> Option<i64> {
    match (base, exponent) {
        (1, _) | (_, 0) => Some(1),
        (-1, _) => Some(if exponent % 2 == 0 { 1 } else { -1 }),
        (0, _) => (exponent > 0).then_some(0),
        (_, ..0) => Some(0),
        _ => base.checked_pow(exponent as u32),
    }
}

/// The nodes that are not skipped all lie on the walk from the first of them.
fn is_tour(a: &[Vec<i64>], may_skip: bool) -> bool {
    let next = Vec::from_iter(a[0].iter().map(|own| own - a[1][0]));
    let moved = Vec::from_iter((0..next.len() as i64).filter(|&own| next[own as usize] != own));
    let walk = std::iter::successors(moved.first().copied(), |&own| at(&next, own));
    let mut walk = Vec::from_iter(walk.skip(1).take(moved.len()));
    walk.sort_unstable();
    walk == moved && (may_skip || moved.len() == next.len())
}

fn fits(starts: &[i64], durations: &[i64], demands: &[i64], capacity: i64) -> bool {
    let runs =
        |task: &usize, time: i64| (starts[*task]..starts[*task] + durations[*task]).contains(&time);
    let load = |time: i64| {
        (0..starts.len()).filter(|own| runs(own, time)).map(|own| demands[own]).sum::<i64>()
    };
    durations.iter().chain(demands).all(|&own| own >= 0)
        && capacity >= 0
        && starts.iter().all(|&time| load(time) <= capacity)
}

/// A letter for each argument: `i` an integer and `b` a Boolean, fixed or not, `n` a number, `s` a
/// set, and in capitals an array of those. `T` is a table, and `D` a machine's transitions.
const REIFIABLE: &[(&str, &str, Meaning)] = &[
    ("int_eq", "ii", |a| a[0] == a[1]),
    ("int_ne", "ii", |a| a[0] != a[1]),
    ("int_le", "ii", |a| a[0] <= a[1]),
    ("int_lt", "ii", |a| a[0] < a[1]),
    ("bool_eq", "bb", |a| a[0] == a[1]),
    ("bool_ne", "bb", |a| a[0] != a[1]),
    ("bool_le", "bb", |a| a[0] <= a[1]),
    ("bool_lt", "bb", |a| a[0] < a[1]),
    ("bool_xor", "bb", |a| a[0] != a[1]),
    ("int_lin_eq", "NIn", |a| dot(a) == a[2][0]),
    ("int_lin_ne", "NIn", |a| dot(a) != a[2][0]),
    ("int_lin_le", "NIn", |a| dot(a) <= a[2][0]),
    ("bool_lin_eq", "NBi", |a| dot(a) == a[2][0]),
    ("bool_lin_le", "NBn", |a| dot(a) <= a[2][0]),
    ("bool_clause", "BB", |a| a[0].contains(&1) || a[1].contains(&0)),
    ("array_bool_xor", "B", |a| a[0].iter().sum::<i64>() % 2 == 1),
    ("set_in", "is", |a| a[1].contains(&a[0][0])),
];

const OTHERS: &[(&str, &str, Meaning)] = &[
    ("bool2int", "bi", |a| a[0] == a[1]),
    ("bool_not", "bb", |a| a[0] != a[1]),
    ("bool_and", "bbb", |a| a[0][0] & a[1][0] == a[2][0]),
    ("bool_or", "bbb", |a| a[0][0] | a[1][0] == a[2][0]),
    ("bool_xor", "bbb", |a| a[0][0] ^ a[1][0] == a[2][0]),
    ("bool_and_imp", "bbb", |a| a[0][0] & a[1][0] >= a[2][0]),
    ("bool_or_imp", "bbb", |a| a[0][0] | a[1][0] >= a[2][0]),
    ("array_bool_and", "Bb", |a| a[0].contains(&0) == (a[1][0] == 0)),
    ("array_bool_or", "Bb", |a| a[0].contains(&1) == (a[1][0] == 1)),
    ("array_bool_and_imp", "Bb", |a| !a[0].contains(&0) || a[1][0] == 0),
    ("array_bool_or_imp", "Bb", |a| a[0].contains(&1) || a[1][0] == 0),
    ("int_abs", "ii", |a| a[0][0].abs() == a[1][0]),
    ("int_plus", "iii", |a| a[0][0] + a[1][0] == a[2][0]),
    ("int_times", "iii", |a| a[0][0] * a[1][0] == a[2][0]),
    ("int_div", "iii", |a| a[0][0].checked_div(a[1][0]) == Some(a[2][0])),
    ("int_mod", "iii", |a| a[0][0].checked_rem(a[1][0]) == Some(a[2][0])),
    ("int_pow", "iii", |a| power(a[0][0], a[1][0]) == Some(a[2][0])),
    ("int_min", "iii", |a| a[0][0].min(a[1][0]) == a[2][0]),
    ("int_max", "iii", |a| a[0][0].max(a[1][0]) == a[2][0]),
    ("array_int_minimum", "iI", |a| a[1].iter().min() == a[0].first()),
    ("array_int_maximum", "iI", |a| a[1].iter().max() == a[0].first()),
    ("array_int_element", "iNi", |a| at(&a[1], a[0][0] - 1) == Some(a[2][0])),
    ("array_var_int_element", "iIi", |a| at(&a[1], a[0][0] - 1) == Some(a[2][0])),
    ("array_var_bool_element", "iBb", |a| at(&a[1], a[0][0] - 1) == Some(a[2][0])),
    ("fzn_all_different_int", "I", |a| {
        (1..a[0].len()).all(|own| !a[0][..own].contains(&a[0][own]))
    }),
    ("fzn_count_eq", "Iii", |a| {
        a[0].iter().filter(|&&own| own == a[1][0]).count() as i64 == a[2][0]
    }),
    ("fzn_global_cardinality_low_up", "INNN", |a| {
        let count = |value: i64| a[0].iter().filter(|&&own| own == value).count() as i64;
        (0..a[1].len()).all(|own| (a[2][own]..=a[3][own]).contains(&count(a[1][own])))
    }),
    ("arcwise_table_int", "IT", |a| a[1].chunks(a[0].len()).any(|row| row == a[0])),
    ("arcwise_regular", "I33D1s", |a| {
        let step = |state: i64, own: &i64| {
            at(&a[3], 3 * (state - 1) + own - 1).filter(|_| (1..=3).contains(own))
        };
        a[0].iter().try_fold(1, step).is_some_and(|last| last > 0 && a[5].contains(&last))
    }),
    ("arcwise_circuit", "I1", |a| is_tour(a, false)),
    ("arcwise_subcircuit", "I0", |a| is_tour(a, true)),
    ("arcwise_inverse", "I0I1", |a| {
        (0..a[0].len()).all(|own| at(&a[2], a[0][own] - 1) == Some(own as i64))
    }),
    ("fzn_disjunctive", "II", |a| fits(&a[0], &a[1], &vec![1; a[0].len()], 1)),
    ("fzn_cumulative", "IIIi", |a| fits(&a[0], &a[1], &a[2], a[3][0])),
];

impl Caller<'_> {
    fn number(&mut self) -> i64 {
        [-3, -1, -1, 0, 0, 1, 1, 1, 2, 2, 3, 4, 130][self.dice.below(13)]
    }

    fn atom(&mut self, letter: char) -> Atom {
        match (letter.to_ascii_lowercase(), self.dice.below(6)) {
            ('b', 0) => Atom::Bool(self.dice.below(2) == 0),
            ('b', _) => Atom::Var(self.dice.below(self.booleans)),
            ('i', 1..) => Atom::Var(self.booleans + self.dice.below(self.count - self.booleans)),
            ('d', _) => Atom::Int(self.dice.below(4) as i64),
            _ => Atom::Int(letter.to_digit(10).map_or_else(|| self.number(), i64::from)),
        }
    }

    /// A constraint item, and its test.
    pub fn call(&mut self) -> (String, Test) {
        let is_reifiable = self.dice.below(2) == 0;
        let table = if is_reifiable { REIFIABLE } else { OTHERS };
        let (name, letters, meaning) = table[self.dice.below(table.len())];
        let suffix = if is_reifiable { ["", "_reif", "_imp"][self.dice.below(3)] } else { "" };
        let length = 1 + self.dice.below(if name.contains("_lin_") { 9 } else { 4 });
        let argument = |letter: char| {
            let mut list =
                |length| Argument::List((0..length).map(|_| self.atom(letter)).collect());
            match letter {
                'T' => list(length * 30),
                'D' => list(9),
                'A'..='Z' => list(length),
                's' => Argument::Set((0..4).map(|_| self.number()).collect()),
                _ => Argument::One(self.atom(letter)),
            }
        };
        let letters = letters.chars().chain((!suffix.is_empty()).then_some('b'));
        let arguments: Vec<Argument> = letters.map(argument).collect();
        let texts = Vec::from_iter(arguments.iter().map(Argument::text));
        let test = move |values: &[i64]| {
            let own = Vec::from_iter(arguments.iter().map(|argument| argument.values(values)));
            let (holds, is_claimed) = (meaning(&own), own[own.len() - 1].first() == Some(&1));
            match suffix {
                "_reif" => holds == is_claimed,
                "_imp" => holds || !is_claimed,
                _ => holds,
            }
        };
        (format!("constraint {name}{suffix}({});\n", texts.join(",")), Box::new(test))
    }
}
