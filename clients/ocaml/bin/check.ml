(* The way of one .cmt file: collect its matches, translate them, ask the service, report. *)

type action = Ask of Service.t | Print_request
type entry = { site : Site.t; env : Env.t; sent : Request.match_ }

let request (catalog : Catalog.t) (entries : entry list) : Json.t =
  Wire.request { types = Catalog.declarations catalog; matches = List.map (fun entry -> entry.sent) entries }

let answered (report : Report.t) (catalog : Catalog.t) ({ site; env; sent } : entry) (result : Json.t) : unit =
  match Json.items "errors" result with
  | [] -> Report.verdicts report ~write:(Cases.write catalog env sent.scrutinee) site result
  (* The patterns of a missing abbreviation do not fit the abstract type that stands for it. *)
  | _ when Catalog.missing_modules catalog <> [] ->
      Report.skip report (Span.of_answer result) "a .cmi file that cannot be found"
  | first :: _ -> Report.refusal report (Span.of_answer first) first

(* These refuse a whole request before its matches are told apart, in spite of [keep_going]. *)
let is_about_size (fault : Json.t) : bool =
  List.mem (Json.text "code" fault) [ "too_deep"; "body_too_large"; "answer_too_large" ]

(* An older service lacks some fields, and refuses recursive aliases. *)
let is_about_age (fault : Json.t) : bool = List.mem (Json.text "code" fault) [ "unknown_field"; "alias_cycle" ]

let rec ask (report : Report.t) (service : Service.t) (catalog : Catalog.t) (entries : entry list) : unit =
  let answer = Service.check service (request catalog entries) in
  let results = Json.items "matches" answer in
  match (Json.items "errors" answer, entries) with
  | [], _ when List.compare_lengths results entries = 0 -> List.iter2 (answered report catalog) entries results
  | [], _ -> failwith "the answer is not inhabit's"
  | fault :: _, [ only ] when is_about_size fault -> Report.refusal report only.sent.span fault
  | fault :: _, _ when is_about_size fault ->
      let half = List.length entries / 2 in
      ask report service catalog (List.filteri (fun index _ -> index < half) entries);
      ask report service catalog (List.filteri (fun index _ -> index >= half) entries)
  | fault :: _, _ when is_about_age fault ->
      failwith ("the service is older than this client: " ^ Json.text "message" fault)
  | fault :: _, _ -> failwith ("inhabit refused the request: " ^ Json.text "message" fault)

let structure (report : Report.t) (action : action) (file : string) (structure : Typedtree.structure) : unit =
  let catalog, cache = (Catalog.create ~new_types:(New_types.of_structure structure), Scope.cache ()) in
  let translate (site : Site.t) =
    let env = Scope.to_env cache site.scope in
    match Translate.site catalog env site with
    | sent -> Some { site; env; sent }
    | exception Translate.Unsupported reason -> Report.skip report (Span.of_location site.loc) reason; None
  in
  let entries = List.filter_map translate (Collect.sites structure) in
  (match Catalog.missing_modules catalog with [] -> () | modules -> Report.missing_interfaces report file modules);
  match (action, entries) with
  | Print_request, _ ->
      let line = Json.Object [ ("file", String (Filename.basename file)); ("request", request catalog entries) ] in
      print_endline (Json.to_string line)
  | Ask _, [] -> ()
  | Ask service, _ -> ask report service catalog entries

let file (report : Report.t) (action : action) ~(includes : string list) (file : string) : unit =
  let cmt = Inputs.read file in
  match cmt.cmt_annots with
  | Implementation implementation ->
      Interfaces.select ~includes file cmt;
      structure report action file implementation
  | Partial_implementation _ -> failwith "the compiler failed on this module, so its matches cannot be checked"
  | Interface _ | Partial_interface _ | Packed _ -> ()
