(* The files that the command line names, directly or by a directory. *)

let is_directory (path : string) : bool = try Sys.is_directory path with Sys_error _ -> false

(* Absolute and without links. The standard library has no other way to that. *)
let real_directory (directory : string) : string =
  let start = Sys.getcwd () in
  Sys.chdir directory;
  Fun.protect ~finally:(fun () -> Sys.chdir start) Sys.getcwd

(* Dune links to one file from several places, and a link may lead back up. So each is visited once. *)
let cmt_files_under (root : string) : string list =
  let seen = Hashtbl.create 64 in
  let is_new identity = (not (Hashtbl.mem seen identity)) && (Hashtbl.add seen identity (); true) in
  let contents file = try Digest.file file with Sys_error _ -> file in
  let rec visit path =
    if is_directory path then
      let names = if is_new (real_directory path) then List.sort compare (Array.to_list (Sys.readdir path)) else [] in
      List.concat_map (fun name -> visit (Filename.concat path name)) names
    else if Filename.check_suffix path ".cmt" && is_new (contents path) then [ path ]
    else []
  in
  visit root

let expand (path : string) : string list =
  if not (is_directory path) then [ path ]
  else
    match cmt_files_under path with
    | [] -> failwith "no .cmt file is in this directory; `dune build @check` writes them under _build"
    | files -> files

let read (file : string) : Cmt_format.cmt_infos =
  try Cmt_format.read_cmt file
  with Cmt_format.Error _ | Cmi_format.Error _ | End_of_file | Failure _ ->
    failwith ("not a .cmt file of OCaml " ^ Sys.ocaml_version ^ ", the release that this program was built with")
