(* The command line. *)

let usage : string =
  "Usage: inhabit-ocaml [OPTION]... (FILE.cmt | DIRECTORY)...\n\
   Checks the pattern matches of a build with an inhabit service.\n\
   Exits 0 if all is well, 1 on findings, and 2 if a file or the service fails."

type options = {
  action : Check.action;
  paths : string list;
  includes : string list;
  is_strict : bool;
  is_verbose : bool;
}

let parse_options () : options =
  let server = ref (Option.value (Sys.getenv_opt "INHABIT_URL") ~default:"http://127.0.0.1:8080") in
  let prints_requests, is_strict, is_verbose = (ref false, ref false, ref false) in
  let paths, includes = (ref [], ref []) in
  let add_include text =
    let directory = Misc.expand_directory Config.standard_library text in
    if not (Inputs.is_directory directory) then raise (Arg.Bad ("-I: " ^ directory ^ " is not a directory"));
    includes := directory :: !includes
  in
  let specs =
    Arg.align
      [
        ("--server", Arg.Set_string server, "URL The service; the default is $INHABIT_URL or " ^ !server);
        ("-I", Arg.String add_include, "DIRECTORY Look for .cmi files there too");
        ("--strict", Arg.Set is_strict, " Exit 1 on a skipped match, an assumption or a missing .cmi file");
        ("--print-requests", Arg.Set prints_requests, " Print each file's request, and check nothing");
        ("--verbose", Arg.Set is_verbose, " Say how many matches were checked");
      ]
  in
  Arg.parse specs (fun path -> paths := path :: !paths) usage;
  if !paths = [] then (Arg.usage specs usage; exit 2);
  let action : Check.action = if !prints_requests then Print_request else Ask { server = !server } in
  { action; paths = List.rev !paths; includes = List.rev !includes; is_strict = !is_strict; is_verbose = !is_verbose }

(* A path that fails does not stop the others, but a service that is gone does. *)
let attempt (report : Report.t) (path : string) (run : string -> 'a) : 'a option =
  match run path with
  | result -> Some result
  | exception Service.Unreachable reason -> Report.failure report path reason; exit 2
  | exception (Failure reason | Sys_error reason) -> Report.failure report path reason; None
  | exception other -> Report.failure report path (Printexc.to_string other); None

let () =
  let { action; paths; includes; is_strict; is_verbose } = parse_options () in
  let report = Report.create () in
  let files = List.concat (List.filter_map (fun path -> attempt report path Inputs.expand) paths) in
  let includes = includes @ List.sort_uniq compare (List.map Filename.dirname files) in
  List.iter (fun file -> ignore (attempt report file (Check.file report action ~includes))) files;
  if is_verbose then prerr_endline (Report.summary report);
  exit (Report.exit_status report ~is_strict)
