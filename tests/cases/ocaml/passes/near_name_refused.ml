(* Right: exhaustive (or skipped). *)
module Make () = struct type t = Colour | Plain end
module M = Make ()
type setting = Color | Mono
let rec f again x = if again then f false M.Plain else match x with Colour -> 1 | Plain -> 0
