include "fzn_table_int.mzn";

predicate arcwise_regular(array [int] of var int: xs, int: Q, int: S, array [int] of int: d, int: q0, set of int: F);

% A machine that is too large to unroll becomes a table for each step.
predicate fzn_regular(array [int] of var int: xs, int: Q, int: S, array [int, int] of int: d, int: q0, set of int: F) =
  if S <= 64 /\ length(xs) * Q * S <= 4000000 then
    arcwise_regular(xs, Q, S, array1d(d), q0, F)
  else
    let {
      array [int] of var int: word = array1d(xs);
      array [0..length(xs)] of var 1..Q: state;
      array [int] of int: moves = [[q, s, d[q, s]][k] | q in 1..Q, s in 1..S where d[q, s] > 0, k in 1..3];
    } in
      state[0] = q0 /\ state[length(xs)] in F /\
      forall (i in index_set(word)) (arcwise_table_int([state[i - 1], word[i], state[i]], moves))
  endif;
