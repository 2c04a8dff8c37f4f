(* Right: non_exhaustive (Boxed). *)
type _ shape = Boxed : [ `Box of 'a ] shape | Any : 'a shape
let f : [ `Box of int ] shape -> int = function Any -> 0
let () = print_int (f Boxed)
