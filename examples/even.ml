type z = Z
type _ s = S
type _ even = Zero : z even | Skip : 'n even -> 'n s s even
type _ size = One : z s size | Two : z s s size

let describe : type n. n size * n even option -> string = function
  | One, None -> "one"
  | One, Some _ -> "one, and even"
  | Two, None -> "two"
