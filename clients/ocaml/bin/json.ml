(* As much JSON as this client needs, so that it builds with the compiler's own libraries alone.
   OCaml's strings are bytes. Each travels as the code point of the same number. *)

type t = Atom of string | String of string | List of t list | Object of (string * t) list

let bool (b : bool) : t = Atom (string_of_bool b)
let int (n : int) : t = Atom (string_of_int n)
let string (text : string) : t = String text
let list (f : 'a -> t) (items : 'a list) : t = List (List.map f items)
let tagged (kind : string) (fields : (string * t) list) : t = Object (("kind", String kind) :: fields)
let extend (field : string * t) : t -> t = function Object fields -> Object (fields @ [ field ]) | other -> other

let to_string (json : t) : string =
  let out = Buffer.create 4096 in
  let escaped c =
    if c < ' ' || c > '~' || c = '"' || c = '\\' then Printf.bprintf out "\\u%04x" (Char.code c)
    else Buffer.add_char out c
  in
  let separated write _ = List.iteri (fun index item -> if index > 0 then Buffer.add_char out ','; write item) in
  let rec value = function
    | Atom text -> Buffer.add_string out text
    | String text -> Printf.bprintf out "\"%a\"" (fun _ -> String.iter escaped) text
    | List items -> Printf.bprintf out "[%a]" (separated value) items
    | Object fields -> Printf.bprintf out "{%a}" (separated field) fields
  and field (key, item) =
    value (String key);
    Buffer.add_char out ':';
    value item
  in
  value json;
  Buffer.contents out

(* Reads up to the closing quote. *)
let rec characters (input : Scanf.Scanning.in_channel) (out : Buffer.t) : string =
  let next () = Scanf.bscanf input "%c" Fun.id in
  let add_code code =
    if code < 256 then Buffer.add_uint8 out code
    else Buffer.add_utf_8_uchar out (if Uchar.is_valid code then Uchar.of_int code else Uchar.rep)
  in
  let escape = function
    | 'u' -> Scanf.bscanf input "%4x" Fun.id
    | c -> Char.code (match c with 'n' -> '\n' | 't' -> '\t' | 'r' -> '\r' | 'b' -> '\b' | 'f' -> '\012' | c -> c)
  in
  match next () with
  | '"' -> Buffer.contents out
  | c ->
      (match c with
      | '\\' -> add_code (escape (next ()))
      | '\xc2' | '\xc3' -> add_code (((Char.code c land 3) lsl 6) lor (Char.code (next ()) land 63))
      | c -> Buffer.add_char out c);
      characters input out

let of_string (text : string) : t option =
  let input = Scanf.Scanning.from_string text in
  let scan format = Scanf.bscanf input format in
  let peek () = scan " %0c" Fun.id in
  let string () = scan " \"" (); characters input (Buffer.create 16) in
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
  try Some (value ()) with Scanf.Scan_failure _ | Failure _ | End_of_file -> None

let null : t = Atom "null"

let member (key : string) : t -> t = function
  | Object fields -> Option.value (List.assoc_opt key fields) ~default:null
  | _ -> null

let items (key : string) (json : t) : t list = match member key json with List items -> items | _ -> []
let text (key : string) (json : t) : string = match member key json with String text | Atom text -> text | _ -> ""
