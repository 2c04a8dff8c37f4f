(* Effect handlers. *)
type _ Effect.t += Ask : int Effect.t | Flip : bool -> bool Effect.t

let fine f = try f () with effect Ask, k -> Effect.Deep.continue k 1 | effect Flip b, k -> Effect.Deep.continue k b
let twice f = try f () with effect Ask, _ -> 0 | effect Flip _, _ -> 1 | effect Flip true, _ -> 2 (* ! redundant *)
let in_match f = match f () with x -> x | effect _, _ -> 0 | effect Ask, _ -> 1 (* ! redundant *)
