(* What an invariant may not prove. A low depth makes resolution give up at once, so that the finders have their turn. *)
type z = Z
type _ s = S
type never = |
type (_, _) eq = Refl : ('a, 'a) eq
type (_, _) upto = Same : ('n, 'n) upto | Up : ('m, 'n) upto -> ('m, 'n s) upto
type _ walk = Start : z walk | Four : 'n walk -> 'n s s s s walk | Back : 'n s s walk -> 'n walk
type 'n far = 'n s s s s s s s s s s s s s s s s s s s s s s s s
module M : sig type t type 'a f end = struct type t = z s type 'a f = 'a end
type _ holder = Hold : 'a * 'n walk -> ('a * 'n) holder
type ('a, 'b) either = Left of 'a | Right of 'b
type 'a chain = Last of 'a | Link of 'a * 'a chain
type _ moved = Base : z moved | Move : 'n moved -> 'n M.f s s moved

(* expect: exhaustive | options: semantics=finite&depth=4 *)
let by_size : type n. (n s, n) upto option -> unit = function None -> ()
(* expect: exhaustive | options: semantics=lazy&depth=20 *)
let by_parity : z s walk -> unit = function Four _ -> () | Back _ -> ()

(* A cyclic type has no size, and a cyclic value needs no base case. *)
(* expect: non_exhaustive | options: semantics=cyclic *)
let cyclic_type : type n. (n s, n) upto option -> unit = function None -> ()
(* expect: non_exhaustive or unknown | options: semantics=cyclic&depth=6 *)
let cyclic_value : z s walk option -> unit = function None -> ()

(* A hidden type may be in any class, and have any size. *)
(* expect: non_exhaustive or unknown | options: semantics=finite&depth=4 *)
let hidden_in_the_goal : M.t far s walk option -> unit = function None -> ()
(* expect: non_exhaustive or unknown | options: semantics=finite&depth=4 *)
let hidden_in_a_clause : type n. (n far s moved * (n, z) eq) option -> unit = function None -> ()
(* expect: exhaustive | options: semantics=finite&depth=10 *)
let whatever_it_is : (M.t far s, M.t) upto option -> unit = function None -> ()

(* A goal that is a variable may be any type. *)
(* expect: non_exhaustive or unknown | options: semantics=finite&depth=4 *)
let variable_goal : type a. (a * z far) holder option -> unit = function None -> ()
(* expect: exhaustive | options: semantics=finite&depth=10 *)
let beside_a_variable_goal : type a. (a * z far s) holder option -> unit = function None -> ()
(* expect: exhaustive | options: semantics=finite&depth=20 *)
let both_sides : (z s walk, z far s walk) either option -> unit = function None -> ()
(* expect: non_exhaustive or unknown | options: semantics=finite&depth=5 *)
let one_side : (z s walk, z far walk) either option -> unit = function None -> ()
(* expect: non_exhaustive or unknown | options: semantics=finite&depth=5 *)
let in_a_recursive_container : z far walk chain option -> unit = function None -> ()

(* A native run lets a variable goal wait for its type, and takes no proof that ignores a hidden type. *)
(* expect: exhaustive | options: semantics=finite *)
let bound_late : type a. ((z, z far far far far) upto * (a * z) holder * (a, never) eq) option -> unit = function None -> ()
(* expect: non_exhaustive | options: semantics=finite *)
let never_bound : type a. ((z, z far far far far) upto * (a * z) holder) option -> unit = function None -> ()

(* A type that is plainly empty needs no engine. *)
(* expect: exhaustive | prolog: spared *)
let no_error : (int, never) result -> int = function Ok n -> n
(* expect: exhaustive | prolog: spared *)
let nested : (int * never, (never, never) either) result option -> unit = function None -> ()
(* expect: non_exhaustive | witness: Some (Right (Right 0)) *)
let one_way_out : (never, (never, int) either) either option -> unit = function None -> ()
