(* The examples of Garrigue and Le Normand, "GADTs and Exhaustiveness: Looking for the Impossible",
   under the names that the paper gives them. *)
type absurd = { anything : 'a. 'a }
type _ kind = Whole : int kind | Truth : bool kind
type _ only_whole = Only : int only_whole
type (_, _) compared = Equal : ('a, 'a) compared | Unrelated : ('a, 'b) compared
module Hidden : sig type one type two val same : (one, two) compared end = struct type one type two = one let same = Equal end
type nought = Nought
type _ next = Next
type (_, _, _) sum =
  | From_nought : (nought, 'n, 'n) sum
  | From_next : ('m, 'n, 'k) sum -> ('m next, 'n, 'k next) sum
type ('l, 'r) choice = First of 'l | Second of 'r
type _ code = Number : int -> int code | Adder : (int -> int -> int) code | Apply : ('a -> 'b) code * 'a code -> 'b code
type _ four = I : int four | J : bool four | K : char four | L : float four
type (_, _, _, _) pinned = Pinned : (int, int, int, int) pinned
type _ below = Least : 'n next below | Above : 'n below -> 'n next below

(* The machine of Figure 2, which halts after three moves, and one that never does. *)
type start and other and halt and mark and blank and west and east and edge
type (_, _, _, _, _) rule =
  | Rule1 : (start, blank, other, mark, west) rule
  | Rule2 : (other, blank, start, mark, east) rule
  | Rule3 : ('state, mark, halt, mark, west) rule
type (_, _, _, _) run =
  | Halted : (halt, _, _, _) run
  | Go_west : ('s, 'h, 't, 'w, west) rule * ('t, 'l, 'left, 'w * 'right) run -> ('s, 'h, 'l * 'left, 'right) run
  | Go_east : ('s, 'h, 't, 'w, east) rule * ('t, 'r, 'w * 'left, 'right) run -> ('s, 'h, 'left, 'r * 'right) run
  | Grow_west : ('s, 'h, blank * edge, 'right) run -> ('s, 'h, edge, 'right) run
  | Grow_east : ('s, 'h, 'left, blank * edge) run -> ('s, 'h, 'left, edge) run
type (_, _) drift = Stopped : (halt, _) drift | Drift : (start, blank * 'tape) drift -> (start, 'tape) drift

(* expect: exhaustive *)
let empty : absurd option -> unit = function None -> ()
(* expect: exhaustive | arms: useful useful *)
let f : type a. a kind -> a = function Whole -> 1 | Truth -> true
(* expect: non_exhaustive | missing: Truth *)
let g1 : type a. a kind -> a = function Whole -> 1
(* expect: exhaustive *)
let g2 : int kind -> int = function Whole -> 1
(* expect: exhaustive *)
let h : type a. a kind -> a kind -> bool = fun x y -> match x, y with Whole, Whole -> true | Truth, Truth -> true
(* expect: exhaustive *)
let h2 : type a. a kind * a only_whole -> bool = function Whole, Only -> true
(* expect: exhaustive *)
let h2_reversed : type a. a only_whole * a kind -> bool = function Only, Whole -> true
(* expect: non_exhaustive | missing: Equal | assumes: Hidden.one = Hidden.two *)
let compatible : (Hidden.one, Hidden.two) compared -> unit = function Unrelated -> ()
(* expect: exhaustive | prolog: asked *)
let deep : char kind option -> char = function None -> 'c'
(* expect: exhaustive *)
let trivial : (nought next, nought, nought) sum option -> bool = function None -> false
(* expect: exhaustive *)
let easy : (nought, nought next, nought) sum option -> bool = function None -> false
(* expect: exhaustive | prolog: asked *)
let harder : (nought next, nought next, nought next) sum option -> bool = function None -> false
(* expect: unknown | limit: depth | options: depth=1 *)
let harder_needs_two_splits : (nought next, nought next, nought next) sum option -> bool = function None -> false
(* expect: exhaustive *)
let inv_zero : type a b c d. (a, b, c) sum -> (c, d, nought) sum -> bool = fun p q -> match p, q with From_nought, From_nought -> true
(* expect: non_exhaustive | witness: Some (Apply (Adder, Number 0)) *)
let clauses_of_expr : (int -> int) code option -> unit = function None -> ()
(* expect: non_exhaustive | witness: Some (Grow_west (Grow_east (Go_west (Rule1, Go_east (Rule2, Go_west (Rule3, Halted)))))) | options: semantics=finite *)
let turing_machine : (start, blank, edge, edge) run option -> unit = function None -> ()
(* expect: exhaustive | options: semantics=finite *)
let machine_that_drifts_for_ever : (start, edge) drift option -> unit = function None -> ()
(* expect: exhaustive | prolog: asked *)
let deeper : (char kind, char kind) choice option -> char = function None -> 'c'
(* expect: exhaustive *)
let exponential : type a b c d e f g h. a four * b four * c four * d four * e four * f four * g four * h four * (a, b, c, d) pinned * (e, f, g, h) pinned -> unit = function I, I, I, I, I, I, I, I, Pinned, Pinned -> ()
(* expect: exhaustive | arms: refuted *)
let absurd_pattern : nought below -> 'a = function _ -> .
(* expect: exhaustive | arms: useful refuted refuted *)
let deeper' : (char kind, char kind) choice option -> char = function None -> 'c' | Some First _ -> . | Some Second _ -> .
(* expect: exhaustive | arms: refuted *)
let magic : char kind -> 'a = function _ -> .
(* expect: exhaustive | arms: refuted *)
let harder' : (nought next, nought next, nought next) sum -> 'a = function From_next _ -> .
(* expect: exhaustive | arms: useful unreachable *)
let deep' : char kind option -> char = function None -> 'c' | Some _ -> 'd'
