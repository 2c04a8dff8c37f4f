(* Papers: one and one is not one *)

(* After Garrigue and Le Normand, "GADTs and
   Exhaustiveness: Looking for the
   Impossible". *)

type z = Z
type _ s = S

(* A [(a, b, c) sum] proves a + b = c. *)
type (_, _, _) sum =
  | Base : (z, 'n, 'n) sum
  | Step : ('m, 'n, 'k) sum -> ('m s, 'n, 'k s) sum

(* OCaml splits a wildcard once, and warns
   that a case is missing. It takes two
   splits to see that none is. Change the
   last index to [z s s], and one is. *)
let claim : (z s, z s, z s) sum option -> bool =
  function
  | None -> false
