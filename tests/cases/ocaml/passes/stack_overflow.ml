(* Right: exhaustive. *)
type t = { id : int }
module T = struct type nonrec t = t end
let has (o : T.t option) = match o with None -> false | Some _ -> true
