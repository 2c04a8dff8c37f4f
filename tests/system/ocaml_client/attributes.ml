(* Attributes reach as far as they do for the compiler. *)
type void = |

let on_fun = fun [@warning "-8"] (Some x) -> x
let on_pattern ((Some x) [@warning "-8"]) = x (* ! not exhaustive *)
let on_function x = function[@warning "-8"] true -> x
let in_function x = function[@warning "-8"] y -> (match y with true -> x)
let on_constraint x = ((match x with true -> 1) : int) [@warning "-8"]
let on_binding o = let[@warning "-8"] Some x = o in x
let beside_binding o = let Some x = o and[@warning "-8"] Some y = o in x + y (* ! not exhaustive *)
let after_binding o = let[@warning "-8"] Some x = o in match x with true -> 1 (* ! not exhaustive *)
let[@warning "-partial-match"] by_name (Some x) = x
let[@ocaml.warning "-a"] all (Some x) = x
let[@warning "-8"] on_again = function[@warning "+8"] true -> 1 (* ! not exhaustive *)
let[@warning "-8"] only_that = function true -> 1 | true -> 2 (* ! redundant *)
let[@warning "-11"] redundant = function true | true -> 1 | false -> 0 | _ -> 2
let[@warning "-12"] alternative = function true | true -> 1 | false -> 0
let[@warning "-56"] unreachable : void option -> int = function None -> 0 | Some _ -> 1
let[@warning "-11"] with_refutation : void option -> int = function None | None -> 0 | _ -> . (* ! alternative *)

module Floating = struct
  let before (Some x) = x (* ! not exhaustive *)
  [@@@warning "-8"]
  let after (Some x) = x
end

let outside (Some x) = x (* ! not exhaustive *)
module[@warning "-8"] On_module = struct let f (Some x) = x end
include struct let included (Some x) = x end [@@warning "-8"]
class[@warning "-8"] on_class (Some x) = object method x : int = x end
class on_method = object method[@warning "-8"] x (Some x) : int = x end
