(* Right: non_exhaustive (Other _). *)
type engine = Native | Bytecode
let name (b : Sys.backend_type) = match b with Native -> "native" | Bytecode -> "byte"
let () = print_string (name (Sys.Other "js"))
