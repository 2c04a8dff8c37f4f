(* Right: non_exhaustive, and the last line raises Match_failure. *)
module M : sig type t = A | B end = struct type t = A | B end
module X = struct type t = A | B end
module Y = struct type t = A | B end
type _ tag = TX : X.t tag | TY : Y.t tag
let f : type x. x tag * x -> int = function TX, X.A -> 0 | TX, X.B -> 1 | TY, Y.A -> 2
let () = ignore (f (TY, Y.B))
