(* Right: exhaustive (or skipped). *)
module Make (X : sig type t = private [< `On | `Off ] end) = struct
  let f (x : X.t) = match x with `On -> 1 | `Off -> 0
end
