include "fzn_disjunctive.mzn";

% Here, even a task of no duration may not stand inside another.
predicate fzn_disjunctive_strict(array [int] of var int: start, array [int] of var int: duration) =
  fzn_disjunctive(start, duration) /\
  forall (i, j in index_set(start) where i != j /\ lb(duration[i]) <= 0) (
    duration[i] > 0 \/ start[i] <= start[j] \/ start[j] + duration[j] <= start[i]
  );
