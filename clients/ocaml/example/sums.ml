type zero = Zero
type _ succ = Succ

type (_, _, _) plus =
  | Plus0 : (zero, 'a, 'a) plus
  | PlusS : ('a, 'b, 'c) plus -> ('a succ, 'b, 'c succ) plus

(* OCaml warns that [Some (PlusS _)] is missing, but 1 + 1 is not 1. *)
let harder : (zero succ, zero succ, zero succ) plus option -> bool = function None -> false

(* Delete a case here, and the build fails. *)
let rec first_term : type a b c. (a, b, c) plus -> int = function
  | Plus0 -> 0
  | PlusS rest -> 1 + first_term rest
