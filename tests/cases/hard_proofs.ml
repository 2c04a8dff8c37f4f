(* Goals about orders, lengths, typed terms and protocols, which need a native run or an invariant. *)
type z = Z
type _ s = S
type 'n plus10 = 'n s s s s s s s s s s
type 'n plus50 = 'n plus10 plus10 plus10 plus10 plus10
type nil = Nil
type (_, _) cons = Cons
type la = La
type leaf = Leaf
type (_, _) fork = Fork
type (_, _) arr = Arr
type tint = Tint
type tbool = Tbool
type (_, _) prod = Prod
type top = Top
type stop = Stop
type (_, _) send = Send
type (_, _) recv = Recv
type (_, _) pick = Pick
type (_, _) offer = Offer
type (_, _) both = Both
type lb = Lb
type li = Li
type lu = Lu
type (_, _, _, _, _) house = House
type norway = Norway
type milk = Milk
type red = Red
type england = England
type spain = Spain
type dog = Dog
type green = Green
type coffee = Coffee
type ukraine = Ukraine
type tea = Tea
type ivory = Ivory
type snails = Snails
type oldgold = Oldgold
type yellow = Yellow
type kools = Kools
type chester = Chester
type fox = Fox
type horse = Horse
type juice = Juice
type lucky = Lucky
type japan = Japan
type parliament = Parliament
type blue = Blue
type pa = Pa
type pb = Pb
type pc = Pc
type stripes = Stripes
type (_, _, _) add =
  | Add_0 : (z, 'n, 'n) add
  | Add_1 : ('m, 'n, 'k) add -> ('m s, 'n, 'k s) add
