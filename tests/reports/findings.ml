type _ tag = Num : int tag | Flag : bool tag

let guarded = function
  | Some n when n > 0 -> "é"
  | None -> "none"

let dead = function
  | true, _ -> 0
  | false, (true | false | true) -> 1
  | _, true -> 2

let impossible : int tag option -> int = function
  | Some Num -> 0
  | Some _ -> 1
  | None -> .

let elsewhere = function Unix.ENOENT -> 0 | _ -> 1
