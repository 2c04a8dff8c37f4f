(* Right: exhaustive. *)
type _ t = Pair : ((int as 'a) * 'a) t | Other : 'a t
let f : (int * bool) t -> int = function Other -> 0
