(* Right: an OCaml pattern such as _. *)
let f = function 0 -> "zero"
