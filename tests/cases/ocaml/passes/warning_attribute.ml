(* Right: silent, the warnings are switched off. *)
let head l = (match l with x :: _ -> x) [@warning "-8"]
let[@warning "-8"] one [ x ] = x
let g = function[@warning "-11"] true -> 1 | false -> 0 | _ -> 2
