type shape = Dot | Circle of int | Group of shape list

let size = function
  | Dot -> 0
  | Group (Dot :: _) -> 1
  | Circle r -> r
  | Circle 0 -> 0
