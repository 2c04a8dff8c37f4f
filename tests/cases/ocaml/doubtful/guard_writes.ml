(* The guard changes the scrutinee, and under OCaml 4.13 the program crashes. *)
type cell = { on : bool; mutable slot : int option }
let probe (c : cell) = match c with
  | { on = false; _ } -> 0
  | { slot = None; _ } -> 1
  | _ when (c.slot <- None; false) -> 2
  | { on = true; slot = Some n } -> n
let () = print_int (probe { on = true; slot = Some 4 })
