(* The command line. *)

let usage : string =
  "Usage: inhabit-ocaml [OPTION]... (FILE.cmt | DIRECTORY)...\n\
   Checks the pattern matches of a build with inhabit.\n\
   Exits 0 if all is well, 1 on findings, and 2 if a file or the service fails."

type options = {
  server : string option;
  seconds : int;
  prints_requests : bool;
  paths : string list;
  includes : string list;
  is_strict : bool;
  is_verbose : bool;
}

let parse_options () : options =
  let server = ref (match Sys.getenv_opt "INHABIT_URL" with Some "" -> None | url -> url) in
  let prints_requests, is_strict, is_verbose = (ref false, ref false, ref false) in
  let paths, includes = (ref [], ref []) in
  let set_server url = server := Some url in
  let seconds = ref 300 in
  let set_timeout given =
    if given < 1 || given > 86_400 then raise (Arg.Bad "--timeout: give from 1 to 86400 seconds");
    seconds := given
  in
  let add_include text =
    let directory = Misc.expand_directory Config.standard_library text in
    if not (Inputs.is_directory directory) then raise (Arg.Bad ("-I: " ^ directory ^ " is not a directory"));
    includes := directory :: !includes
  in
  let specs =
    Arg.align
      [
        ("--server", Arg.String set_server, "URL A service to ask; the default is $INHABIT_URL, or to run inhabit");
        ("--timeout", Arg.Int set_timeout, "SECONDS How long to wait for each answer; the default is 300");
        ("-I", Arg.String add_include, "DIRECTORY Look for .cmi files there too");
        ("--strict", Arg.Set is_strict, " Exit 1 on a skipped match, an assumption or a missing .cmi file");
        ("--print-requests", Arg.Set prints_requests, " Print each file's request, and check nothing");
        ("--verbose", Arg.Set is_verbose, " Say how many matches were checked");
      ]
  in
  Arg.parse specs (fun path -> paths := path :: !paths) usage;
  {
    server = !server;
    seconds = !seconds;
    prints_requests = !prints_requests;
    paths = List.rev !paths;
    includes = List.rev !includes;
    is_strict = !is_strict;
    is_verbose = !is_verbose;
  }

(* A path that fails does not stop the others, but a service that is gone does. *)
let attempt (report : Report.t) (path : string) (run : string -> 'a) : 'a option =
  match run path with
  | result -> Some result
  | exception Service.Unreachable reason -> Report.failure report path reason; exit 2
  | exception (Failure reason | Sys_error reason) -> Report.failure report path reason; None
  | exception other -> Report.failure report path (Printexc.to_string other); None

let () =
  let { server; seconds; prints_requests; paths; includes; is_strict; is_verbose } = parse_options () in
  (* No failure, since a build rule may have an empty list of files. *)
  if paths = [] then prerr_endline "inhabit-ocaml: no file was given, so nothing was checked; see --help";
  let report, service = (Report.create (), Service.create ~server ~seconds) in
  let action : Check.action = if prints_requests then Print_request else Ask service in
  let files = List.concat (List.filter_map (fun path -> attempt report path Inputs.expand) paths) in
  let includes = includes @ List.sort_uniq compare (List.map Filename.dirname files) in
  List.iter (fun file -> ignore (attempt report file (Check.file report action ~includes))) files;
  Service.close service;
  if is_verbose then prerr_endline (Report.summary report);
  exit (Report.exit_status report ~is_strict)
