(* Exception handlers, or-patterns that cannot fail, and attributes that switch warnings off. *)
exception Stop of bool

(* expect: nothing | handlers: useful useful redundant | ok: false *)
let dead_handler f = try f () with Stop true -> () | Stop false -> () | Stop _ -> ()
(* expect: nothing | handlers: useful useful | ok: true *)
let live_handlers f = try f () with Stop true -> () | Not_found -> ()
(* expect: nothing | handlers: none | ok: true *)
let one_handler f = try f () with Unix.Unix_error (ENOENT, _, _) -> ()
(* expect: nothing | handlers: useful | ok: false *)
let dead_alternative f = try f () with Exit | Not_found | Exit -> ()
(* expect: nothing | handlers: useful useful redundant | ok: false *)
let from_another_file f = try f () with Queue.Empty -> () | _ -> () | Queue.Empty -> ()
(* expect: nothing | handlers: useful useful | assumed: names for one another *)
let two_from_other_files f = try f () with Queue.Empty -> () | Arg.Bad _ -> ()
(* expect: exhaustive | arms: useful useful | handlers: useful redundant | ok: false *)
let exception_arms (f : unit -> bool) = match f () with true | exception Exit -> () | false -> () | exception (Exit as e) -> raise e
(* expect: exhaustive | handlers: useful useful *)
let bound_in_a_handler f = try f () with Exit -> () | Stop b -> (match b with true -> () | false -> ())
(* expect: exhaustive | ids: 0 | handlers: useful useful *)
let () = (try () with Exit -> () | _ -> ()); match true with true | false -> ()
(* expect: exhaustive | unused: 1 *)
let irrefutable_or ((a, _) | (_, a)) = a

(* expect: non_exhaustive | ok: true *)
let after_parentheses l = (match l with x :: _ -> x) [@warning "-8"]
(* expect: non_exhaustive | ok: false *)
let after_the_last_arm l = match l with x :: _ -> x [@warning "-8"]
(* expect: non_exhaustive | ok: true *)
let after_an_application l = ignore (match l with x :: _ -> x) [@warning "-8"]
(* expect: non_exhaustive | ok: true *)
let after_a_sum l = (match l with x :: _ -> x) + 1 [@warning "-8"]
(* expect: non_exhaustive | ok: false *)
let after_a_comparison l = (match l with x :: _ -> x) = 1 [@warning "-8"]
(* expect: non_exhaustive | ok: false *)
let on_the_scrutinee l = match (l : int list) [@warning "-8"] with x :: _ -> x
(* expect: non_exhaustive | ok: true *)
let after_the_keyword l = match[@ocaml.warning "-partial-match"] l with x :: _ -> x
(* expect: non_exhaustive | ok: true *)
let after_begin l = begin[@warning "-4..9"] match l with x :: _ -> x end
(* expect: non_exhaustive | ok: true *)
let[@warning "-8"] rec after_let [ x ] = x
(* expect: non_exhaustive | ok: false *)
let[@warning "-8"] first = 0 and not_the_second [ x ] = x
(* expect: non_exhaustive | ok: true *)
let item [ x ] = x [@@warning "-27-8+9"]
(* expect: non_exhaustive | ok: true *)
module Whole = struct let f [ x ] = x end [@@warning "p"]
(* expect: non_exhaustive | ok: true *)
[@@@warning "-a"] let floating [ x ] = x
(* expect: non_exhaustive | ok: false *)
let before_it [ x ] = x [@@@warning "-8"]
(* expect: non_exhaustive | ok: false *)
module Inner = struct [@@@warning "-8"] end let after_its_structure [ x ] = x
(* expect: non_exhaustive | ok: false *)
[@@@warning "-8"] let on_again = function[@warning "+8"] [ x ] -> x
(* expect: non_exhaustive | ok: false *)
[@@@warning "-a"] [@@@warning "P"] let on_again_by_letter [ x ] = x
(* expect: non_exhaustive | ok: false *)
let other_warning [ x ] = x [@@warning "-fragile-match"]
(* expect: non_exhaustive | ok: false *)
let ill_formed [ x ] = x [@@warning "-8 oops"]
(* expect: exhaustive | ok: true *)
let redundant = function[@warning "-11"] _ -> () | true | true -> ()
(* expect: exhaustive | ok: false *)
let not_the_redundant = function[@warning "-8-12-56"] _ -> () | true -> ()
(* expect: exhaustive | ok: true *)
let alternative = function[@warning "-redundant-subpat"] true | false | true -> ()
(* expect: exhaustive | ok: true *)
type _ t = A : int t | B : bool t let unreachable : int t -> unit = function[@warning "-56"] A -> () | _ -> ()
(* expect: nothing | handlers: useful redundant | ok: true *)
let handler f = try[@warning "-u"] f () with _ -> () | Exit -> ()
(* expect: exhaustive | ok: true *)
let older_name = function[@warning "-unused-match"] _ -> () | true -> ()
(* expect: non_exhaustive | ok: true *)
let local_module l = let module[@warning "-8"] L = List in match l with x :: _ -> x
