var -7..7: a;
var -3..3: b;
var set of 1..3: chosen;
var int: c = if a > b then a div b else a mod b endif;
constraint abs(c) + max([a, b, card(chosen)]) in {2, 3, 5};
constraint a * b > 2 \/ (b in chosen xor a = [4, -7, 0][b]);
solve satisfy;
output ["\(a) \(b) \(c) \([i in chosen | i in 1..3])\n"];
