(* Finds the .cmi files that a .cmt file was compiled against. *)

let rec ancestors (directory : string) : string list =
  let parent = Filename.dirname directory in
  directory :: (if parent = directory then [] else ancestors parent)

(* The compiler's own search path is relative to where it ran. That is usually above the file, even if both moved. *)
let recorded_directories (file : string) (cmt : Cmt_format.cmt_infos) : string list =
  let home = Inputs.real_directory (Filename.dirname file) in
  let roots = Filename.current_dir_name :: cmt.cmt_builddir :: ancestors home in
  let resolve directory =
    if Filename.is_relative directory then List.map (fun root -> Filename.concat root directory) roots
    else [ directory ]
  in
  List.filter Inputs.is_directory (List.concat_map resolve (Compat.load_path cmt))

let read : string -> Cmi_format.cmi_infos option =
  let cache = Hashtbl.create 64 in
  fun file ->
    if not (Hashtbl.mem cache file) then
      Hashtbl.add cache file (try Some (Cmi_format.read_cmi file) with Cmi_format.Error _ | Sys_error _ -> None);
    Hashtbl.find cache file

(* From here on the compiler's library sees the interfaces of [cmt]. Another build of a module may have other
   constructors, so a file counts only if its checksum is the one that its users recorded. *)
let select ~(includes : string list) (file : string) (cmt : Cmt_format.cmt_infos) : unit =
  let library = [ Config.standard_library; Filename.concat Config.standard_library "compiler-libs" ] in
  let directories = (Filename.dirname file :: recorded_directories file cmt) @ includes @ library in
  let checksums = Hashtbl.create 64 in
  let expect = List.iter (fun (name, checksum) -> Option.iter (Hashtbl.replace checksums name) checksum) in
  let agrees (name, checksum) =
    match (checksum, Hashtbl.find_opt checksums name) with Some found, Some wanted -> found = wanted | _ -> true
  in
  let load name candidate =
    match read candidate with
    | Some cmi when cmi.cmi_name = name && List.for_all agrees cmi.cmi_crcs ->
        expect cmi.cmi_crcs;
        Some (candidate, cmi)
    | _ -> None
  in
  let find name =
    let names = [ String.uncapitalize_ascii name ^ ".cmi"; name ^ ".cmi" ] in
    let files directory = List.map (Filename.concat directory) names in
    List.find_map (load name) (List.concat_map files directories)
  in
  expect cmt.cmt_imports;
  (* The compiler refuses an interface made with -rectypes unless it has that flag itself. *)
  Clflags.recursive_types := true;
  Env.reset_cache ();
  Compat.load_interfaces_with find
