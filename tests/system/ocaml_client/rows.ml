(* Polymorphic variants and objects. *)
type void = |
type (_, _) eq = Refl : ('a, 'a) eq

let left_open = function `A -> 0 | _ -> 1
let open_twice = function `A -> 0 | `A -> 1 | _ -> 2 (* ! redundant *)
let closed_by_its_gap = function `A, _ -> 0 | _, true -> 1 (* ! redundant *)
let open_gap : 'a. ([> `A ] as 'a) * bool -> int = function `A, _ -> 0 | _, true -> 1 (* ! not exhaustive *)
let bounded = function `A -> 0 | `B true -> 1 | `B false -> 2
let bounded_gap = function `A, true -> 0 | `B, false -> 1 (* ! not exhaustive *)
let narrowed (x : [< `A | `B ]) = match x with `A -> 0
let certain (x : [> `A | `B ]) = match x with `A -> 0 (* ! not exhaustive *)
let whole_bound (x : [< `A | `B ]) = match x with `A -> 0 | `B -> 1 | _ -> 2 (* ! redundant *)
let generalized = match `A with `A -> 0 | `B -> 1
let binding x = let (`A y | `B y) = x in y
let quantified : 'a. ([< `A | `B ] as 'a) -> int = function `A -> 0 (* ! not exhaustive *)
let narrowed_later x = (match x with `A -> 0 | `B -> 1) + (match x with `A -> 2) (* ! case is *)
let two_types x = (match x with `A true | `A false | `B -> 0) + (match x with `A 0 | `A _ | `B -> 1)

type field = { any : 'a. ([> `A ] as 'a) }
let polymorphic_field = function { any = `B } -> 0 | _ -> 1

module Private (X : sig
  type few = private [< `On of bool | `Off ]
  type many = private [> `R ]
  type 'a some = private [< `Some of 'a | `None ]
  type thing = private < m : int; .. >
end) =
struct
  let few (x : X.few) = match x with `On true | `On false | `Off -> 0
  let few_gap (x : X.few) = match x with `Off -> 0 (* ! not exhaustive *)
  let many (x : X.many) = match x with `R -> 0 (* ! not exhaustive *)
  let some (x : void X.some) = match x with `None -> 0
  let differs : (X.few, [ `Off | `A ]) eq option -> int = function None -> 0
  let may_be : (X.few, [ `Off ]) eq option -> int = function None -> 0 (* ! not exhaustive *)
  let one_type : ((X.few, [ `Off ]) eq * (X.few, [ `On of bool ]) eq) option -> int = function None -> 0
  let lacks_method : (X.thing, < n : int >) eq option -> int = function None -> 0
  let has_more : (X.thing, < n : int; m : int >) eq option -> int = function None -> 0 (* ! not exhaustive *)
end

type _ right = Read : [> `R ] right | Write : [> `W ] right | Inspect : [< `R | `X ] right
type _ int_p = Int : [< `P of int | `Q ] int_p
type _ bool_p = Bool : [< `P of bool | `Q ] bool_p
let lacks_a_tag : [ `R ] right -> int = function Read | Inspect -> 0
let one_row : type r. r right * r right -> int = function Read, _ | _, Read | Write, Write | Inspect, Inspect -> 0
let both_lack_it : type r. (r int_p * r bool_p) option -> int = function None -> 0 (* ! not exhaustive *)
type _ other_tags = Other : [< `Y | `Z ] other_tags
let never_empty : type r. (r int_p * r other_tags) option -> int = function None -> 0
let by_equation : type r. r right * r -> int = function Inspect, (`R | `X) -> 0 | (Read | Write), _ -> 1
let enclosed (type r) (k : r right) (v : r) = match k with Inspect -> (match v with `R -> 0) | _ -> 1 (* ! not exhaustive *)

type _ has = M : < m : int; .. > has | N : < n : int; .. > has
let closed_object : < m : int > has -> int = function M -> 0
let no_object : int has option -> int = function None -> 0
class point = object method m = 0 method n = 0 end
let a_class : point has -> int = function M -> 0 (* ! not exhaustive *)

type tree = [ `Leaf | `Node of tree * tree ]
type forest = { first : tree }
let corners = function
  | { first = `Leaf | `Node (`Leaf, `Leaf) | `Node (`Leaf, `Node _) | `Node (`Node _, `Leaf) | `Node (`Node _, `Node _) } -> 0
let rec inferred = function `Stop -> 0 | `Go (`Stop, true) | `Go (`Go _, true) -> 1 | `Go (next, false) -> inferred next
type 'a even = [ `Nil | `Even of 'a * 'a odd ] and 'a odd = [ `Odd of 'a * 'a even ]
let mutual : void even -> int = function `Nil -> 0
let mutual_gap : bool even -> int = function `Nil | `Even (_, `Odd (_, `Nil)) -> 0 (* ! not exhaustive *)
type unrolled = [ `Leaf | `Node of [ `Leaf | `Node of unrolled * tree ] * unrolled ]
let same_tree : (tree, unrolled) eq option -> int = function None -> 0 (* ! not exhaustive *)
type other = [ `Leaf | `Node of other * [ `Leaf ] ]
let other_tree : (tree, other) eq option -> int = function None -> 0
type stream = < next : stream; wrap : stream -> stream >
let recursive_object : stream option -> int = function None -> 0 | Some _ -> 1
