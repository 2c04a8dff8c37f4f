(* As much JSON as this client needs, so that it builds with the compiler's own libraries alone. *)

type t = Atom of string | String of string | List of t list | Object of (string * t) list

let bool b = Atom (string_of_bool b)
let list f items = List (List.map f items)
let tagged kind fields = Object (("kind", String kind) :: fields)

(* OCaml's strings are bytes. Each travels as the code point of the same number. *)
let rec to_string = function
  | Atom text -> text
  | String text ->
      let escape c = if c < ' ' || c > '~' || c = '"' || c = '\\' then Printf.sprintf "\\u%04x" (Char.code c) else String.make 1 c in
      "\"" ^ String.concat "" (List.map escape (List.of_seq (String.to_seq text))) ^ "\""
  | List items -> "[" ^ String.concat "," (List.map to_string items) ^ "]"
  | Object fields ->
      let field (key, value) = to_string (String key) ^ ":" ^ to_string value in
      "{" ^ String.concat "," (List.map field fields) ^ "}"

let of_string text =
  let input = Scanf.Scanning.from_string text in
  let scan format = Scanf.bscanf input format in
  let peek () = scan " %0c" Fun.id in
  let rec characters buffer =
    match scan "%c" Fun.id with
    | '"' -> Buffer.contents buffer
    | c ->
        (match if c = '\\' then Some (scan "%c" Fun.id) else None with
        | None -> Buffer.add_char buffer c
        | Some 'u' -> Buffer.add_utf_8_uchar buffer (Uchar.of_int (scan "%4x" Fun.id))
        | Some escaped -> Buffer.add_char buffer (match escaped with 'n' -> '\n' | 't' -> '\t' | 'r' -> '\r' | c -> c));
        characters buffer
  in
  let string () = scan " \"" (); characters (Buffer.create 16) in
  (* Reads from an opening bracket or a comma. *)
  let rec sequence : 'a. char -> (unit -> 'a) -> 'a list -> 'a list =
   fun close item items ->
    if scan " %c" Fun.id = close then List.rev items
    else sequence close item (if peek () = close then items else item () :: items)
  in
  let rec value () =
    match peek () with
    | '"' -> String (string ())
    | '[' -> List (sequence ']' value [])
    | '{' -> Object (sequence '}' (fun () -> let key = string () in scan " :" (); (key, value ())) [])
    | _ -> Atom (scan "%[-+.0-9a-zE]" (function "" -> failwith "not JSON" | atom -> atom))
  in
  value ()

let member key = function Object fields when List.mem_assoc key fields -> List.assoc key fields | _ -> Atom "null"
let items key json = match member key json with List items -> items | _ -> []
let text key json = match member key json with String text | Atom text -> text | _ -> ""
