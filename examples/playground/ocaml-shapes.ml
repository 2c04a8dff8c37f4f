(* OCaml: lists, guards and or-patterns *)

type shape =
  | Dot
  | Circle of int
  | Group of shape list

(* An arm with a guard covers nothing. *)
let rec size (shape : shape) =
  match shape with
  | Dot | Group [] -> 0
  | Circle r when r > 0 -> r
  | Group [ only ] -> size only
  | Group [ Dot ] -> 0
  | Dot | Group (Dot :: _) -> 1
