% Whole: arcwise_circuit arcwise_subcircuit arcwise_inverse fzn_all_different_int
include "circuit.mzn";
include "subcircuit.mzn";
include "inverse.mzn";
include "all_different.mzn";
array [0..4] of var 0..4: next;
array [3..6] of var 3..6: part;
array [-1..2] of var 3..6: there;
array [3..6] of var -1..2: back;
constraint circuit(next) /\ subcircuit(part) /\ inverse(there, back);
constraint all_different([next[0], part[3], there[0], back[6] + 3]);
constraint next[1] < 3 /\ there[1] = part[5];
solve satisfy;
output ["\(next) \(part) \(there) \(back)\n"];
