(* Each way to declare a type. *)
type void = |
type (_, _) eq = Refl : ('a, 'a) eq

type t = { id : int }
module Again = struct type nonrec t = t end
let same_name : Again.t option -> int = function None -> 0 | Some { id = _ } -> 1

module Hidden : sig type t type slot = Full of t | Empty end = struct type t = int type slot = Full of t | Empty end
let under_equation (Refl : (Hidden.t, void) eq) = function Hidden.Empty -> 0
let without_equation = function Hidden.Empty -> 0 (* ! not exhaustive *)
let global_equation (Refl : (Buffer.t, void) eq) : Buffer.t option -> int = function None -> 0
let no_global_equation : Buffer.t option -> int = function None -> 0 (* ! not exhaustive *)

type 'a boxed = { item : 'b } constraint 'a = 'b list
let constrained : bool list boxed -> int = function { item = true } -> 0 | { item = false } -> 1
let constrained_empty : void list boxed option -> int = function None -> 0

type inline = In of { flag : bool; never : void option } | Out
let inline = function In { flag = true; _ } | In { flag = false; never = None } | Out -> 0
exception Inline of { code : bool }
let inline_exception f = try f () with Inline { code = true } -> 0 | Inline { code = true } -> 1 (* ! redundant *)

type unboxed = Wrap of bool [@@unboxed]
let unboxed = function Wrap true -> 0 (* ! not exhaustive *)

type id = private int
type shut = private Yes | No
let private_alias : (id, bool) eq option -> int = function None -> 0
let private_may_be_itself : (id, id) eq option -> int = function None -> 0 (* ! not exhaustive *)
let private_variant = function Yes -> 0 | No -> 1

type first = One | Two
module Copy () : sig type copy = One | Two end = struct type copy = first = One | Two end
include Copy ()
let included_copy : (first, copy) eq option -> int = function None -> 0 (* ! not exhaustive *)
include struct type second = One | Two end
let included_new : (first, second) eq option -> int = function None -> 0

type all = { every : 'a. 'a option }
let polymorphic_field = function { every = None } -> 0

type _ has = A : < a : int > has | B : < b : int > has | Open : < a : int; .. > has
let objects : < a : int > has -> int = function A -> 0 | Open -> 1
let open_object : < a : int; c : int > has option -> int = function None -> 0 (* ! not exhaustive *)

type _ door = Opened : [ `Unlocked ] door | Shut : [ `Locked of int ] door | Either : [> `Locked of 'a ] door
let tag_index : [ `Locked of bool ] door -> int = function Either -> 0
let tag_payload : [ `Locked of int ] door -> int = function Either -> 0 (* ! not exhaustive *)
let open_index : [ `Unlocked ] door -> int = function Opened -> 0
module Rows (X : sig type lower = private [> `Locked of int ] type upper = private [< `Unlocked | `Ajar ] end) = struct
  let lower : X.lower door option -> int = function None -> 0 (* ! not exhaustive *)
  let upper : (X.upper, [ `Locked ]) eq option -> int = function None -> 0
  let within : (X.upper, [ `Ajar ]) eq option -> int = function None -> 0 (* ! not exhaustive *)
end
type wide = [ `A | `B | `C ]
let abbreviated : [ wide | `D ] -> int = function `A -> 0 | #wide -> 1 | `D -> 2
type tree = [ `Leaf | `Node of tree * tree ]
let recursive_tags : tree option -> int = function None -> 0 | Some _ -> 1
let tags : [ `A | `B of bool ] -> int = function `A -> 0 | `B true -> 1 (* ! not exhaustive *)

module Sealed : sig type 'a box = { inside : 'a } type t = Box of bool box end = struct
  type 'a box = { inside : 'a }
  type t = Box of bool box
  let _sealed = function Box { inside = true } -> 0 | Box { inside = false } -> 1
end

type ext = ..
type ext += Original | Other
type ext += Rebound = Original
let rebound = function Original -> 0 | Rebound -> 1 | Other -> 2 | _ -> 3

type 'a two = 'a * 'a
type 'a sixteen = 'a two two two two
type huge = bool sixteen sixteen sixteen sixteen sixteen sixteen sixteen sixteen sixteen sixteen
let huge : huge option -> int = function None -> 0 | Some _ -> 1

let cyclic : ('a list as 'a) -> int = function [] -> 0 | [] :: _ -> 1 | (_ :: _) :: _ -> 2
let cyclic_gap : ('a list as 'a) -> int = function [] -> 0 | [] :: _ -> 1 (* ! not exhaustive *)
