(* Polymorphic variants and objects, whose types are rows. A `?` after a verdict marks an assumption. *)
type void = |
type (_, _) eq = Refl : ('a, 'a) eq
type ab = [ `A | `B ]
type _ upper = Upper : [< `P of int | `Q of char ] upper
type _ lower = HasP : [> `P of int ] lower | Free : _ lower
type _ right = Read : [> `R ] right | Write : [> `W ] right | Inspect : [< `R | `X ] right
type _ has = M : < m : int; .. > has | N : < n : int; .. > has | Both : < n : int; m : int > has
module X : sig
  type few = private [< `On of bool | `Off ]
  type many = private [> `R ]
  type 'a some = private [< `Some of 'a | `None > `None ]
  type thing = private < m : int; .. >
end = struct
  type few = [ `Off ]
  type many = [ `R | `W ]
  type 'a some = [ `Some of 'a | `None ]
  type thing = < m : int; n : int >
end

(* OCaml narrows a row that is not fixed to the tags of its patterns. *)
(* expect: exhaustive | arms: useful useful redundant *)
let whole_bound (x : [< `A | `B ]) = match x with `A -> () | `B -> () | _ -> ()
(* expect: exhaustive? | assumed: has the tags `A and no more *)
let narrowed (x : [< `A | `B ]) = match x with `A -> ()
(* expect: non_exhaustive | missing: `B *)
let certain_tag (x : [< ab > `B ]) = match x with `A -> ()
(* expect: non_exhaustive | missing: `A false *)
let argument (x : [< `A of bool | `B ]) = match x with `A true -> () | `B -> ()
(* expect: exhaustive? | assumed: has the tags `A | `B and no more *)
let closed_by_patterns (x : [> `A ]) = match x with `A -> () | `B -> ()
(* expect: exhaustive | arms: useful useful redundant useful *)
let left_open (x : [> `A ]) = match x with `A -> () | `B -> () | `A -> () | _ -> ()
(* expect: skipped *)
let partly_open (x : [> `A ]) y = match x, y with `A, _ -> () | _, true -> ()
(* expect: exhaustive *)
let stated_argument (x : [> `A of void option | `B ]) = match x with `A None -> () | `B -> () | _ -> ()
(* expect: exhaustive *)
type 'a bounded = [< `A | `B ] as 'a let by_constraint (x : 'a bounded) = match x with `A -> () | `B -> ()
(* expect: skipped *)
type 'a bounded = [< `A | `B ] as 'a let within_constraint (x : [ `A ] bounded) = match x with `A -> ()

(* A quantified, existential or private row is fixed. *)
(* expect: non_exhaustive | missing: `B *)
let quantified : 'a. ([< `A | `B ] as 'a) -> unit = function `A -> ()
(* expect: non_exhaustive | missing: _ *)
let quantified_open : 'a. ([> `A ] as 'a) -> unit = function `A -> ()
(* expect: exhaustive? *)
let any : 'a. ([< `A | `B ] as 'a) option = None let an_instance = match any with None | Some `A -> ()
(* expect: non_exhaustive | missing: Some_row `B *)
type t = Some_row : [< `A | `B ] -> t let existential = function Some_row `A -> ()
(* expect: exhaustive | arms: useful useful redundant *)
let private_bound (x : X.few) = match x with `On _ -> () | `Off -> () | _ -> ()
(* expect: non_exhaustive | missing: `On false *)
let private_gap (x : X.few) = match x with `On true -> () | `Off -> ()
(* expect: non_exhaustive | missing: _ *)
let private_open (x : X.many) = match x with `R -> ()
(* expect: exhaustive *)
let private_argument (x : void X.some) = match x with `None -> ()
(* expect: exhaustive *)
module F (Y : sig type t = private [< ab ] end with type t = [ `A ]) = struct let revealed (x : Y.t) = match x with `A -> () end
(* expect: non_exhaustive | missing: `B *)
module F (Y : sig type t end with type t = private [< ab ]) = struct let bounded_later (x : Y.t) = match x with `A -> () end

(* Rows as indices. *)
(* expect: exhaustive *)
let lacks_a_tag : [ `R ] right -> unit = function Read -> () | Inspect -> ()
(* expect: non_exhaustive | missing: Write *)
let has_both : [ `W | `R ] right -> unit = function Read -> ()
(* expect: exhaustive *)
let one_row : type r. r right * r right -> unit = function Read, _ | _, Read | Write, Write | Inspect, Inspect -> ()
(* expect: exhaustive *)
let other_argument : [ `P of bool ] lower -> unit = function Free -> ()
(* expect: exhaustive *)
let no_argument : [ `P ] lower -> unit = function Free -> ()
(* expect: exhaustive *)
let other_possible_argument : [ `P of bool ] upper option -> unit = function None -> ()
(* expect: non_exhaustive *)
type _ t = T : [< `P of bool | `Q of char ] t let both_lack_it : type r. (r t * r upper) option -> unit = function None -> ()
(* expect: exhaustive *)
type _ t = T : [< `Y | `Z ] t let never_empty : type r. (r t * r upper) option -> unit = function None -> ()
(* expect: non_exhaustive | missing: (HasP, Upper, `Q _) *)
let by_equation (type r) (l : r lower) (u : r upper) (v : r) = match l, u, v with Free, Upper, `Q _ -> () | _, Upper, `P _ -> ()
(* expect: exhaustive, non_exhaustive *)
let by_enclosing_equation (type r) (u : r upper) (v : r) = match u with Upper -> (match v with `P _ -> ())
(* expect: exhaustive *)
type _ t = T : ([> `A ] as 'r) -> 'r t let row_in_a_field : ab t -> unit = function T `A -> () | T `B -> ()
(* expect: skipped *)
let index_is_narrowed (x : [> `R ] right) = match x with Read -> ()
(* expect: non_exhaustive | missing: Write | assumes: [< `R | `X] in X.many#row = absent; `W in X.many#row = present *)
let private_index : X.many right -> unit = function Read -> () | Inspect -> ()
(* expect: exhaustive *)
let private_differs : (X.few, [ `Off | `A ]) eq option -> unit = function None -> ()
(* expect: non_exhaustive *)
let private_may_be_equal : (X.few, [ `Off ]) eq option -> unit = function None -> ()
(* expect: exhaustive *)
let private_is_one_type : ((X.few, [ `Off ]) eq * (X.few, [ `On of bool ]) eq) option -> unit = function None -> ()
(* expect: non_exhaustive | missing: (_, (`P)) *)
type _ t = T : [> `P ] t let with_and_without : [ `P | `Z ] lower * [ `P | `Z ] -> unit = function _, `Z -> ()
(* expect: exhaustive | arms: useful useful redundant *)
type t = [ `R | `W ] right let without_a_gadt : [ `R | `W ] -> unit = function `R -> () | `W -> () | _ -> ()

(* Objects. *)
(* expect: non_exhaustive *)
let any_order : (< m : int; n : bool >, < n : bool; m : int >) eq option -> unit = function None -> ()
(* expect: exhaustive *)
let other_method_type : (< m : int >, < m : bool >) eq option -> unit = function None -> ()
(* expect: exhaustive *)
let closed_object : < m : int > has -> unit = function M -> ()
(* expect: non_exhaustive | missing: Both *)
type m = < m : int > let inherited_method : < m; n : int > has -> unit = function M -> () | N -> ()
(* expect: non_exhaustive | missing: Both *)
let private_object : X.thing has -> unit = function M -> () | N -> ()
(* expect: exhaustive *)
let no_variant : [ `M ] has option -> unit = function None -> ()
(* expect: skipped *)
let polymorphic_method : (< m : 'a. 'a -> 'a >, < m : 'b. 'b -> 'b >) eq option -> unit = function None -> ()
