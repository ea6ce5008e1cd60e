% Whole: fzn_cumulative fzn_disjunctive
include "cumulative.mzn";
include "disjunctive.mzn";
include "disjunctive_strict.mzn";
array [1..4] of var 0..3: start;
array [1..2] of var 0..2: length;
var 1..2: demand;
var 2..3: capacity;
constraint cumulative(start, length ++ [2, 1], [1, demand, 2, 1], capacity);
constraint disjunctive([start[1], start[3]], [length[1], 2]);
constraint disjunctive_strict([start[2], start[3]], [length[2], 2]);
solve satisfy;
output ["\(start) \(length) \(demand) \(capacity)\n"];
