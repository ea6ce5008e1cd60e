//! puzz.link's links.

use crate::{read, refusal};
use arcwise::{Genre, Verdict};

/// Small random puzzles. cspuz finds each unique too, but for the numberlink, which it cannot read.
const SAMPLES: [(&str, &str); 26] = [
    ("akari/4/3/.gggggg2g0gg", "000110000001"),
    ("aqre/4/3/08102g", "100010001000"),
    ("araf/4/3/ggggg8g.gggg", "borders=00000000000000000"),
    ("cave/4/3/3g4ggg6g5ggg", "010000000001"),
    ("country/4/4/j6omo0gg42g", "lines=111010101001101001010010"),
    (
        "fillomino/4/4/1gg531gggg2gggg5",
        "1 3 3 5 3 1 3 5 3 2 2 5 3 1 5 5 borders=110110010111101001110110",
    ),
    ("hashi/3/3/gg21g4344", "lines=000020100222"),
    ("heyawake/3/3/m0bgg1gg", "001010000"),
    ("hitori/4/4/3522224544525341", "0001010010000010"),
    ("kakuro/3/2/kkkkkkc6d9C", "315958"),
    ("kurodoko/4/3/ggg6gg5.g66g", "000010000000"),
    ("lits/5/3/968e0", "110111010111111"),
    ("masyu/4/4/k32000", "lines=111001001000101010000000"),
    ("nonogram/4/3/11112g11121g4g", "110100101111"),
    ("norinori/4/4/96oo80", "1101000110101010"),
    ("numlin/3/2/1g12g2", "lines=1010011"),
    ("nurikabe/4/4/g3g.ggggg.g1gggg", "0010011110101111"),
    ("ripple/4/3/em9oggggggggggg3", "132121321213"),
    ("shikaku/3/2/2g4i", "borders=1000010"),
    ("simpleloop/4/3/028", "lines=11101011001110010"),
    ("skyscrapers/4/4/gggg134gggggg3g2", "3142243113244213"),
    ("slither/4/3/1gg0g21gg22g", "fences=0000001000000110010101101010111"),
    ("starbattle/4/4/1/9580dg", "0010100000010100"),
    ("tapa/3/2/gggg5g", "111101"),
    ("yajilin/4/3/a20a20aaaaaaaa", "101000000000 lines=00000001110101111"),
    ("yinyang/2/2/q0", "1110"),
];

fn answer(text: &str) -> String {
    let puzzle = read(text);
    let Verdict::Unique(solution) = puzzle.solve() else { panic!("{text} is not unique") };
    assert!(roxmltree::Document::parse(&puzzle.to_svg(Some(&solution))).is_ok());
    puzzle.line(&solution)
}

#[test]
fn each_genre_is_read_solved_and_written_back() {
    for ((query, expected), genre) in SAMPLES.into_iter().zip(Genre::ALL) {
        let link = format!("https://puzz.link/p?{query}");
        let text = read(&link).to_text().unwrap();
        assert!(text.starts_with(&format!("genre {}\n", genre.name())));
        assert_eq!([answer(&link), answer(&text)], [expected; 2], "{query}");
    }
}

#[test]
fn other_hosts_ids_and_harmless_flags_give_the_same_puzzle() {
    for link in [
        "http://pzv.jp/p.html?mashu/4/4/k32000",
        "https://pzprxs.vercel.app/p?masyu/4/4/k32000",
        "https://puzz.link/p?masyu_edit/4/4/k32000",
        "https://puzz.link/p?masyu/c/4/4/k32000/",
        "Try https://puzz.link/p?pearl/4/4/k32000, it is easy.",
    ] {
        assert_eq!(answer(link), SAMPLES[12].1, "{link}");
    }
}

#[test]
fn what_would_change_the_rules_or_is_broken_is_refused() {
    for (query, expected) in [
        ("tentaisho/4/4/g", "the genre `tentaisho`"),
        ("masyu/f/4/4/k32000", "the flag `f` of masyu"),
        ("masyu/q/4/4/k32000", "the flag `q` of masyu"),
        ("masyu/v:/4/4/k32000", "`v:` marks a variant"),
        ("masyu/4/x/k32000", "the number of rows"),
        ("masyu/4/4/k3z000", "character 33"),
        ("masyu/4/4/k32", "ends"),
        ("masyu/4/4/k3200011", "character 37"),
        ("masyu/9999/4/", "grid side"),
    ] {
        let error = refusal(&format!("https://puzz.link/p?{query}"));
        assert!(error.contains(expected), "{error}");
    }
}

#[test]
fn no_change_of_one_character_panics() {
    for (query, _) in SAMPLES {
        let outcomes = (query.find('/').unwrap()..query.len()).flat_map(|at| {
            ["", "0", "z", "-", "+", ".", "/", "é"].map(|new| {
                let link = format!("https://puzz.link/p?{}{new}{}", &query[..at], &query[at + 1..]);
                link.parse::<arcwise::Puzzle>()
                    .map(|puzzle| puzzle.solver().budget(100_000).solve())
            })
        });
        assert!(outcomes.filter(Result::is_err).count() > 0, "{query}");
    }
}
