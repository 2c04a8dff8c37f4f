type z = Z
type _ s = S
type void = |
type ring = Next of ring
type _ even = E0 : z even | E2 : 'n even -> 'n s s even
type _ odd = O1 : z s odd | O2 : 'n odd -> 'n s s odd
type _ climb = Climb : 'n s climb -> 'n climb
type (_, _) equal = Refl : ('a, 'a) equal

let clash : z even -> unit = function E0 -> ()
let no_constructor : void option -> unit = function None -> () | Some _ -> ()
let loop : ring option -> unit = function None -> ()
let repeat : type n. (n even * n odd) option -> unit = function None -> ()
let tables : z climb option -> unit = function None -> ()
let occurs : type a. (a, a list) equal option -> unit = function None -> ()
