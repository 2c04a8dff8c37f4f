(* Right: exhaustive. *)
type _ kind = Int : int kind | Bool : bool kind
let f (type a) (k : a kind) (v : a) = match k, v with Int, 0 -> 0 | Bool, true -> 1 | _ -> 2