and (_, _, _) mul =
  | Mul_0 : (z, 'n, z) mul
  | Mul_1 : ('m, 'n, 'k) mul * ('n, 'k, 'p) add -> ('m s, 'n, 'p) mul
and (_, _) lt =
  | Lt_0 : (z, 'n s) lt
  | Lt_1 : ('m, 'n) lt -> ('m s, 'n s) lt
and (_, _) upto =
  | Upto_0 : ('n, 'n) upto
  | Upto_1 : ('m, 'n) upto -> ('m, 'n s) upto
and (_, _) below =
  | Below_0 : ('n, 'n s) below
  | Below_1 : ('a, 'b) below * ('b, 'c) below -> ('a, 'c) below
and (_, _) neq =
  | Neq_0 : (z, 'n s) neq
  | Neq_1 : ('n s, z) neq
  | Neq_2 : ('m, 'n) neq -> ('m s, 'n s) neq
and _ even =
  | Even_0 : z even
  | Even_1 : 'n even -> 'n s s even
and _ odd =
  | Odd_0 : z s odd
  | Odd_1 : 'n odd -> 'n s s odd
and (_, _) len =
  | Len_0 : (nil, z) len
  | Len_1 : ('l, 'n) len -> (('x, 'l) cons, 'n s) len
and (_, _, _) app =
  | App_0 : (nil, 'l, 'l) app
  | App_1 : ('l, 'm, 'n) app -> (('x, 'l) cons, 'm, ('x, 'n) cons) app
and (_, _, _) revapp =
  | Revapp_0 : (nil, 'l, 'l) revapp
  | Revapp_1 : ('l, ('x, 'm) cons, 'n) revapp -> (('x, 'l) cons, 'm, 'n) revapp
and (_, _) mem =
  | Mem_0 : ('x, ('x, 'l) cons) mem
  | Mem_1 : ('x, 'l) mem -> ('x, ('y, 'l) cons) mem
and (_, _) thin =
  | Thin_0 : (nil, nil) thin
  | Thin_1 : ('l, 'm) thin -> (('x, 'l) cons, ('x, 'm) cons) thin
  | Thin_2 : ('l, 'm) thin -> ('l, ('x, 'm) cons) thin
and (_, _, _) sel =
  | Sel_0 : ('x, ('x, 'l) cons, 'l) sel
  | Sel_1 : ('x, 'l, 'm) sel -> ('x, ('y, 'l) cons, ('y, 'm) cons) sel
and (_, _) perm =
  | Perm_0 : (nil, nil) perm
  | Perm_1 : ('x, 'l, 'r) sel * ('r, 'm) perm -> ('l, ('x, 'm) cons) perm
and _ all_a =
  | All_a_0 : nil all_a
  | All_a_1 : 'l all_a -> (la, 'l) cons all_a
and (_, _) avl =
  | Avl_0 : (leaf, z) avl
  | Avl_1 : ('l, 'n) avl * ('r, 'n) avl -> (('l, 'r) fork, 'n s) avl
  | Avl_2 : ('l, 'n s) avl * ('r, 'n) avl -> (('l, 'r) fork, 'n s s) avl
  | Avl_3 : ('l, 'n) avl * ('r, 'n s) avl -> (('l, 'r) fork, 'n s s) avl
and (_, _) size =
  | Size_0 : (leaf, z s) size
  | Size_1 : ('l, 'm) size * ('r, 'n) size * ('m, 'n, 'k) add -> (('l, 'r) fork, 'k s) size
and (_, _) term =
  | Term_0 : ('a, 'g) mem -> ('g, 'a) term
  | Term_1 : (('a, 'g) cons, 'b) term -> ('g, ('a, 'b) arr) term
  | Term_2 : ('g, ('a, 'b) arr) term * ('g, 'a) term -> ('g, 'b) term
and _ sk =
  | Sk_0 : ('a, ('b, 'a) arr) arr sk
  | Sk_1 : (('a, ('b, 'c) arr) arr, (('a, 'b) arr, ('a, 'c) arr) arr) arr sk
  | Sk_2 : ('a, 'b) arr sk * 'a sk -> 'b sk
and _ expr =
  | Expr_0 : tint expr
  | Expr_1 : tint expr * tint expr -> tbool expr
  | Expr_2 : tbool expr * 'a expr * 'a expr -> 'a expr
  | Expr_3 : 'a expr * 'b expr -> ('a, 'b) prod expr
  | Expr_4 : ('a, 'b) prod expr -> 'a expr
  | Expr_5 : ('a, 'b) prod expr -> 'b expr
and (_, _) cast =
  | Cast_0 : ('a, 'a) cast
  | Cast_1 : ('b, 'a) cast -> ('a, 'b) cast
  | Cast_2 : ('a, 'b) cast * ('b, 'c) cast -> ('a, 'c) cast
  | Cast_3 : (('a, 'b) prod, ('b, 'a) prod) cast
  | Cast_4 : ('a, 'c) cast * ('b, 'd) cast -> (('a, 'b) prod, ('c, 'd) prod) cast
and (_, _) subty =
  | Subty_0 : ('a, 'a) subty
  | Subty_1 : ('a, top) subty
  | Subty_2 : ('a, 'b) subty * ('b, 'c) subty -> ('a, 'c) subty
  | Subty_3 : ('c, 'a) subty * ('b, 'd) subty -> (('a, 'b) arr, ('c, 'd) arr) subty
and (_, _) dual =
  | Dual_0 : (stop, stop) dual
  | Dual_1 : ('s, 't) dual -> (('a, 's) send, ('a, 't) recv) dual
  | Dual_2 : ('s, 't) dual -> (('a, 's) recv, ('a, 't) send) dual
  | Dual_3 : ('a, 'c) dual * ('b, 'd) dual -> (('a, 'b) pick, ('c, 'd) offer) dual
  | Dual_4 : ('a, 'c) dual * ('b, 'd) dual -> (('a, 'b) offer, ('c, 'd) pick) dual
and (_, _) comm =
  | Comm_0 : ((('a, 's) send, ('a, 't) recv) both, ('s, 't) both) comm
  | Comm_1 : ((('a, 's) recv, ('a, 't) send) both, ('s, 't) both) comm
and (_, _) comms =
  | Comms_0 : ('p, 'p) comms
  | Comms_1 : ('p, 'q) comms * ('q, 'r) comm -> ('p, 'r) comms
and (_, _) anbn =
  | Anbn_0 : ('w, 'w) anbn
  | Anbn_1 : ('u, (lb, 'w) cons) anbn -> ((la, 'u) cons, 'w) anbn
and (_, _) dyck =
  | Dyck_0 : ('w, 'w) dyck
  | Dyck_1 : ('u, (lb, 'v) cons) dyck * ('v, 'w) dyck -> ((la, 'u) cons, 'w) dyck
and (_, _) fmt =
  | Fmt_0 : ('r, 'r) fmt
  | Fmt_1 : ('a, 'r) fmt -> ((tint, 'a) arr, 'r) fmt
  | Fmt_2 : ('a, 'r) fmt -> ((tbool, 'a) arr, 'r) fmt
  | Fmt_3 : ('a, 'r) fmt -> ('a, 'r) fmt
and (_, _) cat =
  | Cat_0 : ('r, 'r) cat
  | Cat_1 : ((tint, 'r) arr, 'r) cat
  | Cat_2 : ((tbool, 'r) arr, 'r) cat
  | Cat_3 : ('a, 'b) cat * ('b, 'c) cat -> ('a, 'c) cat
and _ safe =
  | Safe_0 : nil safe
  | Safe_1 : ('q, z s, 'l) calm * 'l safe -> ('q, 'l) cons safe
and (_, _, _) calm =
  | Calm_0 : ('q, 'd, nil) calm
  | Calm_1 : ('d, 'q, 'a) add * ('a, 'r) neq * ('d, 'r, 'b) add * ('b, 'q) neq * ('q, 'd s, 'l) calm -> ('q, 'd, ('r, 'l) cons) calm
and (_, _) fresh =
  | Fresh_0 : ('x, nil) fresh
  | Fresh_1 : ('x, 'y) neq * ('x, 'l) fresh -> ('x, ('y, 'l) cons) fresh
and (_, _) holes =
  | Holes_0 : ('n, nil) holes
  | Holes_1 : ('x, 'n) lt * ('x, 'l) fresh * ('n, 'l) holes -> ('n, ('x, 'l) cons) holes
and _ miu =
  | Miu_0 : (li, nil) cons miu
  | Miu_1 : 'w miu * ('u, (li, nil) cons, 'w) app * ('w, (lu, nil) cons, 'v) app -> 'v miu
  | Miu_2 : 'w miu * ('w, 'w, 'v) app -> 'v miu
  | Miu_3 : 'w miu * ('a, (li, (li, (li, 'b) cons) cons) cons, 'w) app * ('a, (lu, 'b) cons, 'v) app -> 'v miu
  | Miu_4 : 'w miu * ('a, (lu, (lu, 'b) cons) cons, 'w) app * ('a, 'b, 'v) app -> 'v miu
and (_, _, _) nextto =
  | Nextto_0 : ('a, 'b, 'l) leftof -> ('a, 'b, 'l) nextto
  | Nextto_1 : ('b, 'a, 'l) leftof -> ('a, 'b, 'l) nextto
and (_, _, _) leftof =
  | Leftof_0 : ('a, 'b, ('a, ('b, 'l) cons) cons) leftof
  | Leftof_1 : ('a, 'b, 'l) leftof -> ('a, 'b, ('c, 'l) cons) leftof
and _ zebra =
  | Zebra_0 : ('h, (('a1, norway, 'a2, 'a3, 'a4) house, ('h2, (('b1, 'b2, 'b3, milk, 'b4) house, ('h4, ('h5, nil) cons) cons) cons) cons) cons) same * ((red, england, 'c1, 'c2, 'c3) house, 'h) mem * (('d1, spain, dog, 'd2, 'd3) house, 'h) mem * ((green, 'e1, 'e2, coffee, 'e3) house, 'h) mem * (('f1, ukraine, 'f2, tea, 'f3) house, 'h) mem * ((ivory, 'g1, 'g2, 'g3, 'g4) house, (green, 'g5, 'g6, 'g7, 'g8) house, 'h) leftof * (('i1, 'i2, snails, 'i3, oldgold) house, 'h) mem * ((yellow, 'j1, 'j2, 'j3, kools) house, 'h) mem * (('k1, 'k2, 'k3, 'k4, chester) house, ('k5, 'k6, fox, 'k7, 'k8) house, 'h) nextto * (('l1, 'l2, 'l3, 'l4, kools) house, ('l5, 'l6, horse, 'l7, 'l8) house, 'h) nextto * (('m1, 'm2, 'm3, juice, lucky) house, 'h) mem * (('n1, japan, 'n2, 'n3, parliament) house, 'h) mem * (('o1, norway, 'o2, 'o3, 'o4) house, (blue, 'o5, 'o6, 'o7, 'o8) house, 'h) nextto -> 'h zebra
and (_, _) same =
  | Same_0 : ('a, 'a) same
and (_, _) twin =
  | Twin_0 : (z, z) twin
  | Twin_1 : ('a, 'b) twin -> ('a s, 'b s s) twin
  | Twin_2 : ('a s, 'b s s) twin -> ('a, 'b) twin
and _ walk =
  | Walk_0 : z walk
  | Walk_1 : 'n walk -> 'n s s s s walk
  | Walk_2 : 'n s s walk -> 'n walk

(* ---- order ---- *)
(* upto is <=, and n + 1 <= n is false *)
(* expect: exhaustive | options: semantics=finite *)
let upto_succ_self : type n. (n s, n) upto option -> unit = function None -> ()
(* upto is <=, so a < b <= a *)
(* expect: exhaustive | options: semantics=finite *)
let upto_asym : type a b. ((a s, b) upto * (b, a) upto) option -> unit = function None -> ()
(* upto is <=, so a <= b < a *)
(* expect: exhaustive | options: semantics=finite *)
let two_orders_disagree : type a b. ((a, b) upto * (b, a) lt) option -> unit = function None -> ()
(* below is the transitive closure of successor, so the second index is larger *)
(* expect: exhaustive | options: semantics=finite *)
let below_irrefl : type n. (n, n) below option -> unit = function None -> ()

(* ---- sum ---- *)
(* a + 1 + b > b *)
(* expect: exhaustive | options: semantics=finite *)
let plus_succ_left : type a b. (a s, b, b) add option -> unit = function None -> ()
(* + commutes *)
(* expect: exhaustive | options: semantics=finite *)
let plus_commutes : type a b c d. ((a, b, c) add * (b, a, d) add * (c, d) neq) option -> unit = function None -> ()
(* a + b and b + a have the same parity *)
(* expect: exhaustive | options: semantics=finite *)
let plus_commutes_off_by_one : type a b c. ((a, b, c) add * (b, a, c s) add) option -> unit = function None -> ()
(* a + b >= b *)
(* expect: exhaustive | options: semantics=finite *)
let plus_monotone : type a b c. ((a, b, c) add * (c, b) lt) option -> unit = function None -> ()

(* ---- parity ---- *)
(* n + n is even *)
(* expect: exhaustive | options: semantics=finite *)
let double_is_odd : type n m. ((n, n, m) add * m odd) option -> unit = function None -> ()
(* 2a + 1 is not 2b *)
(* expect: exhaustive | options: semantics=finite *)
let two_doubles : type a c b. ((a, a, c) add * (b, b, c s) add) option -> unit = function None -> ()
(* n (n + 1) is even *)
(* expect: exhaustive | options: semantics=finite *)
let pronic_odd : type n m. ((n, n s, m) mul * m odd) option -> unit = function None -> ()

(* ---- vector ---- *)
(* prepending a non-empty list lengthens *)
(* expect: exhaustive | options: semantics=finite *)
let prepend_longer : type x l m. ((x, l) cons, m, m) app option -> unit = function None -> ()
(* reversal keeps the length *)
(* expect: exhaustive | options: semantics=finite *)
let reverse_length : type l r n. ((l, nil, r) revapp * (l, n) len * (r, n s) len) option -> unit = function None -> ()
(* reversal keeps the members *)
(* expect: exhaustive | options: semantics=finite *)
let reverse_member : type l r. (l all_a * (l, nil, r) revapp * (lb, r) mem) option -> unit = function None -> ()
(* a sublist is no longer than its list *)
(* expect: exhaustive | options: semantics=finite *)
let thinning_shrinks : type x g. ((x, g) cons, g) thin option -> unit = function None -> ()

(* ---- tree ---- *)
(* odd + odd + 1 is odd *)
(* expect: exhaustive | options: semantics=finite *)
let tree_of_even_size : type t n. ((t, n) size * n even) option -> unit = function None -> ()
(* the Fibonacci tree of height 4 has 7 forks and 8 leaves *)
(* expect: non_exhaustive | options: semantics=finite *)
let avl_of_size_15 : type t. ((t, z s s s s) avl * (t, z plus10 s s s s s) size) option -> unit = function None -> ()

(* ---- lambda ---- *)
(* closed terms have tautologies as types; take pa false *)
(* expect: exhaustive | options: semantics=finite *)
let closed_term_of_atom : (nil, pa) term option -> unit = function None -> ()
(* Peirces law fails in the three-element Heyting algebra *)
(* expect: exhaustive | options: semantics=finite *)
let peirce : (nil, (((pa, pb) arr, pa) arr, pa) arr) term option -> unit = function None -> ()
(* fun f g x -> f x (g x) *)
(* expect: non_exhaustive | options: semantics=finite *)
let s_combinator : (nil, ((pa, (pb, pc) arr) arr, ((pa, pb) arr, (pa, pc) arr) arr) arr) term option -> unit = function None -> ()
(* fun f g x -> f (g x) *)
(* expect: non_exhaustive | options: semantics=finite *)
let compose : (nil, ((pb, pc) arr, ((pa, pb) arr, (pa, pc) arr) arr) arr) term option -> unit = function None -> ()
(* S and K prove only tautologies *)
(* expect: exhaustive | options: semantics=finite *)
let sk_atom : pa sk option -> unit = function None -> ()

(* ---- typed_language ---- *)
(* every expression has a type built from tint, tbool and prod *)
(* expect: exhaustive | options: semantics=finite *)
let expr_of_foreign_type : pa expr option -> unit = function None -> ()
(* a cast keeps the set of leaves *)
(* expect: exhaustive | options: semantics=finite *)
let cast_pair : ((tint, tint) prod, (tint, tbool) prod) cast option -> unit = function None -> ()
(* by inversion it needs tint <: tbool *)
(* expect: exhaustive | options: semantics=finite *)
let subtype_result : ((tint, tint) arr, (tint, tbool) arr) subty option -> unit = function None -> ()

(* ---- protocol ---- *)
(* steps keep the two ends dual *)
(* expect: exhaustive or unknown | options: semantics=finite&steps=100000 *)
let deadlock : type s t a u b v. ((s, t) dual * ((s, t) both, ((a, u) recv, (b, v) recv) both) comms) option -> unit = function None -> ()
(* steps keep the two ends dual *)
(* expect: exhaustive | options: semantics=finite *)
let orphan_message : type s t a u. ((s, t) dual * ((s, t) both, ((a, u) send, stop) both) comms) option -> unit = function None -> ()

(* ---- language ---- *)
(* a^n b^n has even length *)
(* expect: exhaustive | options: semantics=finite *)
let anbn_odd : type w n. ((w, nil) anbn * (w, n) len * n odd) option -> unit = function None -> ()
(* a balanced word has even length *)
(* expect: exhaustive | options: semantics=finite *)
let dyck_odd : type w n. ((w, nil) dyck * (w, n) len * n odd) option -> unit = function None -> ()

(* ---- format ---- *)
(* the first index is never smaller than the second *)
(* expect: exhaustive | options: semantics=finite *)
let format_drops_argument : type a. (a, (tint, a) arr) fmt option -> unit = function None -> ()
(* the first index is never smaller than the second *)
(* expect: exhaustive | options: semantics=finite *)
let concat_drops_argument : type a. (a, (tint, a) arr) cat option -> unit = function None -> ()

(* ---- numeral ---- *)
(* 250 + 250 = 500 *)
(* expect: non_exhaustive | options: semantics=finite *)
let sum_to_500 : (z plus50 plus50 plus50 plus50 plus50, z plus50 plus50 plus50 plus50 plus50, z plus50 plus50 plus50 plus50 plus50 plus50 plus50 plus50 plus50 plus50) add option -> unit = function None -> ()
(* 12 * 12 = 144 *)
(* expect: non_exhaustive | options: semantics=finite *)
let root_of_144 : type n. (n, n, z plus50 plus50 plus10 plus10 plus10 plus10 s s s s) mul option -> unit = function None -> ()
(* 31 is prime *)
(* expect: exhaustive | options: semantics=finite *)
let prime_31 : type a b. (a s s, b s s, z plus10 plus10 plus10 s) mul option -> unit = function None -> ()

(* ---- puzzle ---- *)
(* 0 2 4 1 3 *)
(* expect: non_exhaustive | options: semantics=finite *)
let queens_5 : type q. (((z, (z s, (z s s, (z s s s, (z s s s s, nil) cons) cons) cons) cons) cons, q) perm * q safe) option -> unit = function None -> ()
(* six distinct numbers below five *)
(* expect: exhaustive | options: semantics=finite *)
let pigeons_6_in_5 : type l. ((z s s s s s, l) holes * (l, z s s s s s s) len) option -> unit = function None -> ()
(* the Japanese owns the zebra *)
(* expect: non_exhaustive | options: semantics=finite *)
let zebra_owner : type h a b c. (h zebra * ((a, japan, stripes, b, c) house, h) mem) option -> unit = function None -> ()
(* Hofstadters MU: the count of I is never a multiple of 3 *)
(* expect: exhaustive | options: semantics=finite *)
let mu : (lu, nil) cons miu option -> unit = function None -> ()

(* ---- counter ---- *)
(* the second counter moves by two *)
(* expect: exhaustive | options: semantics=finite *)
let twin_odd : type a b. ((a, b) twin * b odd) option -> unit = function None -> ()
(* the counter moves by even amounts *)
(* expect: exhaustive | options: semantics=finite *)
let walk_to_one : z s walk option -> unit = function None -> ()

(* ---- more of the same families ---- *)
type ('a, 'b) strictly = Strictly of 'a * 'b
type (_, _) double = Double_0 : (z, z) double | Double_1 : ('m, 'n) double -> ('m s, 'n s s) double
type (_, _, _) max = Max_0 : (z, 'n, 'n) max | Max_1 : ('n, z, 'n) max | Max_2 : ('a, 'b, 'c) max -> ('a s, 'b s, 'c s) max
type (_, _) count_a = Ca_0 : (nil, z) count_a | Ca_1 : ('l, 'n) count_a -> ((la, 'l) cons, 'n s) count_a | Ca_2 : ('l, 'n) count_a -> ((lb, 'l) cons, 'n) count_a
type (_, _) count_b = Cb_0 : (nil, z) count_b | Cb_1 : ('l, 'n) count_b -> ((lb, 'l) cons, 'n s) count_b | Cb_2 : ('l, 'n) count_b -> ((la, 'l) cons, 'n) count_b
type _ mod3 = M_0 : z mod3 | M_1 : 'n mod3 -> 'n s s s mod3
type _ mod5 = N_0 : z mod5 | N_1 : 'n mod5 -> 'n s s s s s mod5
type (_, _) leaves = Lv_0 : (leaf, z s) leaves | Lv_1 : ('l, 'a) leaves * ('r, 'b) leaves * ('a, 'b, 'c) add -> (('l, 'r) fork, 'c) leaves
type (_, _) forks = Fk_0 : (leaf, z) forks | Fk_1 : ('l, 'a) forks * ('r, 'b) forks * ('a, 'b, 'c) add -> (('l, 'r) fork, 'c s) forks
type (_, _) mirror = Mi_0 : (leaf, leaf) mirror | Mi_1 : ('a, 'b) mirror * ('c, 'd) mirror -> (('a, 'c) fork, ('d, 'b) fork) mirror
type (_, _) fact = Fa_0 : (z, z s) fact | Fa_1 : ('n, 'f) fact * ('n s, 'f, 'g) mul -> ('n s, 'g) fact
type (_, _) fib = Fi_0 : (z, z) fib | Fi_1 : (z s, z s) fib | Fi_2 : ('n, 'a) fib * ('n s, 'b) fib * ('a, 'b, 'c) add -> ('n s s, 'c) fib
type (_, _, _) ack = Ak_0 : (z, 'n, 'n s) ack | Ak_1 : ('m, z s, 'r) ack -> ('m s, z, 'r) ack | Ak_2 : ('m s, 'n, 'k) ack * ('m, 'k, 'r) ack -> ('m s, 'n s, 'r) ack
type _ pal = Pal_0 : nil pal | Pal_1 : ('x, nil) cons pal | Pal_2 : 'l pal * ('l, ('x, nil) cons, 'm) app -> ('x, 'm) cons pal
type _ sorted = So_0 : nil sorted | So_1 : ('x, nil) cons sorted | So_2 : ('x, 'y) upto * ('y, 'l) cons sorted -> ('x, ('y, 'l) cons) cons sorted
(* expect: exhaustive | options: semantics=finite *)
let lt_trans_cycle : type a b c. ((a, b) lt * (b, c) lt * (c, a) lt) option -> unit = function None -> ()
(* expect: exhaustive | options: semantics=finite *)
let below_asym : type a b. ((a, b) below * (b, a) upto) option -> unit = function None -> ()
(* expect: exhaustive | options: semantics=finite *)
let plus_assoc : type a b c ab bc x y. ((a, b, ab) add * (ab, c, x) add * (b, c, bc) add * (a, bc, y) add * (x, y) neq) option -> unit = function None -> ()
(* expect: exhaustive | options: semantics=finite *)
let plus_functional : type a b c d. ((a, b, c) add * (a, b, d) add * (c, d) lt) option -> unit = function None -> ()
(* expect: exhaustive | options: semantics=finite *)
let double_vs_add : type a b c. ((a, b) double * (a, a, c) add * (b, c) neq) option -> unit = function None -> ()
(* expect: exhaustive | options: semantics=finite *)
let double_shrinks : type a b. ((a, b) double * (b, a) lt) option -> unit = function None -> ()
(* expect: exhaustive | options: semantics=finite *)
let max_bound : type a b c. ((a, b, c) max * (c, a) lt) option -> unit = function None -> ()
(* expect: exhaustive | options: semantics=finite *)
let max_is_one : type a b c. ((a, b, c) max * (c, a) neq * (c, b) neq) option -> unit = function None -> ()
(* expect: exhaustive | options: semantics=finite *)
let max_commutes : type a b c d. ((a, b, c) max * (b, a, d) max * (c, d) lt) option -> unit = function None -> ()
(* expect: exhaustive | options: semantics=finite *)
let mul_monotone : type a b c. ((a s, b, c) mul * (c, b) lt) option -> unit = function None -> ()
(* expect: exhaustive | options: semantics=finite *)
let square_mod3 : type n m. ((n, n, m s s) mul * m mod3) option -> unit = function None -> ()
(* expect: exhaustive | options: semantics=finite *)
let mod5_off : type a b. (a mod5 * b mod5 * (a, z s s, b) add) option -> unit = function None -> ()
(* expect: exhaustive | options: semantics=finite *)
let odd_times_odd : type a b c. (a odd * b odd * (a, b, c) mul * c even) option -> unit = function None -> ()
(* expect: exhaustive | options: semantics=finite *)
let append_length : type a b c x y w v. ((a, b, c) app * (a, x) len * (b, y) len * (c, w) len * (x, y, v) add * (w, v) neq) option -> unit = function None -> ()
(* expect: exhaustive | options: semantics=finite *)
let reverse_shorter : type l r a b. ((l, nil, r) revapp * (l, a) len * (r, b) len * (a, b) lt) option -> unit = function None -> ()
(* expect: exhaustive | options: semantics=finite *)
let perm_length : type l r a b. ((l, r) perm * (l, a) len * (r, b) len * (a, b) neq) option -> unit = function None -> ()
(* expect: exhaustive | options: semantics=finite *)
let perm_member : type l r. (l all_a * (l, r) perm * (lb, r) mem) option -> unit = function None -> ()
(* expect: exhaustive | options: semantics=finite *)
let thin_length : type l r a b. ((l, r) thin * (l, a) len * (r, b) len * (b, a) lt) option -> unit = function None -> ()
(* expect: exhaustive | options: semantics=finite *)
let member_of_self : type l. ((l, l) mem) option -> unit = function None -> ()
(* expect: exhaustive | options: semantics=finite *)
let leaves_and_forks : type t a. ((t, a) leaves * (t, a) forks) option -> unit = function None -> ()
(* expect: exhaustive | options: semantics=finite *)
let mirror_size : type t u a b. ((t, u) mirror * (t, a) size * (u, b) size * (a, b) lt) option -> unit = function None -> ()
(* expect: exhaustive | options: semantics=finite *)
let avl_height_size : type t h n. ((t, h) avl * (t, n) size * (n, h) upto) option -> unit = function None -> ()
(* expect: exhaustive | options: semantics=finite *)
let avl_too_small : type t. ((t, z s s s s) avl * (t, z plus10 s s s) size) option -> unit = function None -> ()
(* expect: non_exhaustive | options: semantics=finite *)
let flip : ((nil, ((pa, (pb, pc) arr) arr, (pb, (pa, pc) arr) arr) arr) term) option -> unit = function None -> ()
(* expect: non_exhaustive | options: semantics=finite *)
let w_comb : ((nil, ((pa, (pa, pb) arr) arr, (pa, pb) arr) arr) term) option -> unit = function None -> ()
(* expect: non_exhaustive | options: semantics=finite *)
let cont_bind : ((nil, (((pa, pc) arr, pc) arr, ((pa, ((pb, pc) arr, pc) arr) arr, ((pb, pc) arr, pc) arr) arr) arr) term) option -> unit = function None -> ()
(* expect: non_exhaustive | options: semantics=finite *)
let triple_neg : ((nil, ((((pa, pb) arr, pb) arr, pb) arr, (pa, pb) arr) arr) term) option -> unit = function None -> ()
(* expect: exhaustive | options: semantics=finite *)
let converse : ((nil, ((pa, pb) arr, (pb, pa) arr) arr) term) option -> unit = function None -> ()
(* expect: exhaustive | options: semantics=finite *)
let double_neg : ((nil, (((pa, pb) arr, pb) arr, pa) arr) term) option -> unit = function None -> ()
(* expect: non_exhaustive | options: semantics=finite *)
let sk_identity : ((pa, pa) arr sk) option -> unit = function None -> ()
(* expect: non_exhaustive | options: semantics=finite *)
let sk_compose : (((pb, pc) arr, ((pa, pb) arr, (pa, pc) arr) arr) arr sk) option -> unit = function None -> ()
(* expect: exhaustive | options: semantics=finite *)
let sk_peirce : ((((pa, pb) arr, pa) arr, pa) arr sk) option -> unit = function None -> ()
(* expect: exhaustive | options: semantics=finite *)
let expr_pair_foreign : ((tint, pa) prod expr) option -> unit = function None -> ()
(* expect: exhaustive | options: semantics=finite *)
let cast_atoms : ((tint, tbool) cast) option -> unit = function None -> ()
(* expect: exhaustive | options: semantics=finite *)
let cast_grows : type a. ((a, (a, a) prod) cast) option -> unit = function None -> ()
(* expect: non_exhaustive | options: semantics=finite *)
let cast_deep : ((((pa, pb) prod, (pc, tint) prod) prod, ((tint, pc) prod, (pb, pa) prod) prod) cast) option -> unit = function None -> ()
(* expect: exhaustive | options: semantics=finite *)
let top_below : ((top, tint) subty) option -> unit = function None -> ()
(* expect: exhaustive | options: semantics=finite *)
let subtype_argument : (((tint, tint) arr, (top, tint) arr) subty) option -> unit = function None -> ()
(* expect: exhaustive | options: semantics=finite *)
let self_dual : type a s. (((a, s) send, (a, s) send) dual) option -> unit = function None -> ()
(* expect: exhaustive | options: semantics=finite *)
let orphan_recv : type s t a u. ((s, t) dual * ((s, t) both, (stop, (a, u) recv) both) comms) option -> unit = function None -> ()
(* expect: exhaustive | options: semantics=finite *)
let anbn_counts : type w a b. ((w, nil) anbn * (w, a) count_a * (w, b) count_b * (a, b) neq) option -> unit = function None -> ()
(* expect: exhaustive | options: semantics=finite *)
let dyck_counts : type w a b. ((w, nil) dyck * (w, a) count_a * (w, b) count_b * (a, b) lt) option -> unit = function None -> ()
(* expect: exhaustive | options: semantics=finite *)
let dyck_all_a : type w. (((la, w) cons, nil) dyck * w all_a) option -> unit = function None -> ()
(* expect: non_exhaustive | options: semantics=finite *)
let dyck_word : (((la, (lb, (la, (la, (lb, (la, (lb, (lb, (la, (la, (la, (lb, (lb, (lb, nil) cons) cons) cons) cons) cons) cons) cons) cons) cons) cons) cons) cons) cons) cons, nil) dyck) option -> unit = function None -> ()
(* expect: non_exhaustive | options: semantics=finite *)
let cat_word : (((tint, (tbool, (tint, (tint, (tbool, (tint, pa) arr) arr) arr) arr) arr) arr, pa) cat) option -> unit = function None -> ()
(* expect: exhaustive | options: semantics=finite *)
let cat_foreign : (((tint, (pb, pa) arr) arr, pa) cat) option -> unit = function None -> ()
(* expect: non_exhaustive | options: semantics=finite *)
let sum_to_900 : ((z plus50 plus50 plus50 plus50 plus50 plus50 plus50 plus50 plus50, z plus50 plus50 plus50 plus50 plus50 plus50 plus50 plus50 plus50, z plus50 plus50 plus50 plus50 plus50 plus50 plus50 plus50 plus50 plus50 plus50 plus50 plus50 plus50 plus50 plus50 plus50 plus50) add) option -> unit = function None -> ()
(* expect: exhaustive | options: semantics=finite *)
let sum_wrong : ((z plus50 plus50 plus50 plus50 plus50 plus50, z plus50 plus50 plus50 plus50 plus50 plus50, z plus50 plus50 plus50 plus50 plus50 plus50 plus50 plus50 plus50 plus50 plus50 plus50 s) add) option -> unit = function None -> ()
(* expect: non_exhaustive | options: semantics=finite *)
let root_of_400 : type n. ((n, n, z plus50 plus50 plus50 plus50 plus50 plus50 plus50 plus50) mul) option -> unit = function None -> ()
(* expect: exhaustive | options: semantics=finite *)
let root_of_150 : type n. ((n, n, z plus50 plus50 plus50) mul) option -> unit = function None -> ()
(* expect: exhaustive | options: semantics=finite *)
let prime_97 : type a b. ((a s s, b s s, z plus50 plus10 plus10 plus10 plus10 s s s s s s s) mul) option -> unit = function None -> ()
(* expect: non_exhaustive | options: semantics=finite *)
let factor_91 : type a b. ((a s s, b s s, z plus50 plus10 plus10 plus10 plus10 s) mul) option -> unit = function None -> ()
(* expect: non_exhaustive | options: semantics=finite *)
let fact_5 : type n. ((z s s s s s, n) fact) option -> unit = function None -> ()
(* expect: non_exhaustive | options: semantics=finite *)
let fact_inverse : type n. ((n, z plus50 plus50 plus10 plus10) fact) option -> unit = function None -> ()
(* expect: non_exhaustive | options: semantics=finite *)
let fib_12 : ((z plus10 s s, z plus50 plus50 plus10 plus10 plus10 plus10 s s s s) fib) option -> unit = function None -> ()
(* expect: non_exhaustive | options: semantics=finite *)
let ack_2_9 : type n. ((z s s, z s s s s s s s s s, n) ack) option -> unit = function None -> ()
(* expect: exhaustive | options: semantics=finite *)
let ack_grows : type m n r. ((m, n, r) ack * (r, n) upto) option -> unit = function None -> ()
(* expect: exhaustive | options: semantics=finite *)
let queens_3 : type q. (((z, (z s, (z s s, nil) cons) cons) cons, q) perm * q safe) option -> unit = function None -> ()
(* expect: non_exhaustive | options: semantics=finite *)
let queens_6 : type q. (((z, (z s, (z s s, (z s s s, (z s s s s, (z s s s s s, nil) cons) cons) cons) cons) cons) cons, q) perm * q safe) option -> unit = function None -> ()
(* expect: non_exhaustive | options: semantics=finite *)
let slow_sort : type q. (((z s s s s s, (z s s s, (z s s s s s s, (z s, (z s s s s, (z, (z s s, nil) cons) cons) cons) cons) cons) cons) cons, q) perm * q sorted) option -> unit = function None -> ()
(* expect: exhaustive | options: semantics=finite *)
let zebra_not_spain : type h a b c. (h zebra * ((a, norway, dog, b, c) house, h) mem) option -> unit = function None -> ()
(* expect: non_exhaustive | options: semantics=finite *)
let miu_reach : ((lu, (li, (lu, nil) cons) cons) cons miu) option -> unit = function None -> ()
(* expect: exhaustive | options: semantics=finite *)
let miu_empty : (nil miu) option -> unit = function None -> ()
(* expect: exhaustive | options: semantics=finite *)
let twin_diag : type a. ((a s, a s) twin) option -> unit = function None -> ()
(* expect: non_exhaustive | options: semantics=finite *)
let twin_far : ((z plus10 plus10 plus10, z plus50 plus10) twin) option -> unit = function None -> ()
(* expect: non_exhaustive | options: semantics=finite *)
let walk_far : (z plus10 plus10 plus10 plus10 s s walk) option -> unit = function None -> ()
(* expect: exhaustive | options: semantics=finite *)
let walk_odd_far : (z plus10 plus10 plus10 plus10 s s s walk) option -> unit = function None -> ()
(* expect: exhaustive | options: semantics=finite *)
let wrapped : type n m. (((n, n, m) add, m odd) strictly) option -> unit = function None -> ()
