type zero = Zero
type _ succ = Succ

(* A value of [(a, b, c) plus] is a proof that a + b = c. *)
type (_, _, _) plus =
  | Plus0 : (zero, 'a, 'a) plus
  | PlusS : ('a, 'b, 'c) plus -> ('a succ, 'b, 'c succ) plus

(* OCaml warns that [Some (PlusS _)] is missing, but 1 + 1 is not 1. *)
let harder : (zero succ, zero succ, zero succ) plus option -> bool = function
  | None -> false
