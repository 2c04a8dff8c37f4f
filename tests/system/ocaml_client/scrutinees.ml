(* The scrutinee's type is not that of any one arm. *)
type void = |
type r = { x : bool }
type _ kind = Int : int kind | Bool : bool kind | Rec : r kind | Pair : (bool * bool) kind
type (_, _) eq = Refl : ('a, 'a) eq

let constant (type a) (k : a kind) (v : a) = match (k, v) with Int, 0 -> 0 | Bool, true -> 1 | _ -> 2
let record : type a. a kind * a -> int = function Rec, { x = _ } -> 0 (* ! not exhaustive *)
let tuple : type a. a kind * a -> int = function Pair, (_, _) -> 0 (* ! not exhaustive *)
let annotated : type a. a kind * a -> int = function Int, (_ : int) -> 0 (* ! not exhaustive *)
let parameter (type a) ((Rec, { x = _ }) : a kind * a) = 0 (* ! not exhaustive *)
let binding (type a) (p : a kind * a) = let Pair, (_, _) = p in 0 (* ! not exhaustive *)
let after (type a) (Refl : (a, bool) eq) : a -> int = function true -> 0 | false -> 1
let later (type a) (Refl : (a, void) eq) (None : a option) = 0
let before (type a) (None : a option) (Refl : (a, void) eq) = 0 (* ! not exhaustive *)
let result (type a) (Refl : (a, bool -> int) eq) : a = function true -> 0 | false -> 1
let generalized () = match raise Exit with true -> 0 | false -> 1
let empty () = match [] with [ true ] -> 0 | [] -> 1 (* ! not exhaustive *)
let coerced = (function (`A : [ `A | `B ]) -> 0 | `B -> 1 :> [ `A ] -> int)
let refuted (x : void) = match x with _ -> .

module type S = sig type t = A | B end

let unpacked (module M : S) = let f = function M.A -> 0 | M.B -> 1 in f M.A
let packed : (module S) option -> int = function None -> 0 (* ! not exhaustive *)
let polymorphic = object method m : 'a. 'a option -> int = function None -> 0 | Some _ -> 1 end

type some = Some_kind : 'a kind * 'a -> some

let existential (Some_kind (k, v)) =
  match k with
  | Bool -> (match v with true -> 0 | false -> 1)
  | Rec -> (match v with { x = true } -> 0) (* ! not exhaustive *)
  | Int | Pair -> 2
