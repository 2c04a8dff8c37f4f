(* Finds the rows that a GADT's equation may compare. Finding too many costs nothing but time. *)

open Request

let is_gadt ({ result; _ } : constructor) : bool =
  let variables = List.filter (function Var _ -> true | _ -> false) result in
  List.compare_lengths (List.sort_uniq compare variables) result <> 0

(* The names of the GADTs, and of the types whose definitions lead to one. These may pass an argument on to it. *)
let leading_to_gadts (types : (string * declaration) list) : (string, unit) Hashtbl.t =
  let users, found = (Hashtbl.create 64, Hashtbl.create 16) in
  let note user = function Named (used, _) -> Hashtbl.add users used user | _ -> () in
  List.iter (fun (name, declaration) -> List.iter (iter (note name)) (types_in declaration)) types;
  let rec add name =
    if not (Hashtbl.mem found name) then (
      Hashtbl.add found name ();
      List.iter add (Hashtbl.find_all users name))
  in
  List.iter (fun (name, declaration) -> if List.exists is_gadt (constructors declaration) then add name) types;
  found

let shapes ({ types; matches } : Request.t) : Shape.t list =
  let declarations, passes_on = (Hashtbl.of_seq (List.to_seq types), leading_to_gadts types) in
  let found, entered = (Hashtbl.create 16, Hashtbl.create 16) in
  (* An alias is compared by its body, and a type that may be a re-export by its fields. *)
  let rec compared = function
    | Row { shape; _ } -> Hashtbl.replace found shape ()
    | Named (name, _) when not (Hashtbl.mem entered name) ->
        Hashtbl.add entered name ();
        List.iter (iter compared) (types_in (Hashtbl.find declarations name))
    | _ -> ()
  in
  let rec search = function
    | Named (name, args) when Hashtbl.mem passes_on name -> List.iter (iter compared) args
    | ty -> List.iter search (parts ty)
  in
  let rec search_pattern pattern =
    (match pattern with Tag { shape; is_reified = true; _ } -> Hashtbl.replace found shape () | _ -> ());
    List.iter search_pattern (subpatterns pattern)
  in
  let search_declaration (_, declaration) =
    List.iter search (types_in declaration);
    List.iter (fun c -> List.iter (iter compared) c.result) (constructors declaration)
  in
  let search_match { scrutinee; arms; _ } =
    search scrutinee;
    List.iter (fun arm -> search_pattern arm.pattern) arms
  in
  List.iter search_declaration types;
  List.iter search_match matches;
  List.sort compare (List.of_seq (Hashtbl.to_seq_keys found))
