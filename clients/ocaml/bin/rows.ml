(* Polymorphic variants, as types of a request.

   One whose tags are all certain is a data type that is named by them and takes their payloads as arguments. So two
   of them are equal just when OCaml's are. Any other is a variable, since it may equal many.

   To tell [[> `A ]] from [[ `B ]] as indices, both kinds are wrapped in one type with further arguments. The tags
   of a file are dealt into groups, and each argument says whether the variant has a tag of its group: yes, no, or a
   variable. Equal variants agree on that, so no equation is lost. *)

open Request

type tag = { name : string; payload : ty option }
type t = Exact of tag list | Bounded of { variable : string; certain : string list; possible : string list option }

(* Declares a type if it is new, and applies it. *)
type declare = string -> ty list -> (unit -> kind) -> ty

(* Tags that first appear together fall into different groups. *)
type groups = (string, int) Hashtbl.t

let group_count : int = 16

let group (groups : groups) (tag : string) : int =
  if not (Hashtbl.mem groups tag) then Hashtbl.add groups tag (Hashtbl.length groups mod group_count);
  Hashtbl.find groups tag

let wrapper : string = "[..]"

let exact (declare : declare) (tags : tag list) : ty =
  let tags = List.sort (fun a b -> compare a.name b.name) tags in
  let args = List.filter_map (fun tag -> tag.payload) tags in
  let result = parameters (List.length args) in
  let constructor used { name; payload } =
    let fields = if Option.is_some payload then [ List.nth result used ] else [] in
    (used + List.length fields, { Request.name; syntax = Tag; fields; result })
  in
  let spell { name; payload } = if Option.is_some payload then name ^ " of _" else name in
  let name = "[" ^ String.concat " | " (List.map spell tags) ^ "]" in
  declare name args (fun () -> closed (snd (List.fold_left_map constructor 0 tags)))

let translate (declare : declare) (groups : groups) (row : t) : ty =
  let answer name = declare name [] (fun () -> Opaque) in
  let members tags = List.map (group groups) tags in
  let inner, certain, is_possible, variable =
    match row with
    | Exact tags -> (exact declare tags, members (List.map (fun tag -> tag.name) tags), Fun.const false, "")
    | Bounded { variable; certain; possible } ->
        let possible = Option.fold possible ~none:(List.init group_count Fun.id) ~some:members in
        (Var variable, members certain, Fun.flip List.mem possible, variable)
  in
  let has index =
    if List.mem index certain then answer "[yes]"
    else if is_possible index then Var (Printf.sprintf "%s_%d" variable index)
    else answer "[no]"
  in
  let result = parameters (1 + group_count) in
  declare wrapper (inner :: List.init group_count has) (fun () ->
      closed [ { name = wrapper; syntax = Wrapper; fields = [ List.hd result ]; result } ])

(* The pattern for a tag, if the variant is exact, and not so large or recursive that parts of it were cut off. *)
let pattern (variant : ty) (name : string) (args : pattern list) : pattern option =
  match variant with
  | Named (_, Named (owner, _) :: _) when is_whole variant ->
      Some (Constructor { owner = wrapper; name = wrapper; args = [ Constructor { owner; name; args } ] })
  | _ -> None
