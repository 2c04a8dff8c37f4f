(* OCaml: a dead arm and a missing one *)

type z = Z
type _ s = S

(* An ['n even] proves that 'n is even. *)
type _ even =
  | Zero : z even
  | Skip : 'n even -> 'n s s even

type _ size =
  | One : z s size
  | Two : z s s size

(* Nothing proves that one is even, but two
   is. Edits are checked as you type. *)
let name : type n. n size * n even option -> string =
  function
  | One, None -> "one"
  | One, Some _ -> "one, and even"
  | Two, None -> "two"
