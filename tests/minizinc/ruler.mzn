include "all_different.mzn";
array [1..6] of var 0..100: mark;
constraint mark[1] = 0 /\ forall (i in 1..5) (mark[i] < mark[i + 1]);
constraint all_different([mark[j] - mark[i] | i, j in 1..6 where i < j]);
solve :: int_search(mark, first_fail, indomain_split) minimize mark[6];
output ["\(mark[6])\n"];
