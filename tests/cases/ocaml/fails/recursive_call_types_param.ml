(* Right: non_exhaustive (Level). *)
type wide = Up | Down | Level
type narrow = Up | Down
let rec f again d = if again then f false Level else match d with Up -> 0 | Down -> 1
let () = print_int (f true Up)
