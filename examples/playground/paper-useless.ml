(* Papers: an arm that three others cover *)

(* After Maranget, "Warnings for pattern
   matching". *)

type chain = End | Last of int | Link of int * chain

(* No one arm hides the last, but together
   the earlier ones leave it nothing. *)
let classify : chain * chain -> int =
  function
  | End, _ -> 1
  | _, End -> 2
  | Last _, _ -> 3
  | _, Last _ -> 4
  | Link _, _ -> 5
  | _, Link _ -> 6
