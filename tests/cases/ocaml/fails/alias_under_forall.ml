(* Right: non_exhaustive (Some _). *)
type wrap = { both : 'r. ([> `A ] as 'r) option * 'r }
let f : wrap option -> int = function None -> 0
let () = print_int (f (Some { both = (None, `A) }))
