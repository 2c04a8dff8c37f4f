(* Right: exhaustive, and refuted. *)
type _ door = Open : [ `Unlocked ] door | Shut : [ `Locked ] door
let f : [ `Unlocked ] door -> int = function Open -> 0
let g : [ `Unlocked ] door -> int = function Open -> 0 | _ -> .
