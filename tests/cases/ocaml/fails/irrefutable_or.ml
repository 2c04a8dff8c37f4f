(* Right: second alternative unused. *)
let f = function (a, _) | (_, a) -> a + 1
