(* Right: non_exhaustive (Full _). *)
type never = |
module type S = sig type t := int type slot = Full of t | Empty type t end
module M : S with type t = never = struct type slot = Full of int | Empty type t = never end
let f (x : M.slot) = match x with M.Empty -> 0
let () = print_int (f (M.Full 1))
