(* A polymorphic variant or an object type, without the types in it. Its labels are its tags or its methods. *)

type sort = Variant | Object

(* [`A] and [`A of t] are two labels, of which a type has at most one. *)
type label = { name : string; has_argument : bool }

(* [[< `A | `B > `A ]] has [`A] for certain, and possibly [`B]. *)
type presence = Certain | Possible

(* [labels] is sorted. An open shape may have any others too. *)
type t = { sort : sort; labels : (label * presence) list; is_open : bool }

(* No variant is empty, so one that can have only one tag has it. *)
let make (sort : sort) ~(is_open : bool) (labels : (label * presence) list) : t =
  match labels with
  | [ (only, _) ] when not is_open -> { sort; labels = [ (only, Certain) ]; is_open }
  | _ -> { sort; labels = List.sort compare labels; is_open }

let listed (shape : t) : label list = List.map fst shape.labels
let certain (shape : t) : label list = List.map fst (List.filter (fun (_, presence) -> presence = Certain) shape.labels)

(* Whether it has no row variable, and so is the shape of its instances too. *)
let is_exact (shape : t) : bool = (not shape.is_open) && List.for_all (fun (_, it) -> it = Certain) shape.labels

(* What holds of the instances of a shape. *)
type answer = Always | Never | Sometimes

let has (label : label) (shape : t) : answer =
  match List.find_opt (fun (own, _) -> own.name = label.name) shape.labels with
  | Some (own, _) when own <> label -> Never
  | Some (_, Certain) -> Always
  | Some (_, Possible) -> Sometimes
  | None -> if shape.is_open then Sometimes else Never

(* Whether they are instances of [bound] too, as far as labels go. *)
let fits ~(bound : t) (shape : t) : answer =
  let admits shape label = has label shape <> Never in
  let is_apart =
    bound.sort <> shape.sort
    || (not (List.for_all (admits bound) (certain shape) && List.for_all (admits shape) (certain bound)))
    || (shape.sort = Variant && (not shape.is_open) && not (List.exists (admits bound) (listed shape)))
  in
  if is_apart then Never else if shape = bound || is_exact shape then Always else Sometimes

let spell ({ name; has_argument } : label) : string = if has_argument then name ^ " of _" else name

(* Roughly as OCaml would write it. *)
let written (shape : t) : string =
  let tags labels = String.concat " | " (List.map spell labels) in
  let methods = List.map (fun label -> label.name) (listed shape) in
  match shape.sort with
  | Object -> "<" ^ String.concat "; " (methods @ if shape.is_open then [ ".." ] else []) ^ ">"
  | Variant when is_exact shape -> "[" ^ tags (listed shape) ^ "]"
  | Variant when certain shape = listed shape -> "[> " ^ tags (listed shape) ^ "]"
  | Variant ->
      let lower = match certain shape with [] -> "" | certain -> " > " ^ tags certain in
      (if shape.is_open then "[? " else "[< ") ^ tags (listed shape) ^ lower ^ "]"

(* No two shapes share a name. Each pattern repeats it, so a long one is cut. *)
let name (shape : t) : string =
  let longest, whole = (100, written shape) in
  if String.length whole <= longest then whole
  else String.sub whole 0 longest ^ " ... " ^ Digest.to_hex (Digest.string whole)
