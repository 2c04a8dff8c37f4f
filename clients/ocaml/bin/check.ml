(* The way of one .cmt file: collect its matches, translate them, ask the service, report. *)

type action = Ask of { server : string } | Print_request
type entry = { site : Site.t; env : Env.t; sent : Request.match_ }

let request (catalog : Catalog.t) (entries : entry list) : Json.t =
  Request.to_json (Catalog.declarations catalog) (List.map (fun entry -> entry.sent) entries)

let pointer (fault : Json.t) : string = Json.text "pointer" (Json.member "location" fault)

let fault_of_match (faults : Json.t list) (index : int) : Json.t option =
  List.find_opt (fun fault -> String.starts_with ~prefix:(Printf.sprintf "/matches/%d/" index) (pointer fault)) faults

(* One faulty match gets the whole request refused. It is then set aside, and the others are sent again. *)
let rec ask (report : Report.t) ~(server : string) (file : string) (catalog : Catalog.t) (entries : entry list) : unit =
  let answer = Service.check ~server (request catalog entries) in
  let results, faults = (Json.items "matches" answer, Json.items "errors" answer) in
  let show { site; env; sent } = Report.verdicts report ~write:(Cases.write catalog env sent.scrutinee) site sent in
  let set_aside { site; _ } fault =
    (* The patterns of a missing abbreviation do not fit the abstract type that stands for it. *)
    if Catalog.missing_modules catalog <> [] then Report.skip report site.loc "a .cmi file that cannot be found"
    else
      let line = site.loc.loc_start.pos_lnum in
      Report.failure report file (Printf.sprintf "line %d: %s" line (Json.text "message" fault))
  in
  let keeps index entry =
    match fault_of_match faults index with Some fault -> set_aside entry fault; false | None -> true
  in
  if List.compare_lengths results entries = 0 then List.iter2 show entries results
  else
    match (List.filteri keeps entries, faults) with
    | [], _ -> ()
    | kept, _ when List.compare_lengths kept entries < 0 -> ask report ~server file catalog kept
    | _, first :: _ -> failwith (Json.text "message" first ^ " at " ^ pointer first)
    | _, [] -> failwith ("the answer from " ^ server ^ " is not inhabit's")

let structure (report : Report.t) (action : action) (file : string) (structure : Typedtree.structure) : unit =
  let catalog, cache = (Catalog.create ~new_types:(New_types.of_structure structure), Scope.cache ()) in
  let translate (site : Site.t) =
    let env = Scope.to_env cache site.scope in
    match Translate.site catalog env site with
    | sent -> Some { site; env; sent }
    | exception Translate.Unsupported reason -> Report.skip report site.loc reason; None
  in
  let entries = List.filter_map translate (Collect.sites structure) in
  (match Catalog.missing_modules catalog with [] -> () | modules -> Report.missing_interfaces report file modules);
  match (action, entries) with
  | Print_request, _ ->
      let line = Json.Object [ ("file", String (Filename.basename file)); ("request", request catalog entries) ] in
      print_endline (Json.to_string line)
  | Ask _, [] -> ()
  | Ask { server }, _ -> ask report ~server file catalog entries

let file (report : Report.t) (action : action) ~(includes : string list) (file : string) : unit =
  let cmt = Inputs.read file in
  match cmt.cmt_annots with
  | Implementation implementation ->
      Interfaces.select ~includes file cmt;
      structure report action file implementation
  | Partial_implementation _ -> failwith "the compiler failed on this module, so its matches cannot be checked"
  | Interface _ | Partial_interface _ | Packed _ -> ()
