% Whole: arcwise_regular arcwise_table_int arcwise_table_bool fzn_count_eq fzn_global_cardinality_low_up
include "regular.mzn";
include "table.mzn";
include "count.mzn";
include "global_cardinality_low_up.mzn";
array [0..5] of var 1..3: word;
array [1..2] of var 1..70: long;
array [1..2] of var bool: flags;
var 0..6: ones;
constraint regular(word, 2, 3, [| 1, 2, 1 | 1, 0, 2 |], 1, {1});
constraint regular(long, 2, 70, array2d(1..2, 1..70, [(s mod 23 = q) * (3 - q) | q in 1..2, s in 1..70]), 1, {1});
constraint table([word[0], long[1]], [| 1, 1 | 2, 24 | 3, 70 | 3, 5 |]);
constraint table(flags, [| true, false | false, false |]);
constraint count(word, 1, ones) /\ (flags[1] <-> ones > 2);
constraint global_cardinality_low_up(word, [2, 3], [1, 0], [2, 1]);
solve satisfy;
output ["\(word) \(long) \(flags) \(ones)\n"];
