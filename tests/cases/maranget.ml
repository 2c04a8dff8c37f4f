(* The examples of Maranget, "Warnings for pattern matching", in the order of the paper. The four
   series of its appendix are here at the sizes that it prints, and in tests/suite/steps.rs at scale. *)
type chain = End | Last of int | Link of int * chain
type nothing = |
type boxed = Box of nothing
type maybe_boxed = Plain | Boxed of nothing
type ab = A | B

(* Section 2. The paper's checker takes every type for inhabited, and says so; inhabit does not. *)
(* expect: exhaustive | arms: unreachable *)
let box_of_nothing = function Box _ -> ()
(* expect: exhaustive *)
let no_boxed_case = function Plain -> ()
(* expect: exhaustive | arms: useful useful useful useful useful *)
let example_1 = function End, _ -> 1 | _, End -> 2 | Last 0, _ -> 3 | _, Last 0 -> 4 | _, _ -> 5
(* expect: non_exhaustive | first: (Last _, Last _) *)
let example_2_p = function End, _ -> () | _, End -> ()
(* expect: exhaustive | arms: useful useful useful useful useful redundant | covered: 0 2 4 *)
let example_2_q = function End, _ -> () | _, End -> () | Last _, _ -> () | _, Last _ -> () | Link _, _ -> () | _, Link _ -> ()

(* Section 4. *)
(* expect: exhaustive | arms: useful useful | options: semantics=lazy *)
let example_3 = function true -> 1 | _ -> 2
(* expect: exhaustive | unused: 0 | options: semantics=lazy *)
let or_pattern_may_diverge = function true | _ -> ()
(* expect: non_exhaustive | arms: useful useful | missing: (true, true) | options: semantics=lazy *)
let column_order = function true, false -> () | false, _ -> ()
(* expect: non_exhaustive | arms: useful useful | missing: (true, true) | options: semantics=lazy *)
let columns_swapped = function false, true -> () | _, false -> ()

(* Section 5. *)
(* expect: non_exhaustive | missing: _ :: _ *)
let is_nil = function [] -> true
(* expect: non_exhaustive | cases: End; Link (_, _); Last _ *)
let one_literal = function Last 1 -> ()

(* Section 6. *)
(* expect: exhaustive | arms: useful useful | alternatives: Last _; Link (_, _) *)
let too_complicated = function Last x | Link (x, _) -> x = 1 | End | Last _ | Link (_, _) -> false
(* expect: exhaustive | arms: useful useful | unused: 0 *)
let concise = function Last x | Link (x, _) -> x = 1 | End -> false
(* expect: exhaustive | arms: useful useful redundant redundant *)
let expanded = function Last x | Link (x, _) -> x = 1 | End -> false | Last _ -> false | Link (_, _) -> false
(* expect: exhaustive | arms: useful useful | unused: 0 *)
let many_ors = function (1 | 2), (3 | 4), (5 | 6), (7 | 8) -> true | _ -> false
(* expect: exhaustive | arms: useful useful useful *)
let one_or_expanded = function (1 | 2), (3 | 4), 5 -> true | (1 | 2), (3 | 4), 6 -> true | _ -> false
(* expect: exhaustive | unused: 0 *)
let f1 = function 1 | _ -> true
(* expect: exhaustive | alternatives: 1 *)
let f2 = function _ | 1 -> true
(* expect: non_exhaustive | alternatives: 1 *)
let f3 = function 1 | 1 -> true
(* expect: exhaustive | alternatives: _ *)
let f4 = function _ | _ -> true
(* expect: exhaustive | arms: useful useful *)
let f1_expanded = function 1 -> true | _ -> true
(* expect: exhaustive | arms: useful redundant *)
let f2_expanded = function _ -> true | 1 -> true
(* expect: non_exhaustive | arms: useful redundant *)
let f3_expanded = function 1 -> true | 1 -> true
(* expect: exhaustive | arms: useful redundant *)
let f4_expanded = function _ -> true | _ -> true
(* expect: non_exhaustive | alternatives: 2 *)
let nested_ors = function (1 | 2) | (3 | 2) -> ()

(* Section 7. *)
(* expect: non_exhaustive | arms: useful useful | missing: _ *)
let subsumed_row = function 1, 2 -> 1 | 1, _ -> 2
(* expect: exhaustive | arms: useful redundant *)
let example_4 = function _, (_, _) -> () | (_, _), _ -> ()
(* expect: exhaustive | arms: useful inaccessible useful | options: semantics=lazy *)
let a_pair_pattern_forces = function _, true -> () | (_, _), true -> () | _ -> ()

(* Appendix A. *)
(* expect: non_exhaustive | arms: useful useful useful useful useful *)
let s4 = function A,A,_,_,_,_,_,_ -> 1 | _,_,A,A,_,_,_,_ -> 2 | _,_,_,_,A,A,_,_ -> 3 | _,_,_,_,_,_,A,A -> 4 | A,B,A,B,A,B,A,B -> 5
(* expect: non_exhaustive | arms: useful useful useful useful *)
let v3 = function A,A,A,_,_,_ -> 1 | B,_,_,A,A,_ -> 2 | _,B,_,B,_,A -> 3 | _,_,B,_,B,B -> 4
(* expect: exhaustive | arms: useful useful useful useful useful useful useful useful *)
let t4 = function A,A,A,A -> 1 | B,B,B,B -> 1 | _,A,A,A -> 2 | _,B,B,B -> 2 | _,_,A,A -> 3 | _,_,B,B -> 3 | _,_,_,A -> 4 | _,_,_,B -> 4
