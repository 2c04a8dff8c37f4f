(* Right: non_exhaustive (`Maybe). *)
type answer = [ `Yes | `No | `Maybe ]
let ask () : answer = `Maybe
let code () = match ask () with `Yes -> 1 | `No -> 0
let () = print_int (code ())
