(* Checks the matches in the .cmt files of a build with an inhabit service.
   Exits 0 if all is well, 1 on findings, and 2 if a file or the service fails. *)

open Json

let server = ref (Option.value (Sys.getenv_opt "INHABIT_URL") ~default:"http://127.0.0.1:8080")
let prints_requests = ref false
let is_verbose = ref false
let checked, skipped, errors = (ref 0, ref 0, ref 0)

let say kind (loc : Location.t) message =
  let start = loc.loc_start in
  Printf.eprintf "File \"%s\", line %d, characters %d-%d:\n%s: %s\n" start.pos_fname start.pos_lnum
    (start.pos_cnum - start.pos_bol) (loc.loc_end.pos_cnum - start.pos_bol) kind message

let error loc message = incr errors; say "Error" loc message

(* A refusal has a JSON body too, so the status is not needed. curl tries again on a 503. *)
let post request =
  let body, answer = (Filename.temp_file "inhabit" ".json", Filename.temp_file "inhabit" ".json") in
  Fun.protect ~finally:(fun () -> List.iter Sys.remove [ body; answer ]) @@ fun () ->
  let out = open_out_bin body in
  output_string out (to_string request);
  close_out out;
  let args = [ "-sS"; "--retry"; "3"; "--data-binary"; "@" ^ body; "-o"; answer; "--url"; !server ^ "/check" ] in
  if Sys.command (Filename.quote_command "curl" args) <> 0 then failwith ("no answer from " ^ !server);
  let input = open_in_bin answer in
  Fun.protect ~finally:(fun () -> close_in input) (fun () -> of_string (really_input_string input (in_channel_length input)))

let translate types ~note index ({ env; arms; _ } : Collect.found) =
  let env = Envaux.env_of_only_summary env in
  let arm position ({ pattern; guard; refutation } : Collect.arm) =
    let pointer = Printf.sprintf "/matches/%d/arms/%d/pattern" index position in
    Object [ ("pattern", Translate.pattern types env ~note pointer pattern); ("guard", bool guard); ("refutation", bool refutation) ]
  in
  Object [ ("scrutinee", Translate.type_ types env (List.hd arms).pattern.pat_type); ("arms", List (List.mapi arm arms)) ]

let report_arm locations ({ pattern; _ } : Collect.arm) result =
  (match text "verdict" result with
  | "useful" | "refuted" -> ()
  | "not_refuted" -> error pattern.pat_loc ("this case is not impossible: " ^ text "text" (member "witness" result) ^ " reaches it")
  | "unknown" -> error pattern.pat_loc ("cannot tell whether this case is used: " ^ text "message" (member "limit" result))
  | verdict -> error pattern.pat_loc ("this case is " ^ verdict));
  items "unused_alternatives" result
  |> List.map (fun unused -> Hashtbl.find locations (text "pointer" (member "location" unused)))
  (* The compiler spells out a range of characters as alternatives that nobody wrote. *)
  |> List.iter (fun (loc : Location.t) -> if not loc.loc_ghost then error loc "this alternative is unused")

let report locations ({ loc; arms; _ } : Collect.found) result =
  incr checked;
  (match text "verdict" result with
  | "exhaustive" -> ()
  | "unknown" -> error loc ("cannot tell whether this match is exhaustive: " ^ text "message" (member "limit" result))
  | _ -> error loc (String.concat "\n  | " ("this match is not exhaustive. It lacks:" :: List.map (text "text") (items "missing" result))));
  List.iter2 (report_arm locations) arms (items "arms" result)

let check_structure file structure =
  let types, locations, count = (Translate.create (Collect.defined_types structure), Hashtbl.create 16, ref 0) in
  let skip (found : Collect.found) reason = incr skipped; say "Warning" found.loc ("skipped, because of " ^ reason); None in
  let attempt found =
    match translate types ~note:(Hashtbl.replace locations) !count found with
    | request -> incr count; Some (found, request)
    | exception Translate.Unsupported reason -> skip found reason
    | exception Envaux.Error _ -> skip found "a .cmi file that cannot be found"
  in
  let found, matches = List.split (List.filter_map attempt (Collect.matches structure)) in
  let request = Object [ ("types", List (Translate.declarations types)); ("matches", List matches) ] in
  if !prints_requests then print_endline (to_string (Object [ ("file", String (Filename.basename file)); ("request", request) ]))
  else if !count > 0 then
    let answer = post request in
    match items "errors" answer with
    | [] -> List.iter2 (report locations) found (items "matches" answer)
    | first :: _ -> failwith (text "message" first ^ " at " ^ text "pointer" (member "location" first))

let check_file file =
  let cmt = Cmt_format.read_cmt file in
  Compat.set_load_path cmt [ Filename.dirname file; Config.standard_library; Filename.concat Config.standard_library "compiler-libs" ];
  Env.reset_cache ();
  Envaux.reset_cache ();
  match cmt.cmt_annots with Implementation structure -> check_structure file structure | _ -> ()

let () =
  let options =
    [
      ("--server", Arg.Set_string server, "URL The service; the default is $INHABIT_URL or " ^ !server);
      ("--print-requests", Arg.Set prints_requests, " Print each file's request, and check nothing");
      ("--verbose", Arg.Set is_verbose, " Say how many matches were checked");
    ]
  in
  let files = ref [] in
  Arg.parse (Arg.align options) (fun file -> files := file :: !files) "Usage: inhabit-ocaml [OPTION]... FILE.cmt...";
  let check file =
    try check_file file
    with failure ->
      let reason = match failure with Failure reason | Sys_error reason -> reason | other -> Printexc.to_string other in
      Printf.eprintf "inhabit-ocaml: %s: %s\n" file reason;
      exit 2
  in
  List.iter check (List.rev !files);
  if !is_verbose then Printf.eprintf "%d matches checked, %d skipped, %d errors\n" !checked !skipped !errors;
  exit (if !errors > 0 then 1 else 0)
