(* Right: the pattern of the binding operator lacks None. *)
let ( let* ) x f = f x
let f o = let* (Some x) = o in x
let () = print_int (f None)
