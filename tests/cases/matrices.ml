(* The match matrix M of the notes on match matrices, and the matrices that it breaks down into. *)
type any = True | False | Box of any | Pair of any * any

(* expect: non_exhaustive | first: Pair (False, False) *)
let m = function Pair (_, True) -> () | Pair (True, _) -> () | Box _ -> () | True -> () | False -> ()
(* expect: exhaustive *)
let an_empty_row = function () -> ()
(* expect: exhaustive *)
let case_box : any -> unit = function _ -> ()
(* expect: non_exhaustive *)
let case_pair = function _, True -> () | True, _ -> ()
(* expect: non_exhaustive | cases: False; Box _; Pair (_, _) *)
let its_default = function True -> ()

(* Ramsey's value sets: each arm splits what is left into what it takes and what goes on. *)
(* expect: exhaustive | sets: True / False, Box _, Pair (_, _); Box _ / False, Pair (_, _); False, Pair (_, _) / | options: explain=true *)
let classified = function True -> () | Box _ -> () | _ -> ()
(* expect: non_exhaustive | arms: useful redundant | sets: (true, _) / (false, _); / (false, _) | options: explain=true *)
let takes_nothing = function true, _ -> () | true, false -> ()
