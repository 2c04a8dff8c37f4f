(* Right: non_exhaustive (Join _). *)
module Make () = struct type 'a rope = [] | (::) of 'a * 'a rope | Join of 'a rope * 'a rope end
module Rope = Make ()
open Rope
let f = function [] -> 0 | _ :: _ -> 1
let () = print_int (f (Join ([], [])))
