(* Each place where OCaml matches a value. *)
let ( let* ) x f = f x
let ( and* ) x y = (x, y)

let operator o = let* Some x = o in x (* ! not exhaustive *)
let second_operator o = let* x = 1 and* Some y = o in x + y (* ! not exhaustive *)
let total_operator o = let* (Ok x | Error x) = o in x
let several o = let x = 1 and Some y = o in x + y (* ! not exhaustive *)
let Some top = Some 1 (* ! not exhaustive *)
let parameter _ (Some x) = x (* ! not exhaustive *)
let labelled ~x:(Some y) = y (* ! not exhaustive *)
let optional ?x:(Some y) () = y (* ! not exhaustive *)
let default ?x:(Some y = None) () = y (* ! not exhaustive *)
let total_default ?x:(() = ()) ?(y = 1) () = y
type void = |
let empty_default ?(x : void = assert false) () = 0

class with_parameter (Some x) = object method x : int = x end (* ! not exhaustive *)
class with_let o = let Some x = o in object method x : int = x end (* ! not exhaustive *)
class with_default ?(x = 1) () = object method x : int = x end

let irrefutable = function (a, _) | (_, a) -> a + 1 (* ! alternative is unused *)
let nested = function Some (1 | 2 | 1) -> 0 | _ -> 1 (* ! alternative is unused *)
let overlap = function 'a' .. 'z' | 'k' .. '~' -> 0 | _ -> 1
let inside = function 'a' .. 'z' | 'k' .. 'm' -> 0 | _ -> 1 (* ! alternative is unused *)
let adjacent = function 'a' .. 'm' -> 0 | 'a' .. 'm' | 'n' .. 'z' -> 1 | _ -> 2 (* ! alternative is unused *)
let dead = function true -> 0 | false -> 1 | _ -> 2 (* ! redundant *)
let impossible : void option -> int = function None -> 0 | Some _ -> 1 (* ! unreachable *)

let handler f = try f () with Not_found -> 0 | Exit -> 1
let twice f = try f () with Not_found -> 0 | Exit -> 1 | Stdlib.Not_found -> 2 (* ! redundant *)
let after_all f = match f () with x -> x | exception _ -> 0 | exception Exit -> 1 (* ! redundant *)
let mixed f = match f () with None | (exception Exit) -> 0 | Some x -> x

type cell = { on : bool; mutable slot : int option }

let writes c = match c with { slot = None; _ } -> 0 | _ when (c.slot <- None; false) -> 1 | { slot = Some n; _ } -> n (* ! assumption *)
let reads c = match c with { slot = None; _ } -> 0 | _ when c.slot = Some 1 -> 1 | { slot = Some n; _ } -> n
let ends_in_wildcard f = function { slot = None; _ } when f () -> 0 | _ -> 1
let immutable f = function { on = true; _ } when f () -> 0 | { on = true; _ } -> 1 | { on = false; _ } -> 2
