(* Papers: hidden types may be equal *)

(* After Garrigue and Le Normand, "GADTs and
   Exhaustiveness: Looking for the
   Impossible". *)

type (_, _) compared =
  | Same : ('a, 'a) compared
  | Unsure : ('a, 'b) compared

module Units : sig
  type metres
  type feet
end = struct
  type metres = float
  type feet = float
end

(* Behind the signature these may be equal,
   so a case is missing. *)
let hidden : (Units.metres, Units.feet) compared -> int =
  function Unsure -> 0

(* These never are. *)
let visible : (int, bool) compared -> int =
  function Unsure -> 0
