(* A place in the source. It is sent with a part of a request, and comes back with whatever is said of that part. *)

(* As in the compiler's messages, both characters count from 0, at the start of [line]. *)
type t = { file : string; line : int; first : int; last : int }

let of_location ({ loc_start = start; loc_end = stop; _ } : Location.t) : t =
  let character (position : Lexing.position) = position.pos_cnum - start.pos_bol in
  { file = start.pos_fname; line = start.pos_lnum; first = character start; last = character stop }

(* For what the compiler wrote by itself. With no span at all, it would take that of the pattern around it. *)
let unwritten : t = { file = ""; line = 0; first = 0; last = 0 }

(* Columns count from 1, so that inhabit's own reports point at the right one. Generated code may have negative ones. *)
let to_json ({ file; line; first; last } : t) : Json.t =
  let count n = Json.int (max 0 n) in
  let column, end_column = (count (first + 1), count (last + 1)) in
  Object [ ("file", String file); ("line", count line); ("column", column); ("end_column", end_column) ]

(* Of a match, an arm, an unused alternative or an error in an answer. *)
let of_answer (subject : Json.t) : t =
  let span = Json.member "span" (Json.member "location" subject) in
  let count key =
    match int_of_string_opt (Json.text key span) with Some n -> n | None -> failwith "the answer lacks a position"
  in
  { file = Json.text "file" span; line = count "line"; first = count "column" - 1; last = count "end_column" - 1 }
