(* What each part of the solver is needed for. *)
type z = Z
type _ s = S
type void = |
type _ tag = Num : int tag | Flag : bool tag
type (_, _) equal = Refl : ('a, 'a) equal
type a = A and b = B and c = C and d = D
type (_, _) reach = Ab : (a, b) reach | Bc : (b, c) reach | Ca : (c, a) reach | Join : ('x, 'y) reach * ('y, 'z) reach -> ('x, 'z) reach
type (_, _) same = Id : ('x, 'x) same | Flip : ('x, 'y) same -> ('y, 'x) same | Chain : ('x, 'y) same * ('y, 'z) same -> ('x, 'z) same
type (_, _) less = Next : ('n, 'n s) less | Later : ('m, 'n) less -> ('m, 'n s) less
type 'a nest = Nest of ('a * 'a) nest
type 'a wrapped = Wrapped of ('a, 'a list) equal
type _ level = Ground : void -> z level | Near : 'n level -> 'n s level | Far : 'n level * int tag -> 'n s level
type 'n s5 = 'n s s s s s
type tall = z s5 s5 s5 s5 s5 s5 s5 s5
type escaping = { leak : 'a. 'a tag }
type 'b captured = { capture : 'a. ('a, 'b) equal }
type polymorphic = { none : 'a. 'a option }
module M : sig type t type 'a f type !'a g end = struct type t = void type 'a f = int type 'a g = 'a list end
type holder = Holder of M.t
type tagged = Tagged of M.t tag
type must_be_int = Must of (M.t, int) equal
type must_be_bool = Also of (M.t, bool) equal

(* Tabling: the goals grow and never repeat. *)
(* expect: exhaustive | options: semantics=finite *)
let no_way_to_d : (a, d) reach option -> unit = function None -> ()
(* expect: non_exhaustive | witness: Some (Join (Bc, Ca)) | options: semantics=finite *)
let a_way_back : (b, a) reach option -> unit = function None -> ()
(* expect: exhaustive | options: semantics=finite *)
let equivalence_closure : (int, bool) same option -> unit = function None -> ()
(* expect: exhaustive *)
let many_ways_down : tall level option -> unit = function None -> ()

(* Induction. *)
(* expect: exhaustive | options: semantics=finite *)
let less_is_irreflexive : type n. (n s, n) less option -> unit = function None -> () | Some (Later _) when false -> () | Some (Later _) -> ()
(* expect: exhaustive | options: semantics=finite *)
let nest_has_no_base : int nest option -> unit = function None -> ()
(* expect: non_exhaustive *)
let polymorphic_cycle : int nest option -> unit = function None -> ()

(* The occurs check, in the solver and not only in the matrix. *)
(* expect: exhaustive | prolog: asked | options: semantics=finite *)
let occurs_below_a_wildcard : type a. a wrapped option -> unit = function None -> ()
(* expect: non_exhaustive | assumes: 'a = 'a list *)
let recursive_type_is_assumed : type a. a wrapped option -> unit = function None -> ()

(* Hidden types. *)
(* expect: non_exhaustive | witness: Some (Tagged Num) | assumes: M.t = int *)
let abstract_index_in_a_clause : tagged option -> unit = function None -> ()
(* expect: exhaustive *)
let one_type_across_clauses : (must_be_int * must_be_bool) option -> unit = function None -> ()
(* expect: exhaustive *)
let equation_empties_a_field : ((M.t, void) equal * holder) option -> unit = function None -> ()
(* expect: exhaustive *)
let equal_arguments_equal_results : type a. ((a M.f, int) equal * (a, char) equal * (char M.f, bool) equal) option -> unit = function None -> ()
(* expect: non_exhaustive | assumes: int M.f = int; char M.f = bool *)
let other_arguments_other_results : ((int M.f, int) equal * (char M.f, bool) equal) option -> unit = function None -> ()
(* expect: exhaustive *)
let injective_below_a_wildcard : (int M.g, bool M.g) equal option -> unit = function None -> ()

(* Polymorphic fields. *)
(* expect: exhaustive *)
let no_tag_for_every_type : escaping option -> unit = function None -> ()
(* expect: exhaustive *)
let only_none_for_every_type = function { none = None } -> ()
(* expect: unknown | limit: forall *)
let a_variable_cannot_escape : type b. b captured option -> unit = function None -> ()

(* Limits. *)
(* expect: unknown | limit: steps | options: steps=60 *)
let out_of_steps : tall level option -> unit = function None -> ()
(* expect: unknown | limit: depth | options: depth=5 *)
let out_of_depth : tall level option -> unit = function None -> ()
(* expect: non_exhaustive | cases: Flag | options: missing=0 *)
let a_witness_is_always_listed : type a. a tag -> unit = function Num -> ()
