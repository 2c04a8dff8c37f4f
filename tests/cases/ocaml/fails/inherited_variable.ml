(* Right: non_exhaustive (Level). *)
type wide = Up | Down | Level
class base = object val dir = Level end
type narrow = Up | Down
let dir : narrow = Up
class child = object inherit base method code = match dir with Up -> 0 | Down -> 1 end
let () = print_int (new child)#code
