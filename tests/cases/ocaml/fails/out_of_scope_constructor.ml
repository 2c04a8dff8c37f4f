(* Right: non_exhaustive (Wait). *)
module Light = struct type t = Stop | Go | Wait let now () = Wait end
type order = Stop | Go
let next () = match Light.now () with Stop -> 0 | Go -> 1
let () = print_int (next ())
