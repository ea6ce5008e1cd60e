//! SudokuMaker's links.

use crate::links::assert_means;
use crate::{read, refusal};
use serde_json::{Value as Json, json};

fn document(entries: Json) -> Json {
    let boxes = json!({ "type": 1, "regions": [0, 0, 1, 1, 0, 0, 1, 1, 2, 2, 3, 3, 2, 2, 3, 3] });
    let constraints = [&[json!({ "type": 0 }), boxes], &entries.as_array().unwrap()[..]].concat();
    json!({ "formatVersion": "1.5.0", "puzzle": { "cells": vec![json!({}); 16], "constraints": constraints } })
}

fn link(document: &Json) -> String {
    let data = lz_str::compress_to_encoded_uri_component(&document.to_string());
    format!("https://sudokumaker.app/?puzzle={}", data.replace('+', "%2B"))
}

#[test]
fn each_type_means_what_it_says() {
    // Cells 0, 1 and 6 are r1c1, r1c2 and r2c3. Outer cell 2 is above column 2.
    let line = |kind: u32| json!({ "type": kind, "lines": [[0, 1, 6]], "minDifference": 2 });
    let cells = |kind: u32| json!({ "type": kind, "cells": [0, 6] });
    let outside = |kind: u32, value: u32| json!({ "type": kind, "clues": [{ "outerCell": 2, "value": value }, { "outerCell": 3 }] });
    let dot =
        |kind: u32, value: u32| json!({ "type": kind, "clues": [{ "edge": 4, "value": value }] });
    for (entry, rules) in [
        (json!({ "type": 10 }), "distinct(r1c1..r4c4)"),
        (json!({ "type": 11 }), "distinct(r1c4..r4c1)"),
        (json!({ "type": 12 }), "for a, b in kings: a != b"),
        (json!({ "type": 13 }), "for a, b in knights: a != b"),
        (json!({ "type": 14 }), "disjoint_groups()"),
        (json!({ "type": 15 }), "for a, b in adjacent: abs(a - b) != 1"),
        (json!({ "type": 16, "groups": [2, 28] }), "for block in blocks: count(1, block) > 0"),
        (cells(100), "r1c1 % 2 == 0 and r2c3 % 2 == 0"),
        (cells(101), "r1c1 % 2 == 1 and r2c3 % 2 == 1"),
        (json!({ "type": 102, "cells": [0, 1] }), "r1c1 > r2c1 and r1c2 > max(r2c2, r1c3)"),
        (json!({ "type": 103, "cells": [0] }), "r1c1 < min(r1c2, r2c1)"),
        (dot(200, 2), "abs(r1c1 - r2c1) == 2"),
        (dot(201, 3), "r1c1 * r2c1 == 3"),
        (dot(202, 5), "r1c1 + r2c1 == 5"),
        (
            json!({ "type": 200, "clues": [], "negative": [3] }),
            "for a, b in adjacent: abs(a - b) != 3",
        ),
        (json!({ "type": 300, "thermometers": [[0, 1, 6]] }), "r1c1 < r1c2 and r1c2 < r2c3"),
        (json!({ "type": 300, "thermometers": [[1, 6]], "slow": true }), "r1c2 <= r2c3"),
        (json!({ "type": 301, "cages": [{ "cells": [1, 6], "value": 4 }] }), "r1c2 * r2c3 == 3"),
        (json!({ "type": 301, "cages": [{ "cells": [1, 6], "value": 0 }] }), "r1c2 != r2c3"),
        (json!({ "type": 302, "groups": [[0, 6, 9]] }), "r1c1 == r2c3 and r2c3 == r3c2"),
        (
            json!({ "type": 303, "clues": [{ "corner": 7, "digits": [1, 1] }] }),
            "count(1, r1c2, r1c3, r2c2, r2c3) == 2",
        ),
        (
            json!({ "type": 304, "cages": [{ "cells": [0, 6, 9], "value": "21" }] }),
            "count(1, r1c1, r2c3, r3c2) == 2",
        ),
        (cells(305), "r1c1 != r2c3"),
        (cells(306), "r1c1 == 2 and r2c3 == 2"),
        (json!({ "type": 400, "lines": [[0, 1], [1, 6]] }), "renban(r1c1, r1c2, r2c3)"),
        (line(401), "abs(r1c1 - r1c2) > 1 and abs(r1c2 - r2c3) > 1"),
        (line(402), "r1c1 == r2c3"),
        (line(403), "(r1c1 - r1c2) * (r1c2 - r2c3) > 0"),
        (line(404), "r1c1 + r1c2 == r2c3"),
        (line(405), "r1c1 + r2c3 == 2 * r1c2"),
        (json!({ "type": 406, "lines": [[1, 6]], "groups": [10, 20] }), "(r1c2 + r2c3) % 2 == 1"),
        (line(407), "abs(r1c1 - r2c3) > 1 and (r1c1 - r1c2) * (r1c2 - r2c3) < 0"),
        (
            json!({ "type": 408, "bulbsWithArrows": [{ "bulbCells": [0], "arrows": [[0, 1, 6]] }] }),
            "r1c1 == r1c2 + r2c3",
        ),
        (line(409), "r1c1 + r2c3 == r1c2"),
        (
            json!({ "type": 500, "clues": [{ "outerCell": 2, "value": 3, "diagonal": -1 }] }),
            "r1c3 + r2c4 == 3",
        ),
        (outside(501, 5), "r1c2 * r4c2 == 4"),
        (outside(502, 5), "r1c2 == 2 and r2c2 == 3"),
        (outside(503, 1), "r1c2 == 4"),
        (outside(504, 3), "column(2)[r1c2] == 3"),
        (json!({ "type": 600, "cells": [1] }), "column(2)[r1c2] == 1"),
        (json!({ "type": 601, "cells": [1] }), "row(1)[r1c2] == 2"),
        (json!({ "type": 13, "disabled": true }), ""),
        (json!({ "type": 4000 }), ""),
    ] {
        assert_means(&link(&document(json!([entry]))), rules);
    }
}

#[test]
fn a_custom_grid_has_only_the_rules_that_it_lists() {
    let count = |constraints: Json| {
        let puzzle = json!({ "type": "custom", "maxDigit": 3, "cells": [{}, {}, {}, {}], "constraints": constraints });
        read(&link(&json!({ "formatVersion": "1.5.0", "puzzle": puzzle }))).model().count()
    };
    assert_eq!(count(json!([])), 81);
    assert_eq!(count(json!([{ "type": 2003 }])), 18);
}

#[test]
fn only_a_given_value_is_a_clue() {
    let mut document = document(json!([]));
    document["puzzle"]["cells"][0] = json!({ "value": 1, "given": true });
    document["puzzle"]["cells"][1] = json!({ "value": 2, "candidates": 4 });
    assert_means(&link(&document), "r1c1 == 1");
}

#[test]
fn what_is_left_out_is_named() {
    let mut drawn = document(json!([{ "type": 2000, "lines": [[{ "x": 0, "y": 0 }]] }]));
    drawn["puzzle"]["comment"] = "Digits on a line are prime.".into();
    assert!(read(&link(&drawn)).warnings()[0].ends_with("the drawn lines, the rules text"));
    assert!(read(&link(&document(json!([])))).warnings().is_empty());
    for (entry, cause) in [
        (json!({ "type": 1000, "definition": { "name": "Prime line" } }), "`Prime line`"),
        (json!({ "type": 777 }), "type 777"),
        (json!({ "type": 2003, "areas": [{}] }), "`areas`"),
    ] {
        assert!(refusal(&link(&document(json!([entry])))).contains(cause), "{cause}");
    }
}
