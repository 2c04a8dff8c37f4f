(* Right: non_exhaustive (HasP, Upper, `Q _). *)
type _ upper = Upper : [< `P of int | `Q of char ] upper
type _ lower = HasP : [> `P of int ] lower | Free : _ lower
let probe (type r) (l : r lower) (u : r upper) (v : r) =
  match l, u, v with
  | Free, Upper, `Q _ -> 0
  | _, Upper, `P _ -> 1
