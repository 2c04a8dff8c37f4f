(* Right: non_exhaustive (Middle). *)
module Make () = struct type wide = Left | Right | Middle end
module Side = struct type narrow = Left | Right include Make () end
let f = function Side.Left -> 0 | Side.Right -> 1
let () = print_int (f Side.Middle)
