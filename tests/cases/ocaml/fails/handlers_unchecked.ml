(* Right: the second handler of each is redundant. *)
let f g = try g () with Not_found -> 0 | Not_found -> 1
let h g = match g () with x -> x | exception Exit -> 0 | exception Exit -> 1
