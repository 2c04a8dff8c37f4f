type order = Stop | Go

let obey () = match Light.now () with Stop -> 0 | Go -> 1

let head = function[@warning "-8"] first :: _ -> first

let retry f =
  try f () with
  | Exit -> 0
  | Failure _ -> 1
  | Failure "again" -> 2
