(* Right: non_exhaustive, and the last line raises Match_failure. *)
type void = |
type e = E of void
type _ k = KE : e k | KI : int k
let h (type a) (t : a k) (v : a) = match t, Fun.id v with KE, E _ -> ()
let () = h KI 0
