(* OCaml: lists that know their length *)

type z = Z
type _ s = S

type (_, _) vec =
  | Nil : ('a, z) vec
  | Cons : 'a * ('a, 'n) vec -> ('a, 'n s) vec

(* The lengths are equal, so two arms are
   enough. Give the second list a length of
   its own, and two more are needed. *)
let rec dot : type n. (int, n) vec * (int, n) vec -> int =
  function
  | Nil, Nil -> 0
  | Cons (x, xs), Cons (y, ys) -> x * y + dot (xs, ys)
