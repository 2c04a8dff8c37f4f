(* Reading real files. `expect` lists all matches of the line, in order. A `?` marks an assumption. *)
type colour = Red | Green | Blue
type _ tag = Num : int tag | Flag : bool tag
type cell = Cell of { left : bool; right : int } | Blank
type old = On | Off | Broken
type latest = On | Off
module Inner = struct type t = Up | Down type r = { flag : bool; size : int } end
module Alias = Inner
module type SHAPE = sig type elt type t = Leaf | Node of elt tag end
type direction = Inner.t = Up | Down
type closed = [ `Small | `Large of bool ]
exception Stop of bool

(* Where matches stand. *)
(* expect: exhaustive, non_exhaustive, exhaustive | ids: nested inner nested *)
let nested x = match x with Red -> let inner = function true -> 1 in inner true | _ -> let y = match x with _ -> 0 in y
(* expect: non_exhaustive | missing: None *)
let refutable_let x = let Some y = x in y
(* expect: non_exhaustive | missing: [] *)
let refutable_parameter (y :: _) = y
(* expect: nothing *)
let irrefutable (a, { Elsewhere.b; _ }) () = let c, _ = a in try b + c with Not_found -> 0
(* expect: non_exhaustive | ids: 0 *)
let () = ();; (function[@attribute] Red [@on_pattern] -> () (* comment *) | Green -> ()) Red;; [@@@floating function 0 -> ()]
(* expect: exhaustive?, exhaustive *)
class shape = object method area = function Red | Green | Blue -> 0 initializer match () with () -> () end
(* expect: exhaustive? | arms: useful useful *)
let exception_arms f = match f () with true | exception Elsewhere.Failed -> 0 | false -> 1 | exception Not_found -> 2

(* Scope. *)
(* expect: exhaustive *)
let latest_type_wins = function On -> () | Off -> ()
(* expect: non_exhaustive | missing: Broken *)
let annotation_picks_the_hidden_type (x : old) = match x with On -> () | Off -> ()
(* expect: skipped | reason: may belong to type *)
let only_inference_knows f = match f () with On -> () | Off -> ()
(* expect: exhaustive *)
let shadowed_variable (x : old) = let x = Inner.Up in match x with Up -> () | Down -> ()
(* expect: exhaustive *)
type colour = Red let shadowed_type : colour -> unit = function Red -> ()
(* expect: non_exhaustive | missing: Alias.Down *)
let qualified = function Alias.Up -> ()
(* expect: non_exhaustive | missing: { Inner.flag = false; _ } *)
let qualified_field = function { size = _; Inner.flag = true } -> ()
(* expect: exhaustive *)
let re_export = function Up -> () | Inner.Down -> ()
(* expect: exhaustive, exhaustive *)
let local_opens x = Inner.(match x with { flag = true | false; _ } -> ()); let module L = struct type t = Only end in let open L in function Only -> ()
(* expect: non_exhaustive | assumes: X.elt = int *)
module Make (X : SHAPE) = struct let f = function X.Leaf -> () end
(* expect: exhaustive *)
module Fixed (X : SHAPE with type elt = char) = struct let f = function X.Leaf -> () end
(* expect: exhaustive *)
module Both = struct include Inner type more = Side of t end let included = function Both.Side (Both.Up | Both.Down) -> ()
(* expect: exhaustive *)
let standard_library = function Either.Left Seq.Nil -> () | Left (Seq.Cons _) -> () | Right (Ok { contents = _ } | Error (lazy ())) -> ()
(* expect: exhaustive *)
open Printf let harmless_open = function Red | Green | Blue -> ()

(* What the file does not state. *)
(* expect: skipped | reason: is not declared in this file *)
let other_file = function Elsewhere.A -> () | Elsewhere.B -> ()
(* expect: skipped | reason: may come from another file *)
open Elsewhere let maybe_hidden = function Red | Green | Blue -> ()
(* expect: exhaustive? *)
open Elsewhere let options_stay = function None -> () | Some [] | Some (_ :: _) -> ()
(* expect: skipped | reason: GADT index *)
let index_by_inference = function Num -> ()
(* expect: skipped | reason: GADT index *)
let flexible_variable : 'a tag -> unit = function Num -> ()
(* expect: skipped | reason: GADT index *)
let index_from_another_file : Elsewhere.t tag -> unit = function Num -> ()
(* expect: exhaustive, exhaustive, exhaustive *)
let enclosing_match : type a. a tag -> a tag -> a -> unit = fun x y z -> match x with Num -> (match y with Num -> ()) | Flag -> (match z with true -> () | false -> ())
(* expect: skipped | reason: refutation *)
let empty_elsewhere = function Ok x -> x | Error _ -> .
(* expect: skipped | reason: extension *)
let rewritten x = match%lwt x with Red -> ()
(* expect: skipped | reason: functor *)
module Applied = Make (struct end) let from_an_application = function Applied.Leaf -> ()

(* Patterns. *)
(* expect: non_exhaustive | missing: Cell { left = false; _ } *)
let inline_record = function Cell { left = true; _ } -> () | Blank -> ()
(* expect: non_exhaustive | missing: `Large false *)
let closed_variant : closed -> unit = function `Small | `Large true -> ()
(* expect: exhaustive | arms: useful useful *)
let inferred_variant = function `A -> () | `B _ -> ()
(* expect: exhaustive | arms: useful useful *)
let open_variant = function `A -> () | _ -> ()
(* expect: non_exhaustive | missing: _ | arms: useful useful redundant *)
let exceptions = function Stop true | Not_found -> () | Stop false -> () | Stop _ -> ()
(* expect: non_exhaustive | cases: 'a' .. '\255'; '\000' .. '\t' *)
let characters = function '`' .. '\n' -> ()
(* expect: exhaustive | arms: useful redundant useful redundant useful *)
let constants = function -1l, _ -> () | 0xFFFF_FFFFl, _ -> () | _, "a\tb" -> () | _, "\x61\009\u{62}" -> () | _ -> ()
(* expect: non_exhaustive | first: (0L, false) *)
let named_cases_come_first = function 0L, true -> () | 1L, _ -> ()
(* expect: non_exhaustive | first: ("\255", false) *)
let bytes_that_are_not_text = function "\255", true -> () | "a", _ -> ()

(* Faults. *)
(* expect: refused | code: unknown_constructor | message: did you mean `Green`? | column: 38 *)
let misspelt = function Red -> () |  Gren -> ()
(* expect: refused | code: unknown_type | message: did you mean `colour`? *)
let misspelt_type (x : color) = match x with _ -> ()
(* expect: refused | code: unknown_field | message: did you mean `left`? *)
let misspelt_field = function Cell { lift = true; _ } -> () | _ -> ()
(* expect: refused | code: type_mismatch *)
let other_type : colour -> unit = function Blank -> ()
(* expect: refused | code: wrong_arity *)
let arity = function Some -> ()
(* expect: refused | code: alias_cycle *)
type loop = loop
(* expect: refused | code: syntax *)
let unfinished = function Red -> | Green
(* expect: refused | code: syntax | message: never closed *)
let commented = function Red -> () (* | Green (* and *) Blue
