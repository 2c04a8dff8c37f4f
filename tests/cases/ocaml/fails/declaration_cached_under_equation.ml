(* Right: the Int branch lacks Full _. *)
type never = |
type _ kind = Never : never kind | Int : int kind
let f (type a) (k : a kind) (v : a) =
  let module Slot = struct type t = Full of a | Empty end in
  let s = Slot.Full v in
  match k with
  | Never -> (match s with Slot.Empty -> 0 | Slot.Full _ -> .)
  | Int -> (match s with Slot.Empty -> 1)
let () = print_int (f Int 3)
