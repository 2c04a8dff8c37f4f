type z = Z
type _ s = S
type nil = Nil
type (_, _) cons = Cons
type (_, _, _) add = Zero : (z, 'n, 'n) add | Next : ('m, 'n, 'k) add -> ('m s, 'n, 'k s) add
type (_, _, _) mul = Nought : (z, 'n, z) mul | More : ('m, 'n, 'k) mul * ('n, 'k, 'p) add -> ('m s, 'n, 'p) mul
type (_, _) neq = Less : (z, 'n s) neq | Greater : ('n s, z) neq | Both : ('m, 'n) neq -> ('m s, 'n s) neq
type _ odd = One : z s odd | Skip : 'n odd -> 'n s s odd
type (_, _) len = Empty : (nil, z) len | Item : ('l, 'n) len -> (('x, 'l) cons, 'n s) len
type (_, _, _) rev = Done : (nil, 'l, 'l) rev | Move : ('l, ('x, 'm) cons, 'n) rev -> (('x, 'l) cons, 'm, 'n) rev
type 'n ten = 'n s s s s s s s s s s

let sums : type a b c d. ((a, b, c) add * (b, a, d) add * (c, d) neq) option -> unit = function None -> ()
let lengths : type l r n. ((l, nil, r) rev * (l, n) len * (r, n s s) len) option -> unit = function None -> ()
let parity : type n m. ((n, n, m) add * m odd) option -> unit = function None -> ()
let prime : type a b. (a s s, b s s, z ten ten s s s) mul option -> unit = function None -> ()
